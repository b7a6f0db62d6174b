"""From a case to the files that a host needs."""

import re
import sys
import unicodedata
from collections.abc import Sequence
from contextlib import ExitStack, nullcontext
from pathlib import Path

from fmu_sources.interface import manifest_of, with_interface
from fmu_sources.packing import pack
from nodal.case.case import Case
from nodal.case.loader import load, locating
from nodal.case.values import files
from nodal.solver.run import compiled_run
from nodal_common.atomic import refuse_overwriting, replacing
from nodal_common.errors import InputError


def build(
    case: Case | str | Path,
    output: str | Path,
    *,
    weather: str | Path | None = None,
    inputs: Sequence[str] | None = None,
    outputs: Sequence[str] | None = None,
    parameters: Sequence[str] | None = None,
    in_process: bool = False,
    python: str | Path | None = None,
) -> list[Path]:
    """Pack a case as an FMU, and return the files written, the FMU first.

    Each argument is the option of `build-fmu` that has its name; see docs/fmu.md.
    """
    output = Path(output)
    if output.suffix != ".fmu":
        raise InputError(f"{output}: hosts expect a name that ends in .fmu; choose one")
    if in_process and python:
        raise InputError("an in-process FMU runs in its host's Python; leave out --python")
    sources = [] if isinstance(case, Case) else [Path(case)]
    case = case if isinstance(case, Case) else load(case)
    case = with_interface(case, inputs=inputs, outputs=outputs, parameters=parameters)
    if weather is not None:
        source = case.weather.model_copy(update={"file": Path(weather), "format": None})
        case = case.model_copy(update={"weather": source})
    with locating(sources[0]) if sources else nullcontext():
        manifest = manifest_of(case, _identifier(output.stem))
        form = "in process" if in_process else "front"
        written = {output: pack(case, manifest, form, str(python or sys.executable)).fmu}
    _write(written, [*sources, *files(case).values()])
    compiled_run()  # Now, rather than inside a host that would seem to hang.
    return list(written)


def _identifier(stem: str) -> str:
    """A name that serves in C, Modelica and Python, and for a library."""
    plain = unicodedata.normalize("NFKD", stem).encode("ascii", "ignore").decode()
    name = re.sub(r"\W", "_", plain)[:60]
    return name if name[:1].isalpha() else f"fmu_{name}"


def _write(contents: dict[Path, bytes], sources: list[Path]) -> None:
    """No file takes its place until all are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            refuse_overwriting(path, sources)
            stack.enter_context(replacing(path)).write_bytes(content)
