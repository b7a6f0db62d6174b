from types import SimpleNamespace

import numpy as np
import pytest

from nodal import Case
from nodal.results.summary import Summary

TIMES = np.array([10, 11, 13, 14]) * 3600.0
COLUMNS = {
    "T": [30, 18, 27, 26],
    "RH": [90, 80, 75, 76],
    "ach": [9, 1, 0.5, 2],
    "CO2": [400, 1200, 800, 500],
    "heating_energy": [3.6e6, 7.2e6, 7.2e6, 18e6],
}


@pytest.mark.parametrize("blocks", [1, 2, 4])
def test_figures_weigh_each_row_by_the_interval_before_it(blocks):
    zones = {"a b": {"area_m2": 1, "height_m": 1}, "tee": {"type": "joint"}}
    variables = {f"zone.'a b'.{name}": SimpleNamespace(unit="J") for name in COLUMNS}
    summary = Summary(Case(format=1, zone=zones), variables)
    rows = np.array([COLUMNS[name.split(".")[-1]] for name in summary.names]).T
    for block in zip(np.split(TIMES, blocks), np.split(rows, blocks), strict=True):
        summary.add(*block)
    assert list(summary.figures()) == ["a b"]
    assert summary.figures()["a b"] == pytest.approx(
        {
            "T_min_C": 18,
            "T_mean_C": (18 + 2 * 27 + 26) / 4,
            "T_max_C": 30,
            "ach_mean_1_h": 1,
            "CO2_max_ppm": 1200,
            "humid_h": 2,
            "overheated_h": 2,
            "heating_kWh": 4,
        }
    )
    assert " ".join(summary.text().split()).endswith("a b 18.0 24.5 30.0 1.00 1200 2.0 2.0 4.0")
