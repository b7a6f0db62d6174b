"""Records of how a case is run: time, physical choices, outputs and the FMU's interface."""

from typing import Literal, Self

from pydantic import model_validator

from nodal_common.records import NonNegative, Number, Positive, Record, key


class Time(Record):
    """The span of a run, in seconds of simulation time, and its calendar."""

    start_s: Number = key("Start", 0.0)
    stop_s: Number | None = key("End; by default that of the weather file, or one day on", None)
    step_s: Positive = key("Longest step of the solver", 300.0)
    output_step_s: Positive | None = key("Between rows of the result; step_s by default", None)
    origin_day: Number = key("Day of the year at time 0; 1.5 is 1 January, noon", 1.0)
    origin_weekday: int = key("Weekday at time 0; 1 is Monday", 1, ge=1, le=7)
    warm_up: bool = key("Repeat the first day until the walls repeat", False)
    species_start_s: NonNegative = key(
        "Species start from outdoor values, then take one step of this length", 0.0
    )

    @model_validator(mode="after")
    def _forwards(self) -> Self:
        if self.stop_s is not None and self.stop_s < self.start_s:
            raise ValueError(f"stop_s ({self.stop_s:g}) is before start_s ({self.start_s:g})")
        return self


class Physics(Record):
    """Physical constants and choices. docs/physics.md explains each."""

    gas_constant_J_kgK: Positive = key("Of dry air", 287.055)
    heat_capacity_J_kgK: Positive = key("Of air, at constant pressure", 1006.0)
    latent_heat_J_kg: Positive = key("Of condensation", 2.45e6)
    viscosity_Pa_s: Positive | None = key("For duct friction; Sutherland's law by default", None)
    linear_below_Pa: Positive = key("Flow laws are linear under this pressure", 0.01)
    linear_below_reynolds: Positive = key("And under this Reynolds number", 500.0)
    boussinesq: bool = key("Density acts on buoyancy only; elsewhere it is that at 20 degC", False)
    compressible: bool = key("A zone's density follows its own pressure", False)
    composition: bool = key("Density follows the species that have a molar mass", False)
    air_storage: bool = key("Rooms store air as their pressure rises (guide eq. 1)", False)
    duct_inertia: bool = key("The air in ducts and fans has inertia (guide eq. 5)", False)
    saturation: Literal["hyland_wexler", "rankine", "jrm", "clapeyron"] = key(
        "Law of the saturation pressure", "hyland_wexler"
    )
    dilute_vapour: bool = key("Moist air weighs 29 g/mol whatever its humidity", False)
    condensation: bool = key("Saturated air condenses, and the water evaporates again", True)
    radiation: bool = key("Sun, sky and long-wave exchange; if false, convection only", True)
    sun: Literal["almanac", "guide"] = key("Sun position, and treatment of a low sun", "almanac")
    long_wave: Literal["radiant_node", "guide"] = key("Between a zone's faces", "radiant_node")
    beam: Literal["floor_first", "by_area"] = key("Where transmitted sun lands", "floor_first")
    diffuse_integral: Literal["hemisphere", "guide"] = key(
        "Mean of a window's angle factor for diffuse light", "hemisphere"
    )


class Output(Record):
    """What a run writes."""

    variables: tuple[str, ...] = key("Glob patterns of variable names", ("*",), min_length=1)


class Fmu(Record):
    """The FMU's interface. Host zones and input controllers are always inputs."""

    inputs: tuple[str, ...] = key("Patterns of further inputs: weather.*, zone.*.T", ())
    outputs: tuple[str, ...] = key("Patterns of outputs", ("*",))
    parameters: tuple[str, ...] | None = key(
        "Patterns of case values that the host may set before the start, such as "
        "branch.*.flow_m3_h; by default the initial temperatures",
        None,
    )
