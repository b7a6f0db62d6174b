"""The errors and the warning that users meet."""

import warnings


class InputError(ValueError):
    """Bad input. Each problem names the file, the place and the remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class SimulationError(RuntimeError):
    """A step that could not be solved. The message names the entry and the time."""


class InputWarning(UserWarning):
    """Input that was accepted, with a consequence that the user should know."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
