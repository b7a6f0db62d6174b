"""Files that version 0.1.0 read or wrote still open. These are regression tests.

The files of format-1/ stand for those that users keep: mend the code, never the files.
cabin.state was saved after an hour with the damper half shut, and cabin.json holds every
variable at that moment.
"""

import json
from pathlib import Path

import pytest

import chimney
import nodal

FOLDER = Path(__file__).with_name("format-1")
AS_SAVED = json.loads((FOLDER / "cabin.json").read_text(encoding="utf-8"))


@pytest.fixture
def cabin():
    return nodal.Simulation(nodal.load(FOLDER / "cabin.toml"))


def test_a_flue_file_is_still_sized_and_run():
    sizing = chimney.size(chimney.load(FOLDER / "flue.toml"))
    assert sizing.ok
    alone = nodal.simulate(FOLDER / "flue.toml", stop=600)
    assert alone["stove.flue.draught"].iloc[-1] > 0


def test_a_case_still_has_every_variable(cabin):
    assert AS_SAVED.keys() <= cabin.variables.keys()


def test_a_saved_state_gives_back_every_variable(cabin):
    cabin.restore((FOLDER / "cabin.state").read_bytes())
    assert cabin.time == 3600
    assert {name: cabin.get(name) for name in AS_SAVED} == pytest.approx(AS_SAVED)


def test_a_saved_state_goes_on_like_an_unbroken_run(cabin):
    names = ["zone.room.T", "wall.shell.T1", "stove.logs.draught", "stove.logs.T_wall"]
    cabin.set("ctrl.damper.u", 0.5)
    unbroken = cabin.record(names, [4200])
    cabin.reset()
    cabin.restore((FOLDER / "cabin.state").read_bytes())
    # 2 % leaves room for a better solver in the hour before the state was saved.
    assert cabin.record(names, [4200]) == pytest.approx(unbroken, rel=0.02)
