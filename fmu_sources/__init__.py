"""Packing a case as an FMU, and the code that runs inside one. It holds no physics.

fmu_sources.build("house.toml", "house.fmu")
"""

from typing import TYPE_CHECKING

from nodal_common.lazy import lazy_names

if TYPE_CHECKING:
    from fmu_sources.export import build

__all__ = ["build"]

# At first use: inside an FMU, the packages that building needs may be absent.
__getattr__ = lazy_names(__name__, {"build": "fmu_sources.export"})
