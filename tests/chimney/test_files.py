import json

import pytest

from chimney import Flue, WoodFire, load
from tests.chimney.flues import EXAMPLES, run, saved, section, stove_data

TOML = (EXAMPLES / "log_stove.toml").read_text(encoding="utf-8").replace("upper floor", "étage")
JSON = json.dumps(stove_data(title="Poêle à bûches"), indent=1, ensure_ascii=False)


def refusal(path):
    result = run("size", path)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(f"error: {path}")
    return result.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text"),
    [("a.toml", TOML), ("A.JSON", JSON), ("a.txt", JSON)],
    ids=["toml", "json", "txt"],
)
def test_a_file_saved_on_windows_is_the_same_flue(tmp_path, name, text, encoding):
    clean, windows = tmp_path / f"clean_{name}", tmp_path / name
    clean.write_text(text, encoding="utf-8")
    windows.write_text(text, encoding=encoding, newline="\r\n")
    assert load(windows) == load(clean)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"format": 2}, "upgrade nodal-fmu"),
        ({"fuel": "wood_log"}, '"wood_logs"'),
        ({"fuel": {"base": "coke", "fm1": 7}}, "appliance.fuel.fm1: unknown key"),
        ({"nominal": {"co2_pct": 21}}, "oxygen content"),
        ({"nominal": {"co2_pct": None}}, "co2_pct"),
        ({"nominal": {"efficiency_pct": 0.78}}, "appliance.nominal.efficiency_pct"),
        ({"nominal": {"efficiency_pct": None}}, "needs efficiency_pct"),
        ({"nominal": {"output_kW": "8"}}, "must be a number"),
        ({"nominal": {"output_kW": True}}, "must be a number"),
        ({"nominal": {"flue_temperature_C": float("nan")}}, "finite"),
        ({"nominal": {"max_draught_Pa": 5}}, "above max_draught_Pa"),
        ({"design": {"operation": "damp"}}, "design.operation"),
        ({"design": {"S_E": 0.5}}, "design.S_E"),
        ({"site": {"altitude_m": 9000}}, "site.altitude_m"),
        ({"chimney": []}, "chimney"),
        ({"chimney": [section(length_m=0, height_m=0)]}, "chimney[1].length_m"),
        ({"chimney": [section(height_m=7)]}, "chimney[1]: height_m is more than length_m"),
        ({"chimney": [section(diameter_m=150)]}, "chimney[1].diameter_m"),
        ({"chimney": [section(roughness_m=1)]}, "roughness_m is in metres"),
        ({"chimney": [section(width_m=0.2)]}, "either diameter_m, or width_m"),
        ({"chimney": [section(material="brick")]}, "either roughness_m or material"),
        ({"chimney": [section(location="Heated")]}, 'did you mean "heated"'),
        ({"chimney": [section(location={"heated": 0.5})]}, "add up to 1"),
        ({"chimney": [section(wall=[{"thickness_m": 0.1}])]}, "give one of"),
        ({"chimney": [section(fittings=["bend 91"])]}, '"bend 90"'),
        ({"chimney": [section(fittings=[{"name": "bend 90", "ratio": 9}])]}, "give zeta"),
        ({"chimney": [section(fittings=["contraction"])]}, "does not start with the contraction"),
    ],
)
def test_a_bad_value_is_refused_with_its_place_and_remedy(tmp_path, changes, words):
    assert words in refusal(saved(tmp_path, stove_data(**changes)))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.json", " \n", "empty"),
        ("a.json", "[1]", "one JSON object"),
        ("a.json", '{"site": {},\n}', "line 2: not valid JSON"),
        ("a.json", '{"site": 1, "site": 2}', "given twice"),
        ("a.json", "[" * 100000, "too deep"),
        ("a.toml", "[site]\naltitude_m = 1,5", "write decimals with a point"),
        ("a.toml", "", "site: missing"),
    ],
    ids=range(7),
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    assert words in refusal(tmp_path / name)


def test_every_problem_is_listed_with_its_line(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text(TOML.replace("altitude_m", "altitude").replace("= 310", "= 3100"), "utf-8")
    message = refusal(path)
    for key in ("altitude_m", "flue_temperature_C = 310"):
        line = TOML[: TOML.index(key)].count("\n") + 1
        assert f"line {line}: " in message


def test_a_missing_file_and_a_folder_are_bad_input(tmp_path):
    assert "no such file" in refusal(tmp_path / "none.toml")
    assert "folder" in refusal(tmp_path)


@pytest.mark.parametrize("record", [Flue, WoodFire])
def test_no_limit_of_a_key_is_replaced_by_one_of_its_type(record):
    schema = record.model_json_schema()
    for table in (schema, *schema.get("$defs", {}).values()):
        for name, key in table["properties"].items():
            for form in key.get("anyOf", [key]):
                assert max(-form.get("minimum", 0), form.get("maximum", 0)) <= 1e6, name
