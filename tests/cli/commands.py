"""A small case, and a way to run `nodal` on it."""

import os
from pathlib import Path

from click.testing import CliRunner

from nodal.cli import main

ROOT = Path(__file__).parents[2]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
# 50 m3 at one air change an hour, held at 20 degC against 0 degC.
ROOM = """format = 1
[time]
stop_s = 7200
step_s = 600
[weather]
temperature_C = 0
[zone.room]
area_m2 = 20
height_m = 2.5
thermostat = { heating_C = 20 }
[branch.supply]
type = "volume_flow"
between = ["outdoors", "room"]
flow_m3_h = 50
[branch.vent]
type = "orifice"
between = ["room", "outdoors"]
area_m2 = 0.01
"""


def command(line, status=0):
    result = CliRunner().invoke(main, line, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result
