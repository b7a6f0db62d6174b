"""An exception, as the text that the host's user reads."""

import traceback

from nodal_common.errors import InputError, SimulationError
from nodal_common.text import printable


def explain(error: Exception) -> str:
    if isinstance(error, InputError | SimulationError):
        text = str(error)
    elif isinstance(error, MemoryError):
        text = "out of memory"
    else:
        text = "a fault in nodal-fmu; please report it:\n"
        text += "".join(traceback.format_exception(error))
    return "\n".join(map(printable, text.strip().split("\n")))
