"""`nodal run`."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import click

from nodal.cli.interrupt import deferred_interrupt
from nodal.cli.options import FILE, case_argument, weather_option
from nodal_common.command import reporting_errors

if TYPE_CHECKING:
    from nodal.results.output import Writer
    from nodal.results.run import Run
    from nodal.results.summary import Summary


@click.command(short_help="Simulate a case.")
@case_argument
@click.option("-o", "--output", type=FILE, metavar="FILE", help="The result: .csv or .parquet.")
@weather_option
@click.option("--start", type=float, metavar="S", help="Start, in seconds.")
@click.option("--stop", type=float, metavar="S", help="End, in seconds.")
@click.option(
    "--outputs",
    multiple=True,
    metavar="PATTERN",
    help="Variables to write, such as 'zone.*.T'. May be repeated.",
)
@click.option("-q", "--quiet", is_flag=True, help="Print neither progress nor the summary.")
@reporting_errors()
def run(
    case_file: Path,
    output: Path | None,
    weather: Path | None,
    start: float | None,
    stop: float | None,
    outputs: tuple[str, ...],
    quiet: bool,
) -> None:
    """Simulate CASE, write its variables to a file and print a summary of each room."""
    from nodal.case.loader import load, locating
    from nodal.case.values import files
    from nodal.results.output import SUFFIXES, result_file
    from nodal_common.atomic import check_suffix, refuse_overwriting

    case = load(case_file)
    if output:
        check_suffix(output, *SUFFIXES)
        refuse_overwriting(output, [case_file, weather or case_file, *files(case).values()])

    # Only now, so that bad input is reported without waiting for numba.
    from nodal.results.run import Run
    from nodal.results.summary import Summary

    with locating(case_file):
        job = Run(case, weather, start, stop, outputs)
        summary = Summary(case, job.simulation.variables)
        with result_file(output, ["time", *job.names]) if output else nullcontext() as writer:
            _stream(job, writer, summary, quiet)
    if not quiet:
        click.echo(summary.text())
        written = f"Wrote {job.row_count:,} rows of {len(job.names):,} variables to {output}"
        click.echo(written if output else "Add -o FILE.csv to keep every variable.", err=True)


def _stream(job: "Run", writer: "Writer | None", summary: "Summary", quiet: bool) -> None:
    import numpy as np
    from tqdm import tqdm

    written = job.names if writer else []
    blocks = job.blocks([*written, *summary.names])

    def keep(times: np.ndarray, rows: np.ndarray) -> int:
        summary.add(times, rows[:, len(written) :])
        if writer:
            writer.write(np.column_stack((times, rows[:, : len(written)])))
        return len(times)

    # The first row may wait for the compiler, which Ctrl-C must stop at once.
    done = keep(*next(blocks))
    bar = tqdm(
        total=job.row_count, initial=done, unit="row", delay=1, leave=False, disable=quiet or None
    )
    with bar, deferred_interrupt() as stop_if_asked:
        for block in blocks:
            bar.update(keep(*block))
            stop_if_asked()
