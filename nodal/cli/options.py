"""Arguments that several commands share."""

from pathlib import Path

import click

# Our readers say what is wrong with a file, so click checks nothing.
FILE = click.Path(path_type=Path, readable=False)

case_argument = click.argument("case_file", metavar="CASE", type=FILE)
weather_option = click.option(
    "--weather",
    type=FILE,
    metavar="FILE",
    help="EPW, CSV or MATHIS weather, in place of the case's.",
)
