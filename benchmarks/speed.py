"""CPU time per step: against MATHIS, with the size of the building, and with a stove or open doors.

Usage: python -m benchmarks.speed

MATHIS needs the benchmark extra. Reading the case and the initial state are not counted, for it or
for us. Each of our figures is the least of three runs.
"""

import importlib.util
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import nodal
from benchmarks.tower import write_tower

ROOT = Path(__file__).parents[1]
HOUSE = ROOT / "examples" / "house" / "house.toml"
HOUSE_YEAR = ROOT / "tests" / "reference" / "house-year" / "case.data"
DAY, TOWER_DAYS = 86400, 5


def step_time(case: nodal.Case, days: float) -> float:
    """CPU seconds per step of the case's own length."""
    simulation, spent = nodal.Simulation(case), []
    simulation.step(0)
    start = simulation.snapshot()
    for _ in range(3):
        simulation.restore(start)
        began = time.process_time()
        simulation.step(days * DAY)
        spent.append(time.process_time() - began)
    return min(spent) * case.time.step_s / (days * DAY)


def mathis_step_time(case: Path, steps: int) -> float:
    """In a process of its own, since MATHIS keeps global state."""
    command = [sys.executable, "-m", "benchmarks.time_mathis", str(case), str(steps)]
    printed = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout
    return float(printed.split()[-1])


def with_open_doors(house: nodal.Case) -> nodal.Case:
    """Its windows already open on temperature."""
    document = house.model_dump(exclude_unset=True)
    door = {"type": "large_opening", "width_m": 0.8, "opening_height_m": 2.0}
    for name, branch in document["branch"].items():
        if name.endswith("_door"):
            document["branch"][name] = door | {"between": branch["between"]}
    return nodal.Case.model_validate(document)


def with_stove(house: nodal.Case) -> nodal.Case:
    """The stove of examples/stove, with its daily fire."""
    example = nodal.load(ROOT / "examples" / "stove" / "house.toml")
    ctrl = house.ctrl | {"fire": example.ctrl["fire"]}
    return house.model_copy(update={"stove": example.stove, "ctrl": ctrl})


def show(name: str, ours: float, peer: str = "", theirs: float = 0.0, target: str = "") -> None:
    line = f"{name:<28}{1e6 * ours:9.1f} us"
    if peer:
        ratio = f"{theirs / ours:,.0f} times faster" if peer == "MATHIS" else ""
        line += f"   {ratio or f'{ours / theirs:.2f} times the cost'} (target {target});"
        line += f" {peer}: {1e6 * theirs:,.1f} us"
    print(line, flush=True)


def against_mathis(name: str, path: Path, days: float, steps: int, target: str) -> float:
    ours = step_time(nodal.load(path), days)
    if importlib.util.find_spec("pymathis"):
        show(name, ours, "MATHIS", mathis_step_time(path, steps), target)
    else:
        show(f"{name} (no pymathis)", ours)
    return ours


def main() -> None:
    warnings.simplefilter("ignore", nodal.InputWarning)  # of the defects of MATHIS
    against_mathis("house-year", HOUSE_YEAR, 365, 400, "500")
    with tempfile.TemporaryDirectory() as scratch:
        low, high = (write_tower(n, TOWER_DAYS, Path(scratch, str(n))) for n in (16, 160))
        ours = against_mathis("tower, 16 floors", low, TOWER_DAYS, 10, "3,000")
        show("tower, 160 floors", step_time(nodal.load(high), TOWER_DAYS), "16 floors", ours, "15")
    house = nodal.load(HOUSE)
    year = step_time(with_open_doors(house), 365)
    show("house, open doors, a year", year, "as it is", step_time(house, 365), "3")
    winter = step_time(with_stove(house), 90)
    show("house, stove, a winter", winter, "as it is", step_time(house, 90), "3")


if __name__ == "__main__":
    main()
