"""Running a case to its end under a progress bar."""

from collections.abc import Sequence

from tqdm import tqdm

from nodal.cli.interrupt import deferred_interrupt
from nodal.results.run import Reader, Run


def run_with_progress(job: Run, readers: Sequence[Reader], quiet: bool) -> None:
    counts = job.feed(readers)
    # The first row may wait for the compiler, which Ctrl-C must stop at once.
    done = next(counts)
    bar = tqdm(
        total=job.row_count, initial=done, unit="row", delay=1, leave=False, disable=quiet or None
    )
    with bar, deferred_interrupt() as stop_if_asked:
        for count in counts:
            bar.update(count)
            stop_if_asked()
