"""A flue file as a case: the appliance and its flue alone, in a room that the host describes."""

from chimney.flue import Flue
from nodal.case.case import Case

STEP = 60.0  # s
WEATHER = ("T", "RH", "pressure", "wind_speed")
PARAMETERS = ("facade.outlet.cp", "site.wind_factor", "stove.flue.height_m")


def is_flue(document: dict[str, object]) -> bool:
    keys = document.keys()
    return bool(keys & {"appliance", "chimney"}) and not keys & {"zone", "stove"}


def case_of(flue: Flue) -> Case:
    """Its inputs are the firing, the room's pressure and temperature, and the weather."""
    initial = {"firing": 1.0, "room_dp": 0.0, "room_T": 20.0}
    stove = {"zone": "room", "flue": flue, "firing": "firing", "outlet": "outlet"}
    return Case.model_validate(
        {
            "format": 1,
            "title": flue.title,
            "time": {"step_s": STEP},
            "site": {"altitude_m": flue.site.altitude_m},
            "weather": {"temperature_C": 0.0},
            "boundary": {"room": {"temperature_C": "room_T", "pressure_Pa": "room_dp"}},
            "facade": {"outlet": {"cp": 0.0}},
            "stove": {"flue": stove},
            "ctrl": {name: {"type": "input", "initial": value} for name, value in initial.items()},
            "fmu": {"inputs": [f"weather.{name}" for name in WEATHER], "parameters": PARAMETERS},
        }
    )
