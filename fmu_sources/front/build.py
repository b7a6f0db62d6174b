"""Rebuild the front's binaries, byte for byte: `python -m fmu_sources.front.build`.

With `--check` it writes nothing, and fails if a binary is not that of the source. It needs the
`front` extra, which pins the compiler.
"""

import hashlib
import struct
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

import click

from fmu_sources.front import BINARIES, FOLDER

TARGETS = {
    "linux64": ["x86_64-linux-gnu.2.17"],
    "win64": ["x86_64-windows-gnu"],
    "darwin64": ["x86_64-macos.11.0", "aarch64-macos.11.0"],
}
FLAGS = ["-std=c11", "-O2", "-s", "-Wall", "-Wextra", "-Werror", "-Wno-unused-parameter"]
FLAGS += ["-Wno-missing-field-initializers", "-fvisibility=hidden"]
PAGE_BITS = 14


def source_digest() -> str:
    """Of the C sources and the options, whatever line endings git gave them."""
    texts = [path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.[ch]"))]
    return hashlib.sha256(repr((texts, TARGETS, FLAGS)).encode()).hexdigest()


def build(platform: str) -> bytes:
    """The binary for one of FMI's platforms."""
    slices = [_compile(target, BINARIES[platform].name) for target in TARGETS[platform]]
    return slices[0] if len(slices) == 1 else _universal(slices)


def _compile(target: str, name: str) -> bytes:
    system = "system_windows.c" if "windows" in target else "system_posix.c"
    command = [sys.executable, "-m", "ziglang", "cc", "-shared", "-target", target, *FLAGS]
    command += [f'-DSOURCE_DIGEST="{source_digest()}"', "-I", str(files("fmpy") / "c-code")]
    command += ["fmi1.c", "fmi2.c", "instance.c", "launch.c", system]
    if "macos" in target:
        command.append(f"-Wl,-install_name,{name}")
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, name)
        subprocess.run([*command, "-o", str(output)], cwd=FOLDER, check=True)
        return output.read_bytes()


def _universal(slices: list[bytes]) -> bytes:
    """One Mach-O file for several processors, since FMI 2.0 has one folder for macOS."""
    page = 1 << PAGE_BITS
    header, body = struct.pack(">2I", 0xCAFEBABE, len(slices)), b""
    for binary in slices:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<2I", binary, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(binary), PAGE_BITS)
        body += binary
    return header.ljust(page, b"\0") + body


@click.command(help=__doc__)
@click.option("--check", is_flag=True, help="Compare, and write nothing.")
def main(check: bool) -> None:
    for platform, path in BINARIES.items():
        binary = build(platform)
        if not check:
            path.write_bytes(binary)
        elif binary != path.read_bytes():
            raise click.ClickException(f"{path} is not that of the source; run without --check")
        click.echo(f"{path} is that of the source")


if __name__ == "__main__":
    main()
