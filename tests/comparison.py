"""Compare a result with a trace of MATHIS, within the tolerances of the reference cases."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

REFERENCE = Path(__file__).parent / "reference"
MATHIS_CASES = sorted(path.parent for path in REFERENCE.glob("mathis/*/case.data"))
FORM_CASES = sorted(path.parent for path in REFERENCE.glob("mathis-forms/*/case.data"))


def tolerance(column, peak):
    """Allowed absolute error of a column whose largest expected magnitude is `peak`."""
    kind, _, quantity = column.split(".")[:3]
    if quantity in ("T", "T1", "T2"):
        return 0.2 if kind == "wall" else 0.1
    if quantity == "RH":
        return 1.0
    if quantity == "dp":
        return 0.02 * peak + 0.02
    if quantity.startswith("m_flow"):
        return 0.01 * peak + 1e-6
    return 0.01 * peak + 1e-12


def worst_error(result_frame, expected_csv):
    """The largest error in units of its tolerance, and where it is. Up to 1 is a pass.

    `result_frame` has the time in seconds as its index, or as a column named "time".
    """
    expected = pd.read_csv(expected_csv, index_col="time")
    result = result_frame.set_index("time") if "time" in result_frame else result_frame
    if missing := [name for name in expected if name not in result]:
        return math.inf, f"no column {missing[0]}"
    row_at = {round(float(time), 3): row for row, time in enumerate(result.index)}
    times = [round(float(time), 3) for time in expected.index]
    if absent := [time for time in times if time not in row_at]:
        return math.inf, f"no row at {absent[0]:g} s"
    rows = [row_at[time] for time in times]
    worst = (0.0, "")
    for name in expected:
        want, got = expected[name].to_numpy(), result[name].to_numpy()[rows]
        errors = np.abs(got - want) / tolerance(name, np.abs(want).max())
        errors[~np.isfinite(got)] = math.inf
        i = errors.argmax()
        where = f"{name} at {times[i]:g} s: {got[i]:.6g}, expected {want[i]:.6g}"
        worst = max(worst, (float(errors[i]), where))
    return worst
