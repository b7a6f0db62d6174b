"""The user's EnergyPlus model: its zones, its calendar, and what in it stands in the way."""

import datetime
import functools
import re
from collections.abc import Collection, Sequence
from pathlib import Path

from fmu_sources.energyplus import idf
from nodal_common.errors import InputError, warn
from nodal_common.problems import shown
from nodal_common.text import read_text

MAX_BYTES = 500_000_000
IMPORT = "FunctionalMockupUnitImport"
INSTANCE = "nodal"
FEWEST_STEPS_AN_HOUR = 12
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
OWN_FLOWS = "ZoneInfiltration:.*|ZoneVentilation:.*|Zone(Cross)?Mixing|ZoneAirMassFlowConservation"


class Building:
    def __init__(self, path: Path) -> None:
        self.path, self.text = path, read_text(path, MAX_BYTES)
        if self.text.lstrip().startswith("{"):
            raise InputError(f"{path}: this is epJSON; make it an IDF with ConvertInputFormat")
        try:
            self._entries = idf.parse(self.text)
        except ValueError as error:
            raise InputError(f"{path}: {error}; is it a whole IDF file?") from None
        self._refuse_obstacles()

    def all(self, kind: str) -> list[idf.Entry]:
        """The objects whose class matches a regular expression."""
        matches = re.compile(kind, re.IGNORECASE).fullmatch
        return [entry for entry in self._entries if matches(entry.kind)]

    def match(self, rooms: Sequence[str]) -> dict[str, str]:
        """The model's zone for each room that has one. The others of both sides are reported."""
        free, found = [entry.field(0) for entry in self.all("Zone")], {}
        for spelling in (str.casefold, _loosely):
            for room in rooms:
                alike = [zone for zone in free if spelling(zone) == spelling(room)]
                if room not in found and len(alike) == 1:
                    found[room] = alike[0]
                    free.remove(alike[0])
        if not found:
            raise InputError(
                f"{self.path}: none of its zones ({_listed(free)}) has the name of a room of the "
                f"case ({_listed(rooms)}); give them the same names"
            )
        if alone := [room for room in rooms if room not in found]:
            self._warn(f"no zone is named like {_listed(alone)}, whose heat stays in the FMU")
        if free:
            self._warn(f"the case has no room for {_listed(free)}, which the FMU gives no air")
        return {room: found[room] for room in rooms if room in found}

    def place(self, zone: str) -> str:
        """What a flow into a zone names. Given the zone, EnergyPlus would split it by space."""
        spaces = (e for e in self.all("Space") if e.field(1).casefold() == zone.casefold())
        return next((space.field(0) for space in spaces), zone)

    @functools.cached_property
    def frequency(self) -> str:
        """Of its first report, so that ours add no rows to its results."""
        return next((entry.field(2) for entry in self.all("Output:Variable")), "") or "Hourly"

    def first_weekday(self) -> int:
        """Of 1 January in the run period's year; 1 is Monday."""
        period = self.all("RunPeriod")[0]
        try:
            month, day, year = (int(float(period.field(at) or 0)) for at in (1, 2, 3))
            # The FMU's year has 365 days, and so has EnergyPlus's on typical weather.
            days_before = (datetime.date(2001, month, day) - datetime.date(2001, 1, 1)).days
            if year:
                weekday = datetime.date(year, month, day).weekday()
            else:
                weekday = WEEKDAYS.index(period.field(7).lower() or "sunday")
        except (ValueError, OverflowError):
            raise self._error(period, "its first day is not one of a 365-day year") from None
        return (weekday - days_before) % 7 + 1

    def warn_of_pitfalls(self) -> None:
        if flows := self.all(OWN_FLOWS):
            kinds = ", ".join(dict.fromkeys(entry.kind for entry in flows))
            self._warn(
                f"its own flows ({kinds}; first on line {flows[0].line}) stay, and act on top of "
                "the FMU's; remove those that the case describes"
            )
        steps = next((entry.field(0) for entry in self.all("Timestep")), "4") or "6"
        if steps.isdecimal() and int(steps) < FEWEST_STEPS_AN_HOUR:
            self._warn(
                f"flows lag two steps, which is {120 / max(int(steps), 1):g} minutes here; "
                f"set Timestep to {FEWEST_STEPS_AN_HOUR} or more"
            )

    def _refuse_obstacles(self) -> None:
        for entry in self.all("ExternalInterface"):
            if entry.field(0).lower() != IMPORT.lower():
                raise self._error(entry, "EnergyPlus has one such interface at a time; remove it")
        for entry in self.all(f"ExternalInterface:{IMPORT}:From:Variable"):
            if entry.field(3).lower() == INSTANCE:
                raise self._error(entry, "this model is coupled already; give the original")
        for entry in self.all("AirflowNetwork:SimulationControl"):
            if entry.field(1).lower() not in ("", "nomultizoneordistribution"):
                raise self._error(
                    entry, "it would overrule the FMU; set its control to NoMultizoneOrDistribution"
                )
        periods = self.all("RunPeriod")
        if not periods:
            raise InputError(
                f"{self.path}: it has no RunPeriod, and an FMU runs in no other; add one"
            )
        if len(periods) > 1:
            raise self._error(periods[1], "EnergyPlus gives an FMU the first one's time; keep one")

    def _error(self, entry: idf.Entry, text: str) -> InputError:
        return InputError(f"{self.path}, line {entry.line}: {entry.kind}: {text}")

    def _warn(self, text: str) -> None:
        warn(f"{self.path}: {text}")


def _loosely(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", name.casefold())


def _listed(names: Collection[str]) -> str:
    return ", ".join(map(shown, names)) or "none"
