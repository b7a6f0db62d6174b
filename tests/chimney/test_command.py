import os
import re
import subprocess
import sys

import pytest
from pydantic import BaseModel

import chimney
from chimney import flue
from chimney.cli import main
from chimney.fittings import FITTINGS, ROUGHNESS_M
from chimney.fuels import FUELS
from tests.chimney.flues import EXAMPLES, ROOT, run

MANUAL = (ROOT / "docs" / "chimney.md").read_text(encoding="utf-8")


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, env=os.environ | environment)


@pytest.mark.parametrize(
    ("name", "status", "verdict"),
    [("log_stove", 0, "PASS"), ("condensing_boiler", 0, "PASS"), ("old_brick_flue", 1, "FAIL")],
)
def test_the_examples_do_as_they_say(name, status, verdict):
    result = run("size", EXAMPLES / f"{name}.toml")
    assert (result.exit_code, result.stderr) == (status, "")
    assert f"\n{verdict}: " in result.stdout
    assert "not checked against the text" in " ".join(result.stdout.split())
    assert ("What would cure it" in result.stdout) == bool(status)


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [(["--help"], {"pydantic"}), (["size", EXAMPLES / "log_stove.toml"], set())],
)
def test_the_command_loads_nothing_heavy(arguments, unused):
    done = python("-X", "importtime", "-m", "chimney", *arguments)
    loaded = set(re.findall(r"\| +(\w+)", done.stderr.decode()))
    assert done.returncode == 0
    assert "click" in loaded
    assert not loaded & {"nodal", "numba", "numpy", "matplotlib", *unused}


def test_a_windows_code_page_gets_readable_limits():
    done = python("-m", "chimney", "size", EXAMPLES / "log_stove.toml", PYTHONIOENCODING="cp1252")
    assert ">= 45.1 °C" in done.stdout.decode("cp1252")


def test_every_public_name_can_be_imported():
    assert all(callable(getattr(chimney, name)) for name in chimney.__all__)


def test_the_manual_names_every_key_option_and_function():
    records = (getattr(flue, name) for name in flue.__all__ if name != "load")
    names = {key for r in records if issubclass(r, BaseModel) for key in r.model_fields}
    names |= {*chimney.__all__, *FUELS, *FITTINGS, *ROUGHNESS_M}
    options = (p.opts[0] for command in main.commands.values() for p in command.params)
    names |= {option for option in options if option.startswith("--")}
    assert {name for name in names if not re.search(rf"(?<!\w){name}(?!\w)", MANUAL)} == set()


def test_the_flue_of_the_manual_passes(tmp_path):
    path = tmp_path / "flue.toml"
    path.write_text(re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1], encoding="utf-8")
    assert run("size", path).exit_code == 0
