"""The front: a C library that offers FMI 2.0 and 1.0, and runs the slave in a child Python."""

from pathlib import Path

FOLDER = Path(__file__).parent
FMI1_IDENTIFIER = "nodal_fmu"  # as in fmi1.c
# By the name that FMI gives to each platform
BINARIES = {
    "linux64": FOLDER / "binaries" / "linux64.so",
    "win64": FOLDER / "binaries" / "win64.dll",
    "darwin64": FOLDER / "binaries" / "darwin64.dylib",
}
