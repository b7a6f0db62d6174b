import json
from functools import reduce

import pytest
import tomli_w

from chimney.fuels import FUELS, SOURCED
from tests.chimney.flues import CASES, REFERENCE, expected, run, saved


def look_up(results, key):
    return reduce(
        lambda at, part: at[int(part) if part.isdigit() else part], key.split("."), results
    )


def test_all_eight_cases_are_found():
    assert len(CASES) == 8


@pytest.mark.parametrize("name", CASES)
def test_every_value_is_met_through_the_command(name, tmp_path):
    result = run("size", saved(tmp_path, CASES[name]["input"]), "--json")
    results = json.loads(result.stdout)
    for block in CASES[name]["expected"]:
        found = {key: look_up(results, key) for key in block["values"]}
        assert found == {key: expected(figure) for key, figure in block["values"].items()}
    outputs = [results[state] for state in ("nominal", "lowest") if state in results]
    passes = all(c["ok"] for output in outputs for c in output["criteria"].values())
    assert (results["ok"], result.exit_code) == (passes, 0 if passes else 1)


@pytest.mark.parametrize("name", CASES)
def test_toml_json_and_a_whole_reference_file_agree(name, tmp_path):
    toml = tmp_path / "flue.toml"
    toml.write_text(tomli_w.dumps(CASES[name]["input"]))
    from_toml = json.loads(run("size", toml, "--json").stdout)
    for data in (CASES[name]["input"], CASES[name]):
        assert json.loads(run("size", saved(tmp_path, data), "--json").stdout) == from_toml


def test_the_fuel_table_is_the_reference_one():
    table = REFERENCE["fuels"]["fuels"]
    assert FUELS.keys() == table.keys()
    for name, row in table.items():
        figures = {key: value for key, value in row.items() if key != "source"}
        assert FUELS[name]._asdict() == figures | {"so3_pct": 2}
        assert (name in SOURCED) != row["source"].startswith("unconfirmed")
