"""Reading a case file, and telling the file and line of its problems."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from chimney.flue import load as load_flue
from nodal.case import checks
from nodal.case.case import Case
from nodal.case.lone_flue import case_of, is_flue
from nodal.case.values import files, value_name, with_files
from nodal.limits import MAX_CASE_BYTES
from nodal_common.errors import InputError
from nodal_common.problems import Problem, dotted, shown
from nodal_common.text import read_text, resolve_path
from nodal_common.toml import TomlFile, place

FORMAT = 1


def load(path: str | Path) -> Case:
    """Read a TOML or MATHIS `.data` case, or a flue file. InputError lists its problems."""
    path = Path(path)
    if path.suffix.lower() == ".json":
        return case_of(load_flue(path))
    if not _is_mathis(path):
        return read_toml(path)
    from nodal.mathis.reader import read_data

    case = read_data(path)
    with locating(path):
        if problems := checks.problems(case):
            raise InputError(*map(str, problems))
    return case


def read_toml(path: Path) -> Case:
    """The checked case of a TOML file, with the paths of its files made absolute."""
    file = TomlFile(path, MAX_CASE_BYTES)
    if is_flue(file.data):
        return case_of(load_flue(path))
    _read_flues(file, path.parent)
    if problems := _format_problems(file.data.get("format")) or checks.too_many(file.data):
        raise file.error(problems)
    case = file.validated(Case)
    if problems := checks.problems(case):
        raise file.error(problems)
    return with_files(case, {name: resolve_path(p, path.parent) for name, p in files(case).items()})


def _read_flues(file: TomlFile, folder: Path) -> None:
    """Put each flue in the place of its file's name, so that its values belong to the case."""
    stoves = file.data.get("stove")
    for name, stove in stoves.items() if isinstance(stoves, dict) else ():
        if isinstance(stove, dict) and isinstance(stove.get("flue"), str):
            path = resolve_path(Path(stove["flue"]), folder)
            if not os.path.isfile(path):
                message = f"there is no file {shown(stove['flue'])}; give its path from the case"
                raise file.error([Problem(("stove", name, "flue"), message)])
            stove["flue"] = load_flue(path)


@contextmanager
def locating(path: Path) -> Iterator[None]:
    """Put the file and line before each problem that starts with a key of the case at `path`."""
    try:
        yield
    except InputError as error:
        line_of = _mathis_lines(path) if _is_mathis(path) else _toml_lines(path)
        # A file may be named like a key: weather.csv.
        is_file = r"(?i:[^:]*(, line \d+|\.(csv|epw|txt)): )"
        starts_with_key = re.compile(rf"(?!{is_file})({'|'.join(Case.model_fields)})(\.|: )")
        error.problems = error.args = tuple(
            f"{place(path, line_of(text))}: {text}" if starts_with_key.match(text) else text
            for text in error.problems
        )
        raise


def _is_mathis(path: Path) -> bool:
    return path.suffix.lower() == ".data"


def _format_problems(version: object) -> list[Problem]:
    if version is None:
        message = f"missing; a case starts with the line `format = {FORMAT}`"
    elif type(version) is int and version > FORMAT:
        message = f"{shown(version)} is newer than this program reads ({FORMAT}); upgrade nodal-fmu"
    else:
        return []
    return [Problem(("format",), message)]


def _toml_lines(path: Path) -> Callable[[str], int]:
    lines = {
        spelling: line
        for keys, line in TomlFile(path, MAX_CASE_BYTES).lines.items()
        for spelling in (dotted(keys), value_name(keys), ".".join(map(str, keys)))
    }

    def line_of(text: str) -> int:
        prefixes = [text[: match.start()] for match in re.finditer(r"[.:\[]", text)]
        return next((lines[prefix] for prefix in reversed(prefixes) if prefix in lines), 0)

    return line_of


def _mathis_lines(path: Path) -> Callable[[str], int]:
    """Finds an entry by its ID, where only one record has that ID."""
    lines: dict[str, int] = {}
    for number, line in enumerate(read_text(path, MAX_CASE_BYTES).split("\n"), 1):
        for _, name in re.findall(r"""(?i)\bID\s*=\s*(['"])(.*?)\1""", line):
            lines[name] = 0 if name in lines else number

    def line_of(text: str) -> int:
        match = re.match(r"""\w+\.(?:(['"])(.*?)\1|([^.:]+))""", text)
        return lines.get(match[2] or match[3], 0) if match else 0

    return line_of
