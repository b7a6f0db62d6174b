import ctypes
from pathlib import Path

import fmpy
import pytest

import fmu_sources
from tests.fmu.host import HOUSE, ROOMS, Host


def built(tmp_path_factory, case, name, **options):
    return fmu_sources.build(case, tmp_path_factory.mktemp(name) / f"{name}.fmu", **options)[0]


def unpacked(fmu):
    return Path(fmpy.extract(fmu, fmu.with_suffix("")))


@pytest.fixture(scope="session")
def house_fmu(tmp_path_factory):
    return built(tmp_path_factory, HOUSE, "house")


@pytest.fixture(scope="session")
def rooms_fmu(tmp_path_factory):
    return built(tmp_path_factory, ROOMS, "rooms")


@pytest.fixture(scope="session")
def house_folder(house_fmu):
    return unpacked(house_fmu)


@pytest.fixture(scope="session")
def rooms_folder(rooms_fmu):
    folder = unpacked(rooms_fmu)
    # While its library stays loaded, the front hands one Python from each instance to the next.
    ctypes.CDLL(str(folder / "binaries" / fmpy.platform / f"rooms{fmpy.sharedLibraryExtension}"))
    return folder


@pytest.fixture
def rooms(rooms_folder):
    with Host(rooms_folder) as host:
        yield host
