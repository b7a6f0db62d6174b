"""Arguments that several commands share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nodal_common.atomic import check_suffix, refuse_overwriting

if TYPE_CHECKING:
    from nodal.case.case import Case

# Our readers say what is wrong with a file, so click checks nothing.
FILE = click.Path(path_type=Path, readable=False)

case_argument = click.argument("case_file", metavar="CASE", type=FILE)
weather_option = click.option(
    "--weather",
    type=FILE,
    metavar="FILE",
    help="EPW, CSV or MATHIS weather, in place of the case's.",
)
quiet_option = click.option("-q", "--quiet", is_flag=True, help="Print only warnings and errors.")


def run_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """--weather, --start and --stop."""
    start = click.option("--start", type=float, metavar="S", help="Start, in seconds.")
    stop = click.option("--stop", type=float, metavar="S", help="End, in seconds.")
    return weather_option(start(stop(command)))


def check_output(output: Path, suffixes: Sequence[str], case: "Case", *inputs: Path | None) -> None:
    """Refuse an output that is named for another format, or is a file that the command reads."""
    from nodal.case.values import files

    refuse_overwriting(output, [*filter(None, inputs), *files(case).values()])
    check_suffix(output, *suffixes)
