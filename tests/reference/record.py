"""Run MATHIS on cases, and write its trace beside each as expected.csv.

Usage: python tests/reference/record.py FOLDER...      It needs `pip install pymathis`.

MATHIS counts radiation on outdoor faces twice, so it is given half their EPS and ABS.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import nodal
from nodal.case.values import quoted

# MATHIS ends its process on an error, so it gets one of its own.
STEPPER = """
import sys, pymathis.pymathis as mathis
start, step, count = map(float, sys.argv[1:])
solver = mathis.LoadDll(mathis.__file__, "case.data")
for row in range(int(count) + 1):
    mathis.solve_timestep(solver, start + row * step, step)
mathis.CloseDll(solver)
"""
# The name of each result file, with that of its columns here and their scale
RESULTS = {
    "loc_T": ("zone.{}.T", 1),
    "loc_DP": ("zone.{}.dp", 1),
    "loc_HR": ("zone.{}.RH", 1),
    "loc_YH2O": ("zone.{}.Y.H2O", 1e-3),
    "loc_YCO2": ("zone.{}.Y.CO2", 44 / 29 * 1e-6),
    "branch_QM": ("branch.{}.m_flow", 1),
    "wall_TP1": ("wall.{}.T1", 1),
    "wall_TP2": ("wall.{}.T2", 1),
    "ctrl_value": ("ctrl.{}.y", 1),
}


def halved(text, case):
    """A repeated key keeps its last value, so the halves go at the end of each &WALL."""
    walls = iter(case.wall.values())

    def halve(record):
        wall = next(walls)
        shares = [0.5 if side == "outdoors" else 1 for side in wall.between]
        eps, absorbed = np.multiply([wall.emissivity, wall.absorptance], shares)
        return f"{record[0]} EPS={eps[0]},{eps[1]} ABS={absorbed[0]},{absorbed[1]} "

    return re.sub(r"(?m)^ *&WALL[^/]*", halve, text)


def trace(folder):
    case = nodal.load(folder / "case.data")
    start, step = case.time.start_s, case.time.step_s
    steps = round((case.time.stop_s - start) / step)
    saved = round((case.time.output_step_s or step) / step)
    text = (folder / "case.data").read_text()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(shutil.copytree(folder, name, dirs_exist_ok=True))
        (scratch / "case.data").write_text(halved(text, case))
        command = [sys.executable, "-c", STEPPER, *map(str, (start, step, steps + 1))]
        run = subprocess.run(command, cwd=scratch, capture_output=True, text=True, timeout=30)
        columns = dict(_columns(scratch))
    # The times in its files have seven digits only.
    times = (start + step * np.arange(0, steps + 1, saved)).round(6)
    if not columns or min(map(len, columns.values())) < len(times):
        raise RuntimeError(f"{folder}: MATHIS stopped: {run.stdout[-300:]}{run.stderr[-300:]}")
    if "&SPEC ID='H2O'" not in text:  # it then reports dry air
        columns = {name: values for name, values in columns.items() if not name.endswith(".RH")}
    # The first row is left out: it holds the change from MATHIS's own first guess.
    return pd.DataFrame(columns).iloc[1 : len(times)].set_index(pd.Index(times[1:], name="time"))


def _columns(scratch):
    tracers = {
        path.stem.partition("_")[2]: ("zone.{}.Y." + path.stem.partition("_Y")[2], None)
        for path in scratch.glob("case.data_loc_Y*.res")
    }
    for result, (pattern, scale) in (tracers | RESULTS).items():
        if (scratch / f"case.data_{result}.res").exists():
            values = _table(scratch, result)
            values = values * scale if scale else values / _table(scratch, "loc_RHO")
            yield from values.rename(columns=pattern.format).items()


def _table(scratch, result):
    head = scratch / f"case.data_{result.partition('_')[0]}.head"
    names = [quoted(name.strip()) for name in head.read_text().splitlines()]
    rows = np.genfromtxt(scratch / f"case.data_{result}.res", skip_header=1, ndmin=2)
    table = pd.DataFrame(rows.reshape(-1, len(names)), columns=names)
    return table.drop(columns=["time", "CTRLDEFAULT"], errors="ignore")


if __name__ == "__main__":
    for case in map(Path, sys.argv[1:]):
        trace(case).to_csv(case / "expected.csv", float_format="%.7g")
