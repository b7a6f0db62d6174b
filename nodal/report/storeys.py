"""Zones in rows, one for each storey, ordered so that joined zones lie close."""

from bisect import bisect_right
from collections import defaultdict
from itertools import permutations

from nodal.case.case import Case
from nodal.report.links import Link

SAME_STOREY_M = 1.0
MOST_ZONES_TO_REFINE = 16  # The search grows with the cube of a row's length.
Neighbours = dict[str, list[str]]


def storeys(case: Case, links: list[Link]) -> dict[float, list[str]]:
    """The zones from left to right, by the height of their storey [m], lowest first."""
    neighbours: Neighbours = defaultdict(list)
    for first, second in (link.ends for link in links):
        neighbours[first].append(second)
        neighbours[second].append(first)
    rows: dict[float, list[str]] = {}
    below: list[str] = []
    for level, zones in sorted(_grouped(case).items()):
        row = _along_the_links(zones, neighbours)
        if len(row) <= MOST_ZONES_TO_REFINE:
            row = _refined(row, below, neighbours)
        rows[level] = below = row
    return rows


def _grouped(case: Case) -> dict[float, list[str]]:
    """Rooms make the storeys. A joint belongs to the one that it is in, if there is one."""
    levels: list[float] = []
    ceilings: dict[float, float] = {}
    rows: dict[float, list[str]] = defaultdict(list)
    by_height = sorted(
        case.zone.items(), key=lambda item: (item[1].type != "room", item[1].floor_m)
    )
    for name, zone in by_height:
        position = bisect_right(levels, zone.floor_m)
        level = levels[position - 1] if position else None
        if level is not None:
            reach = level + SAME_STOREY_M if zone.type == "room" else ceilings[level]
            level = level if zone.floor_m <= reach else None
        if level is None:
            level = zone.floor_m
            levels.insert(position, level)
        top = zone.floor_m + (zone.height_m or 0.0)
        ceilings[level] = max(ceilings.get(level, level + SAME_STOREY_M), top)
        rows[level].append(name)
    return rows


def _along_the_links(zones: list[str], neighbours: Neighbours) -> list[str]:
    """Depth first, so that each dwelling stays together."""
    left, order, stack = set(zones), [], zones[::-1]
    while stack:
        if (zone := stack.pop()) in left:
            left.remove(zone)
            order.append(zone)
            stack += reversed(neighbours[zone])
    return order


def _refined(row: list[str], below: list[str], neighbours: Neighbours) -> list[str]:
    """Move one zone at a time, for as long as that shortens the links."""
    under = {zone: i for i, zone in enumerate(below)}
    beside = [(a, b) for a in row for b in neighbours[a] if b in row and a < b]
    down = [(a, under[b]) for a in row for b in neighbours[a] if b in under]

    def length(order: list[str]) -> float:
        at = {zone: i for i, zone in enumerate(order)}
        return sum(abs(at[a] - at[b]) for a, b in beside) + 0.4 * sum(
            abs(at[a] - position) for a, position in down
        )

    best, improved = length(row), True
    while improved:
        improved = False
        for source, target in permutations(range(len(row)), 2):
            trial = row.copy()
            trial.insert(target, trial.pop(source))
            if (found := length(trial)) < best - 1e-9:
                row, best, improved = trial, found, True
    return row
