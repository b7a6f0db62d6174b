"""The figures that sum up a run, for each room and each stove."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Literal, NamedTuple

HUMID_PCT = 75.0
OVERHEATED_C = 26.0
HELD = 1e-3  # A room that a thermostat holds at a threshold is not above it.
LEAST_SPILLAGE = 1e-6  # kg/s


class Figure(NamedTuple):
    variable: str
    statistic: Literal["min", "mean", "max", "hours_above", "hours_below", "rise", "integral"]
    heading: str
    unit: str
    decimals: int
    threshold: float = math.inf

    def text(self, value: float | None) -> str:
        return "-" if value is None else f"{value:z.{self.decimals}f}"


ROOM_FIGURES = {
    "T_min_C": Figure("T", "min", "T min", "degC", 1),
    "T_mean_C": Figure("T", "mean", "T mean", "degC", 1),
    "T_max_C": Figure("T", "max", "T max", "degC", 1),
    "ach_mean_1_h": Figure("ach", "mean", "air change", "1/h", 2),
    "CO2_max_ppm": Figure("CO2", "max", "peak CO2", "ppm", 0),
    "humid_h": Figure("RH", "hours_above", f"RH>{HUMID_PCT:g}%", "h", 1, HUMID_PCT + HELD),
    "overheated_h": Figure("T", "hours_above", f"T>{OVERHEATED_C:g}", "h", 1, OVERHEATED_C + HELD),
    "heating_kWh": Figure("heating_energy", "rise", "heating", "kWh", 1),
}
STOVE_FIGURES = {
    "draught_max_Pa": Figure("draught", "max", "peak draught", "Pa", 1),
    "depression_max_Pa": Figure("depression", "max", "peak depression", "Pa", 1),
    "spilling_h": Figure("spillage", "hours_above", "spilling", "h", 2, LEAST_SPILLAGE),
    "condensing_h": Figure("dew_point_margin", "hours_below", "condensing", "h", 2, 0.0),
    "stove_heat_kWh": Figure("heat", "integral", "stove heat", "kWh", 1),
}
FIGURES = ROOM_FIGURES | STOVE_FIGURES
# How a statistic of the parts gives that of the whole building. A mean gives none.
_COMBINED: dict[str, Callable[[list[float]], float]] = {
    "min": min,
    **dict.fromkeys(("max", "hours_above", "hours_below"), max),
    **dict.fromkeys(("rise", "integral"), sum),
}


def of_building(parts: Iterable[Mapping[str, float]]) -> dict[str, float]:
    """The sums of the energies, and the extremes and hours of the worst room and stove."""
    known = list(parts)
    return {
        key: _COMBINED[figure.statistic](values)
        for key, figure in FIGURES.items()
        if figure.statistic in _COMBINED and (values := [x[key] for x in known if key in x])
    }
