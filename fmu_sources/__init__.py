"""Packing a case as an FMU, and the code that runs inside one. It holds no physics.

fmu_sources.build("house.toml", "house.fmu")
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fmu_sources.export import build

__all__ = ["build"]


def __getattr__(name: str) -> Any:
    # At first use: inside an FMU, the packages that building needs may be absent.
    if name != "build":
        raise AttributeError(f"module 'fmu_sources' has no attribute {name!r}")
    from fmu_sources.export import build

    return build
