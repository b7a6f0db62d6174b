"""`nodal check`."""

from pathlib import Path

import click

from nodal.cli.options import case_argument, weather_option
from nodal_common.command import reporting_errors


@click.command(short_help="List the problems of a case.")
@case_argument
@weather_option
@reporting_errors()
def check(case_file: Path, weather: Path | None) -> None:
    """List every problem of CASE and of the files that it names, without running it."""
    from nodal.case.loader import load, locating

    case = load(case_file)

    from nodal.catalogue.expansion import expanded
    from nodal.results.run import Run

    with locating(case_file):
        job = Run(case, weather)
    case = expanded(case)
    click.echo(
        f"{case_file}: no problem found. Zones: {len(case.zone)}, branches: {len(case.branch)}, "
        f"walls: {len(case.wall)}. A run writes {job.row_count:,} rows of {len(job.names):,} "
        f"variables, from {job.start:.10g} to {job.stop:.10g} s."
    )
