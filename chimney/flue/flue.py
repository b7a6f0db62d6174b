"""The record of a whole installation."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from chimney import pipe
from chimney.flue.appliance import Appliance
from chimney.flue.sections import Duct, Section, check_size_changes
from chimney.flue.site import FrenchRules, Roof, Site
from nodal_common.problems import shown
from nodal_common.records import Number, Record, key

FORMAT = 1
MAX_SECTIONS = 200
AirTemperature = Annotated[Number, Field(ge=-70, le=70)]


class AirSupply(Record):
    """How combustion air reaches the appliance: through the room, or through a duct."""

    pressure_drop_Pa: Number | None = key("P_B; 4 if there is no duct", None, ge=0, le=1000)
    sections: tuple[Duct, ...] = key("Of the duct, from outdoors", (), max_length=MAX_SECTIONS)

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.sections and self.pressure_drop_Pa is not None:
            raise ValueError("give either pressure_drop_Pa or sections")
        check_size_changes("sections", self.sections, None)
        return self


class Ambient(Record):
    """Air temperatures around the flue on the cold day."""

    heated_C: AirTemperature = key("In heated rooms", 20.0)
    boiler_room_C: AirTemperature = key("In a boiler room", 15.0)
    unheated_C: AirTemperature | None = key("In unheated rooms; 0", None)
    outdoor_C: AirTemperature | None = key("Outdoors; as at the outlet", None)
    outlet_C: AirTemperature | None = key("t_uo, at the outlet; 0 dry, -15 wet", None)


class Design(Record):
    """How the chimney is meant to run, and the design conditions."""

    operation: Literal["dry", "wet"] = key('"dry", or "wet" if the flue is made for condensate')
    pressure: Literal["negative", "positive"] = key("In the flue", "negative")
    rated_pressure_Pa: Number | None = key("The most that the flue holds", None, ge=0, le=1e5)
    T_L_warm_C: AirTemperature = key("Outdoor air on the warm day", 15.0)
    T_L_cold_C: AirTemperature = key("Outdoor air on the cold day", -15.0)
    S_E: Number = key("Flow safety factor on the warm day", 1.5, ge=1, le=10)
    S_H: Number = key("For a wall not yet warm, on the warm day", 0.5, gt=0, le=1)
    S_EB: Number = key("Flow safety factor of the air supply duct", 1.2, ge=1, le=10)
    alpha_outdoor_W_m2K: Number = key("Outer film outdoors", pipe.ALPHA_OUTDOOR, ge=1, le=1000)
    ambient: Ambient = Field(default_factory=Ambient, description="On the cold day")


class Flue(Record):
    """An appliance with its air supply, connector and chimney."""

    format: int = key("Version of the file's format", FORMAT)
    title: str = key("For the report", "", max_length=200)
    site: Site = key("A table with altitude_m")
    appliance: Appliance = key("A table with fuel and nominal")
    air_supply: AirSupply = Field(default_factory=AirSupply, description="Of combustion air")
    connector: tuple[Section, ...] = key("Sections in flow order", (), max_length=MAX_SECTIONS)
    chimney: tuple[Section, ...] = key(
        "Sections in flow order, each under [[chimney]]", min_length=1, max_length=MAX_SECTIONS
    )
    design: Design = key('A table with operation = "dry" or "wet"')
    roof: Roof | None = key("For the wind pressure and the French rules", None)
    french_rules: FrenchRules | None = key("For `chimney rules`", None)

    @field_validator("format", mode="before")
    @classmethod
    def _readable(cls, version: Any) -> Any:
        if type(version) is int and version > FORMAT:
            raise ValueError(
                f"{shown(version)} is newer than this program reads ({FORMAT}); upgrade nodal-fmu"
            )
        if type(version) not in (int, float) or version != FORMAT:
            raise ValueError(f"must be {FORMAT}, not {shown(version)}")
        return version

    @model_validator(mode="after")
    def _sizes_agree(self) -> Self:
        check_size_changes("connector", self.connector, self.outlet_area)
        before = self.connector[-1].area if self.connector else self.outlet_area
        check_size_changes("chimney", self.chimney, before)
        return self

    @property
    def outlet_area(self) -> float | None:
        """Of the appliance [m2], if it is given."""
        diameter = self.appliance.outlet_diameter_m
        return pipe.area(diameter, diameter, True) if diameter else None

    @property
    def height(self) -> float:
        """The chimney's effective height [m], from where the gas enters it."""
        return sum(section.height_m for section in self.chimney)
