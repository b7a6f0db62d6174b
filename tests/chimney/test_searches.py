"""What a search or a cure finds is checked by describing that flue anew."""

import json

import pytest

from chimney import InputError, cures, least_height, passing_diameters, size
from chimney.sizing.search import TRADE_DIAMETERS_M
from tests.chimney.flues import run, saved, section, stove, stove_data

SHORT = section(length_m=2.5, height_m=2.5)


def passes_at(height, **changes):
    return size(stove(chimney=[section(length_m=height, height_m=height)], **changes)).ok


def cure_of(flue, criterion):
    return {cure.change.code: cure for cure in cures(size(flue))[criterion]}


def test_the_diameters_are_those_that_pass():
    passing = [d for d in TRADE_DIAMETERS_M if size(stove(chimney=[section(diameter_m=d)])).ok]
    assert 3 < len(passing) < len(TRADE_DIAMETERS_M) - 3
    assert list(passing_diameters(stove())) == passing


@pytest.mark.parametrize(("connector", "diameter"), [(False, 0.15), (True, 0.18)])
def test_the_connector_is_resized_only_on_request(connector, diameter):
    found = passing_diameters(stove(connector=[SHORT]), [0.18], connector)
    assert found[0.18].flue.connector[0].diameter_m == diameter


@pytest.mark.parametrize("start", [1, 20])
def test_the_least_height_passes_and_a_centimetre_less_fails(start):
    height = least_height(stove(chimney=[section(length_m=start, height_m=start)])).flue.height
    assert passes_at(height)
    assert not passes_at(height - 0.01)


def test_a_window_of_a_few_centimetres_is_found():
    lowest = least_height(stove())
    limit = {"max_draught_Pa": lowest.nominal.max_draught.P_Zmax_Pa - 4 + 0.1}
    assert not passes_at(lowest.flue.height + 0.03, nominal=limit)
    assert least_height(stove(nominal=limit)).flue.height == pytest.approx(lowest.flue.height)


def test_no_height_cures_a_gas_below_its_dew_point():
    assert least_height(stove(nominal={"flue_temperature_C": 35})) is None


def test_a_level_chimney_has_no_least_height():
    with pytest.raises(InputError, match="does not rise"):
        least_height(stove(chimney=[section(height_m=0)]))


def test_the_height_that_cures_is_the_least_quarter_metre():
    cure = cure_of(stove(chimney=[SHORT]), "draught")["try_taller"]
    height = 2.5 + cure.change.values["value"]
    assert (cure.still_failing, passes_at(height), passes_at(height - 0.25)) == ([], True, False)


def test_a_cure_names_what_it_breaks():
    flue = stove(chimney=[SHORT], nominal={"max_draught_Pa": 14})
    assert cure_of(flue, "draught")["try_taller"].still_failing == ["max_draught"]


def test_a_cold_wall_is_cured_by_insulation_and_never_by_wet_operation_with_logs():
    bare = [section(wall=[], location="unheated", length_m=12, height_m=12)]
    found = cure_of(stove(chimney=bare), "wall_temperature")
    thickness = found["try_insulation"].change.values["value"] / 1000
    wrapped = bare[0] | {"wall": [{"thickness_m": thickness, "conductivity_W_mK": 0.05}]}
    assert size(stove(chimney=[wrapped])).ok
    assert "try_wet" not in found
    assert "try_wet" in cure_of(stove(chimney=bare, fuel="natural_gas_H"), "wall_temperature")


def test_the_command_searches_and_keeps_the_status_of_the_flue_as_written(tmp_path):
    path = saved(tmp_path, stove_data(chimney=[SHORT]))
    result = run("size", path, "--json", "--find-height", "--diameter", 150)
    found = json.loads(result.stdout)
    assert result.exit_code == 1
    assert passes_at(found["least_height"]["height_m"])
    assert (found["diameters"]["tried_m"], found["diameters"]["passing_m"]) == ([0.15], [])
    assert found["cures"]["draught"]["changes"]
    text = run("size", path, "--find-height", "--find-diameter").stdout
    assert f"Least height that passes: {found['least_height']['height_m']:.2f} m" in text
    assert "No diameter from 50 to 2000 mm passes." in text
