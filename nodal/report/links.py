"""The paths of the air as they are drawn: all those between two places make one link."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from nodal.case.case import Case
from nodal.case.values import value_name


class AirPath(NamedTuple):
    name: str
    kind: str
    between: tuple[str, str]
    mass_flow: str  # the name of the variable


@dataclass(eq=False)
class Link:
    ends: tuple[str, str]
    paths: list[AirPath] = field(default_factory=list)


def air_paths(case: Case) -> Iterator[AirPath]:
    for name, branch in case.branch.items():
        yield AirPath(name, branch.type, branch.between, value_name(("branch", name, "m_flow")))
    for name, stove in case.stove.items():
        ends = stove.zone, stove.outlet
        yield AirPath(name, "stove", ends, value_name(("stove", name, "air_flow")))


def links_of(case: Case) -> list[Link]:
    """A link takes the direction of its first path."""
    links: dict[frozenset[str], Link] = {}
    for path in air_paths(case):
        links.setdefault(frozenset(path.between), Link(path.between)).paths.append(path)
    return list(links.values())
