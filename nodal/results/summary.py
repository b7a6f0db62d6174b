"""A few figures for each room, gathered while the rows stream past."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from nodal.case.case import Case
from nodal.case.values import value_name
from nodal.model.row import Floats
from nodal_common.text import printable

if TYPE_CHECKING:
    from nodal.simulation import Variable

HUMID_PCT = 75.0
OVERHEATED_C = 26.0
KWH_IN = {"J": 1 / 3.6e6, "kWh": 1.0, "kW.h": 1.0}


class Figure(NamedTuple):
    variable: str
    statistic: Literal["min", "mean", "max", "hours_above", "rise"]
    heading: str
    unit: str
    decimals: int
    threshold: float = np.inf

    def text(self, value: float | None) -> str:
        return "-" if value is None else f"{value:z.{self.decimals}f}"


FIGURES = {
    "T_min_C": Figure("T", "min", "T min", "degC", 1),
    "T_mean_C": Figure("T", "mean", "T mean", "degC", 1),
    "T_max_C": Figure("T", "max", "T max", "degC", 1),
    "ach_mean_1_h": Figure("ach", "mean", "air change", "1/h", 2),
    "CO2_max_ppm": Figure("CO2", "max", "peak CO2", "ppm", 0),
    "humid_h": Figure("RH", "hours_above", f"RH>{HUMID_PCT:g}%", "h", 1, HUMID_PCT),
    "overheated_h": Figure("T", "hours_above", f"T>{OVERHEATED_C:g}", "h", 1, OVERHEATED_C),
    "heating_kWh": Figure("heating_energy", "rise", "heating", "kWh", 1),
}


class Summary:
    """Feed it the rows of `names`, in order. A row stands for the interval that ends at it."""

    def __init__(self, case: Case, variables: Mapping[str, "Variable"]) -> None:
        self.rooms = [name for name, zone in case.zone.items() if zone.type == "room"]
        self._variables = variables
        thresholds = {
            value_name(("zone", room, figure.variable)): figure.threshold
            for figure in sorted(FIGURES.values(), key=lambda figure: -figure.threshold)
            for room in self.rooms
        }
        self.names = [name for name in thresholds if name in variables]
        self._threshold = np.array([thresholds[name] for name in self.names])
        self._start = self._time = np.nan
        self._first = self._last = np.full(len(self.names), np.nan)
        self._min = self._max = self._first
        self._integral = self._seconds_above = np.zeros(len(self.names))

    def add(self, times: Floats, rows: Floats) -> None:
        if np.isnan(self._start):
            self._start = self._time = times[0]
            self._first = rows[0].copy()
        durations = np.diff(times, prepend=self._time)[:, np.newaxis]
        self._time, self._last = times[-1], rows[-1].copy()
        self._min = np.fmin(self._min, rows.min(axis=0))
        self._max = np.fmax(self._max, rows.max(axis=0))
        self._integral = _added(self._integral, durations * rows)
        # A room that a thermostat holds at the threshold is not above it.
        above = rows > self._threshold + 1e-3
        self._seconds_above = _added(self._seconds_above, durations * above)

    def figures(self) -> dict[str, dict[str, float]]:
        """For each room, the value of each of FIGURES that the case has."""
        span = self._time - self._start
        statistics = {
            "min": self._min,
            "mean": self._integral / span if span else self._last,
            "max": self._max,
            "hours_above": self._seconds_above / 3600,
            "rise": self._last - self._first,
        }
        position = {name: i for i, name in enumerate(self.names)}
        result: dict[str, dict[str, float]] = {room: {} for room in self.rooms}
        for room, values in result.items():
            for key, figure in FIGURES.items():
                if (name := value_name(("zone", room, figure.variable))) in position:
                    scale = KWH_IN[self._variables[name].unit] if figure.unit == "kWh" else 1.0
                    values[key] = float(statistics[figure.statistic][position[name]]) * scale
        return result

    def text(self, most_rooms: int | None = 30) -> str:
        """The figures as a plain table."""
        if not self.rooms:
            return "The case has no room to summarise."
        rows = [
            ["zone", *(figure.heading for figure in FIGURES.values())],
            ["", *(figure.unit for figure in FIGURES.values())],
        ]
        for room, values in list(self.figures().items())[:most_rooms]:
            cells = (figure.text(values.get(key)) for key, figure in FIGURES.items())
            rows.append([printable(room), *cells])
        hidden = len(self.rooms) - (len(rows) - 2)
        return aligned(rows) + (f"\nand {hidden:,} more rooms" if hidden else "")


def of_building(rooms: Mapping[str, Mapping[str, float]]) -> dict[str, float]:
    """The sum of the rooms' heating, and the worst room's extremes and hours. No means."""
    combine: dict[str, Callable[[list[float]], float]]
    combine = {"min": min, "max": max, "hours_above": max, "rise": sum}
    return {
        key: combine[figure.statistic](values)
        for key, figure in FIGURES.items()
        if figure.statistic in combine and (values := [r[key] for r in rooms.values() if key in r])
    }


def aligned(rows: list[list[str]]) -> str:
    """Cells in columns: the first to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([name.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
        for name, *rest in rows
    )


def _added(total: Floats, rows: Floats) -> Floats:
    """Row by row, so that the rounding does not depend on how the rows were cut into blocks."""
    return np.vstack([total, rows]).cumsum(axis=0)[-1]
