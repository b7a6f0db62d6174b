"""The sections of a flue by the names that messages and reports give them."""

from chimney.flue import Flue, Section


def named_sections(flue: Flue) -> dict[str, Section]:
    """In flow order, counted from 1: connector[1], chimney[1], chimney[2]."""
    parts = (("connector", flue.connector), ("chimney", flue.chimney))
    return {f"{part}[{i}]": s for part, sections in parts for i, s in enumerate(sections, 1)}
