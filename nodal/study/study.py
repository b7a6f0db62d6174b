"""A study from its variants to their outcomes."""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from typing import Any

from nodal.case.case import Case
from nodal.case.values import with_values
from nodal.study.factors import Factor
from nodal.study.journal import Journal
from nodal.study.task import Outcome, Packer, Task
from nodal_common.errors import InputError

Runner = Callable[[Iterator[Task]], Generator[tuple[Task, Outcome], None, None]]


class Study:
    def __init__(
        self, case: Case, factors: Sequence[Factor], variants: Sequence[Sequence[Any]]
    ) -> None:
        self.case, self.factors, self.variants = case, factors, variants
        self.outcomes: dict[int, Outcome] = {}  # by position in `variants`
        self.resumed = 0

    def run(
        self, runner: Runner, packer: Packer, journal: Journal, tell: Callable[[int, Outcome], None]
    ) -> None:
        """Settle every variant, and `tell` of each. Equal variants are run once."""
        waiting: dict[str, list[int]] = defaultdict(list)
        earlier = set(journal.outcomes)

        def settle(position: int, outcome: Outcome) -> None:
            self.outcomes[position] = outcome
            tell(position, outcome)

        def tasks() -> Iterator[Task]:
            for position, levels in enumerate(self.variants):
                try:
                    task = packer.task(self._case_of(levels))
                except InputError as error:
                    settle(position, Outcome({}, str(error)))
                    continue
                if task.key in journal.outcomes:
                    self.resumed += task.key in earlier
                    settle(position, journal.outcomes[task.key])
                    continue
                waiting[task.key].append(position)
                if len(waiting[task.key]) == 1:
                    yield task

        with closing(runner(tasks())) as arrivals:
            for task, outcome in arrivals:
                if not outcome.is_accident:
                    journal.add(task.key, outcome)
                for position in waiting.pop(task.key):
                    settle(position, outcome)

    def _case_of(self, levels: Sequence[Any]) -> Case:
        pairs = zip(self.factors, levels, strict=True)
        return with_values(self.case, {name: x for factor, x in pairs for name in factor.names})
