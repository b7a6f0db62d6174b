"""Airflow, heat and humidity of a building.

case = nodal.load("house.toml")
frame = nodal.simulate(case, weather="chicago.epw")
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nodal_common.errors import InputError, InputWarning, SimulationError

if TYPE_CHECKING:
    from nodal.case.case import Case
    from nodal.case.loader import load
    from nodal.results.frame import simulate
    from nodal.simulation import Simulation

__version__ = "0.1.0"
__all__ = [
    "Case",
    "InputError",
    "InputWarning",
    "Simulation",
    "SimulationError",
    "__version__",
    "load",
    "simulate",
]

# Imported at first use, so that `nodal --help` waits for neither numba nor pandas.
_HOMES = {
    "Case": "nodal.case.case",
    "Simulation": "nodal.simulation",
    "load": "nodal.case.loader",
    "simulate": "nodal.results.frame",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'nodal' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
