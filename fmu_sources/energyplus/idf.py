"""The syntax of an IDF file."""

import re
from typing import NamedTuple

from nodal_common.errors import InputError
from nodal_common.problems import shown


class Entry(NamedTuple):
    """An object of the file."""

    kind: str
    fields: list[str]
    line: int

    def field(self, position: int) -> str:
        """Blank if the object ends before it."""
        return self.fields[position] if position < len(self.fields) else ""


def parse(text: str) -> list[Entry]:
    """Raises ValueError if the last object does not end."""
    *objects, rest = re.sub(r"!.*", "", text).split(";")
    entries, line = [], 1
    for source in objects:
        kind, *fields = (field.strip() for field in source.split(","))
        blank_lines = source[: len(source) - len(source.lstrip())].count("\n")
        entries.append(Entry(kind, fields, line + blank_lines))
        line += source.count("\n")
    if rest.strip():
        raise ValueError("its last object lacks the closing semicolon")
    return entries


def written(kind: str, *fields: object) -> str:
    """An object, on one line."""
    for text in map(str, fields):
        if re.search("[,;!]", text) or text != text.strip() or not text.isprintable():
            raise InputError(
                f"{shown(text)}: an IDF name cannot hold a comma, a semicolon, an exclamation "
                "mark or a control character, nor start or end with a space; rename it"
            )
    return ", ".join(map(str, (kind, *fields))) + ";"
