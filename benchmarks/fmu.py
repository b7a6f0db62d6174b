"""What an FMU costs beyond its model: the time until it is ready, and the time of a step.

Usage: python -m benchmarks.fmu
"""

import ctypes
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import fmpy
import numpy as np
from fmpy.simulation import instantiate_fmu

import fmu_sources
import nodal

HOUSE = Path(__file__).parents[1] / "examples" / "house" / "house.toml"
ROOMS, INPUTS, OUTPUTS = 10, 20, 50
STEP_S, STEPS, ROUNDS = 60.0, 200, 40
READY_TARGET_S, FRONT_TARGET_US = 2, 100
Step = Callable[[float], object]


def row_of_rooms() -> nodal.Case:
    """Each room has two inputs, its temperature and its extract flow, and five outputs."""
    rooms = [f"room{number}" for number in range(ROOMS)]
    inlet = {"type": "vent", "flow_m3_h": 30}
    return nodal.Case.model_validate({
        "format": 1,
        "zone": {r: {"area_m2": 20, "height_m": 2.5, "temperature": "host"} for r in rooms},
        "ctrl": {r: {"type": "input", "initial": 20} for r in rooms},
        "branch": {f"{r}_in": {**inlet, "between": ["outdoors", r]} for r in rooms}
        | {f"{r}_out": {"type": "volume_flow", "between": [r, "outdoors"], "flow_m3_h": r}
           for r in rooms},
        "fmu": {"outputs": ["zone.*.RH", "zone.*.dp", "zone.*.ach", "branch.*.m_flow"]},
    })  # fmt: skip


@contextmanager
def started(folder: str) -> Iterator[Any]:
    fmu = instantiate_fmu(folder, fmpy.read_model_description(folder, validate=False))
    try:
        fmu.setupExperiment(startTime=0)
        fmu.enterInitializationMode()
        fmu.exitInitializationMode()
        yield fmu
    finally:
        fmu.freeInstance()


def unpacked(case: nodal.Case | Path, path: Path, **options: Any) -> str:
    return str(fmpy.extract(fmu_sources.build(case, path, **options)[0], path.with_suffix("")))


def seconds_until_ready(folder: str) -> float:
    began = time.perf_counter()
    with started(folder):
        return time.perf_counter() - began


def variables(folder: str, causality: str) -> dict[str, int]:
    found = fmpy.read_model_description(folder).modelVariables
    return {v.name: v.valueReference for v in found if v.causality == causality}


def fmu_step(fmu: Any, folder: str) -> Step:
    """On arrays made once, as in a compiled host."""
    inputs = (ctypes.c_uint * INPUTS)(*variables(folder, "input").values())
    outputs = (ctypes.c_uint * OUTPUTS)(*variables(folder, "output").values())
    given, results = (ctypes.c_double * INPUTS)(*[20] * INPUTS), (ctypes.c_double * OUTPUTS)()
    dll, instance = fmu.dll, fmu.component

    def step(now: float) -> None:
        given[0] = 20 + now % 7
        if (
            dll.fmi2SetReal(instance, inputs, INPUTS, given)
            or dll.fmi2DoStep(instance, now, STEP_S, 1)
            or dll.fmi2GetReal(instance, outputs, OUTPUTS, results)
        ):
            raise RuntimeError("a step failed")

    return step


def model_step(case: nodal.Case, outputs: list[str]) -> Step:
    simulation = nodal.Simulation(case)
    assert (len(simulation.inputs), len(outputs)) == (INPUTS, OUTPUTS)
    read, positions, given = simulation.reader(outputs), np.arange(INPUTS), np.full(INPUTS, 20.0)

    def step(now: float) -> object:
        given[0] = 20 + now % 7
        simulation.set_inputs(positions, given)
        simulation.step(STEP_S)
        return read()

    return step


def microseconds_a_step(steps: dict[str, Step]) -> dict[str, float]:
    """Elapsed time, since two processes take turns: the median of rounds that alternate."""
    rounds: dict[str, list[float]] = {name: [] for name in steps}
    for first in range(0, ROUNDS * STEPS, STEPS):
        for name, step in steps.items():
            began = time.perf_counter()
            for number in range(first, first + STEPS):
                step(number * STEP_S)
            rounds[name].append((time.perf_counter() - began) / STEPS * 1e6)
    return {name: statistics.median(times) for name, times in rounds.items()}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        house = unpacked(HOUSE, Path(scratch, "house.fmu"))
        ready = statistics.median(seconds_until_ready(house) for _ in range(5))
        print(f"The house is ready in {ready:.2f} s (target: {READY_TARGET_S} s)")

        case = row_of_rooms()
        front = unpacked(case, Path(scratch, "front.fmu"))
        stock = unpacked(case, Path(scratch, "stock.fmu"), in_process=True)
        times = microseconds_a_step({
            "nodal.Simulation": model_step(case, list(variables(front, "output"))),
            "FMU, in process": fmu_step(stack.enter_context(started(stock)), stock),
            "FMU, front": fmu_step(stack.enter_context(started(front)), front),
        })  # fmt: skip
    model = times["nodal.Simulation"]
    print(f"A step with {INPUTS} inputs and {OUTPUTS} outputs:")
    for name, value in times.items():
        print(f"  {name:<18}{value:6.0f} us {value / model:5.1f} x")
    print(f"The front adds {times['FMU, front'] - model:.0f} us (target: {FRONT_TARGET_US} us)")


if __name__ == "__main__":
    main()
