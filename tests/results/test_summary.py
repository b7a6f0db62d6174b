import numpy as np
import pytest

from nodal import Case, load
from nodal.results.summary import Summary
from tests.cli.commands import ROOT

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
    variables = dict.fromkeys(f"zone.'a b'.{name}" for name in COLUMNS)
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


def test_a_stove_has_figures_of_its_own():
    columns = {
        "draught": [0, 12, 25, -3],
        "depression": [0, 1, 2, 14],
        "spillage": [0, 2e-4, 1e-12, 3e-3],
        "dew_point_margin": [-5, 10, -1, 20],
        "heat": [9000, 1000, 4000, 2000],
    }
    variables = dict.fromkeys(f"stove.flue.{name}" for name in columns)
    summary = Summary(load(ROOT / "examples/stove/flue.toml"), variables)
    summary.add(TIMES, np.array([columns[name.split(".")[-1]] for name in summary.names]).T)
    assert summary.by_name() == {
        "stove.flue": {
            "draught_max_Pa": 25,
            "depression_max_Pa": 14,
            "spilling_h": 2,
            "condensing_h": 2,
            "stove_heat_kWh": 1 + 2 * 4 + 2,
        }
    }
