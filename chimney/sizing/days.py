"""The two design days."""

from dataclasses import dataclass

from chimney import gas
from chimney.constants import AIR_GAS_CONSTANT
from chimney.flue import Flue

# A ventilated shaft keeps its air warm over at most this unheated and outdoor height.
SHELTERED_HEIGHT_M = 5.0
SHELTERED_C = 15.0

Surroundings = tuple[float, float, float, float]  # heated, boiler room, unheated, outdoor [degC]


@dataclass(frozen=True, slots=True)
class Day:
    """Outdoor air [degC, Pa, kg/m3], the temperatures around the flue and the safety factors."""

    t_air: float
    pressure: float
    density: float
    around: Surroundings
    around_shaft: Surroundings  # of a liner in a ventilated shaft
    t_outlet: float
    s_h: float
    s_e: float


def warm_day(flue: Flue) -> Day:
    """The day of least draught."""
    design = flue.design
    t = design.T_L_warm_C
    return Day(*_air(flue, t), (t, t, t, t), (t, t, t, t), t, design.S_H, design.S_E)


def cold_day(flue: Flue) -> Day:
    """The day of greatest draught and of the coldest wall."""
    given = flue.design.ambient
    t_outlet = _given_or(given.outlet_C, 0.0 if flue.design.operation == "dry" else -15.0)
    indoors = given.heated_C, given.boiler_room_C
    around = (*indoors, _given_or(given.unheated_C, 0.0), _given_or(given.outdoor_C, t_outlet))
    shaft = around
    exposed = sum(abs(s.height_m) * s.location.mean(0, 0, 1, 1) for s in flue.chimney)
    if round(exposed, 9) <= SHELTERED_HEIGHT_M:
        unheated, outdoor = (_given_or(t, SHELTERED_C) for t in (given.unheated_C, given.outdoor_C))
        shaft = (*indoors, unheated, outdoor)
        if flue.chimney[-1].ventilated_shaft:
            t_outlet = _given_or(given.outlet_C, 0.0)
    return Day(*_air(flue, flue.design.T_L_cold_C), around, shaft, t_outlet, 1.0, 1.0)


def _air(flue: Flue, t: float) -> tuple[float, float, float]:
    pressure = gas.outdoor_pressure(flue.site.altitude_m, t)
    return t, pressure, gas.density(t, pressure, AIR_GAS_CONSTANT)


def _given_or(value: float | None, default: float) -> float:
    return default if value is None else value
