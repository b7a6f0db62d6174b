"""What the chimney tests share: the reference cases, a plain stove, and the command."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from chimney import Flue
from chimney.cli import main

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples" / "chimney"
REFERENCE = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted((ROOT / "tests" / "reference" / "chimney").glob("*.json"))
}
CASES = {name: case for name, case in REFERENCE.items() if case["kind"] == "en13384"}


def section(**changes):
    """Six metres of insulated steel. A key set to None is left out."""
    keys = {
        "length_m": 6,
        "height_m": 6,
        "diameter_m": 0.15,
        "roughness_m": 0.001,
        "location": "heated",
        "wall": [{"thickness_m": 0.05, "conductivity_W_mK": 0.06}],
    }
    return {key: value for key, value in (keys | changes).items() if value is not None}


def stove_data(fuel="wood_logs", nominal=None, lowest=None, appliance=None, design=None, **tables):
    """An 8 kW stove that passes, with some keys changed."""
    output = {
        "output_kW": 8,
        "efficiency_pct": 78,
        "co2_pct": 8,
        "flue_temperature_C": 300,
        "min_draught_Pa": 12,
    }
    keys = {"fuel": fuel, "nominal": output | (nominal or {}), "lowest": lowest}
    return {
        "site": {"altitude_m": 0},
        "appliance": keys | (appliance or {}),
        "chimney": [section()],
        "design": {"operation": "dry"} | (design or {}),
    } | tables


def stove(**changes):
    return Flue.model_validate(stove_data(**changes))


def saved(folder, data):
    path = folder / "flue.json"
    path.write_text(json.dumps(data), encoding="utf-8")
    return path


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def expected(figure):
    """A reference figure, to compare with ==."""
    if isinstance(figure["value"], bool):
        return figure["value"]
    return pytest.approx(figure["value"], abs=figure["tolerance"], rel=0)
