"""Records of a stove or boiler in the building, with its flue."""

import re
from pathlib import Path
from typing import Any, Self

from pydantic import field_validator, model_validator

from chimney.flue import Flue, load
from nodal.case.branches import check_cowl_curve
from nodal.case.settings import Controlled, Rising
from nodal_common.records import Celsius, NonNegative, Number, Pair, Positive, Record, Share, key

LOG_HEATING_VALUE = 13.3  # MJ/kg, at a quarter of water
_FOR_SIZING = re.compile(
    r"stove\.(\w+|'(\\.|[^'\\])*')\.flue\.(site|roof|french_rules"
    r"|design\.(operation|pressure|rated_pressure_Pa|S_E|S_H|T_L_warm_C|ambient)"
    r"|appliance\.(lowest|nominal\.(max_draught|max_pressure|min_pressure)_Pa))\b"
)


def is_for_sizing(name: str) -> bool:
    """Whether a value of the case is a design condition or limit of `chimney size`."""
    return bool(_FOR_SIZING.match(name))


class DraughtRegulator(Record):
    """A flap at the foot of the chimney, which lets room air in when the draught is too strong."""

    draught_Pa: Positive = key("Against the room, at which it starts to open")
    band_Pa: Positive = key("It is wide open this much higher", 5.0)
    area_m2: Positive = key("Free area when wide open", 0.01)
    leak_m2: Positive = key("Free area when shut", 5e-5)

    @model_validator(mode="after")
    def _opens(self) -> Self:
        if self.leak_m2 > self.area_m2:
            raise ValueError("leak_m2 is above area_m2; give both in square metres")
        return self


class FlueCowl(Record):
    """A static cowl on the chimney, with the keys of a branch of type "cowl"."""

    zeta: Pair[Positive] = key("Loss without wind, upwards then downwards", (1.0, 1.0))
    wind_coefficient: Number | tuple[Number, ...] = key(
        "Pressure drop over the wind's dynamic pressure; negative is suction", 0.0
    )
    speed_ratio: Rising | None = key("Gas speed over wind speed of each coefficient", None)

    @model_validator(mode="after")
    def _curve_fits(self) -> Self:
        check_cowl_curve(self.wind_coefficient, self.speed_ratio)
        return self


class Around(Record):
    """What each `location` of the flue stands for: a room, a boundary, or a temperature."""

    heated: str | Celsius | None = key("By default, the stove's room", None)
    boiler_room: str | Celsius | None = key("By default, the stove's room", None)
    unheated: str | Celsius = key("By default, outdoor air", "outdoors")


class Stove(Record):
    """An appliance that burns fuel. docs/stove.md explains the model."""

    zone: str = key("The room or boundary where it stands")
    flue: Flue = key("A flue file, as for `chimney size`, or the same keys as a table")
    firing: Controlled[NonNegative] | None = key("Share of the nominal output; 0 is unlit", None)
    burn_rate_kg_h: Controlled[NonNegative] | None = key("Of fuel, in place of firing", None)
    heating_value_MJ_kg: Positive | None = key("Lower, for the burn rate; 13.3 for logs", None)
    height_m: NonNegative = key("Of the appliance's outlet, above the room's floor", 1.0)
    air_from: str | None = key(
        'A room, a facade or "outdoors". By default its own room, or outdoors if the flue has an '
        "air supply duct",
        None,
    )
    air_control: Controlled[NonNegative] = key(
        "Multiplies the flow of its air inlet; 0 shuts it", 1.0
    )
    fan: bool | None = key(
        "A fan holds the air flow in step with the firing; by default, if it needs no draught", None
    )
    leak_m3_h: Positive = key("Between the firebox and the room, at 10 Pa", 1.0)
    heat_capacity_J_K: NonNegative | None = key("Of its body; 7,000 per kW by default", None)
    room_share: Share = key("Of its output that heats the room; the rest heats water", 1.0)
    radiant_share: Share = key("Of that heat, spread over the room's faces", 0.5)
    outlet: str = key(
        'The facade whose wind pressure acts on the outlet, or "outdoors"', "outdoors"
    )
    cowl: FlueCowl | None = key("On the outlet", None)
    regulator: DraughtRegulator | None = key("Between the connector and the chimney", None)
    around: Around = key("Surroundings of the flue", Around())

    @field_validator("flue", mode="before")
    @classmethod
    def _from_file(cls, flue: Any) -> Any:
        return load(flue) if isinstance(flue, str | Path) else flue

    @model_validator(mode="after")
    def _one_way_to_fire(self) -> Self:
        if (self.firing is None) == (self.burn_rate_kg_h is None):
            raise ValueError("give either firing or burn_rate_kg_h")
        if self.burn_rate_kg_h is None and self.heating_value_MJ_kg:
            raise ValueError("heating_value_MJ_kg is for burn_rate_kg_h; remove it")
        is_logs = self.flue.appliance.fuel.base == "wood_logs"
        if self.burn_rate_kg_h is not None and not (self.heating_value_MJ_kg or is_logs):
            raise ValueError("burn_rate_kg_h needs this fuel's heating_value_MJ_kg; add it")
        return self

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.regulator and not self.flue.connector:
            raise ValueError("a regulator sits after the connector; give the flue a connector")
        if self.fan is False and not self.needed_draught:
            raise ValueError(
                "without a fan, the flue's appliance.nominal.min_draught_Pa sizes the air inlet; "
                "give one above 0"
            )
        return self

    @property
    def needed_draught(self) -> float:
        """P_W [Pa], which draws the nominal flow through the appliance."""
        return max(self.flue.appliance.nominal.min_draught_Pa or 0.0, 0.0)

    @property
    def has_fan(self) -> bool:
        return not self.needed_draught if self.fan is None else self.fan

    @property
    def air_source(self) -> str:
        return self.air_from or ("outdoors" if self.flue.air_supply.sections else self.zone)
