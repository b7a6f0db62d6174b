import signal
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest

from nodal import InputError, SimulationError
from nodal.results import parquet_writer
from nodal.results.output import result_file

NAMES = ["time", "zone.'<b>=1+1 \"é\", %s'.T", "b"]
ROWS = np.random.default_rng(1).normal(size=(3000, 3)) * [1e9, 1, 1e-300]
each_format = pytest.mark.parametrize("suffix", [".csv", ".parquet"])


@pytest.fixture(autouse=True)
def small_groups(monkeypatch):
    monkeypatch.setattr(parquet_writer, "GROUP_VALUES", 1000)


def write(path, then=None):
    with result_file(path, NAMES) as writer:
        for block in np.split(ROWS, 20):
            writer.write(block)
        if then:
            raise then


def read(path):
    if path.suffix == ".csv":
        return pd.read_csv(path, dtype=str).map(float)
    return pd.read_parquet(path)


@contextmanager
def room_for(size):
    """Writes past `size` bytes fail in the kernel, as they do on a full disk."""
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


@each_format
def test_names_and_numbers_come_back_exactly(tmp_path, suffix):
    write(tmp_path / f"out{suffix}")
    (path,) = tmp_path.iterdir()
    assert (path.name, list(read(path))) == (f"out{suffix}", NAMES)
    assert np.array_equal(read(path), ROWS)


@each_format
@pytest.mark.parametrize("fault", [KeyboardInterrupt, SimulationError])
def test_a_fault_keeps_the_earlier_file_and_the_rows_so_far(tmp_path, suffix, fault):
    path = tmp_path / f"out{suffix}"
    path.write_text("earlier")
    with pytest.raises(fault) as error:
        write(path, then=fault)
    assert path.read_text() == "earlier"
    assert np.array_equal(read(tmp_path / f"out.partial{suffix}"), ROWS)
    assert "3,000 rows" in error.value.__notes__[0]


@each_format
def test_a_full_disk_leaves_whole_rows_that_can_be_read(tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    path.write_text("earlier")
    with pytest.raises(OSError, match=f"out{suffix}") as error, room_for(40_000):
        write(path)
    kept = read(tmp_path / f"out.partial{suffix}")
    assert path.read_text() == "earlier"
    assert 500 < len(kept) < len(ROWS)
    assert np.array_equal(kept, ROWS[: len(kept)])
    assert f"{len(kept):,} rows" in error.value.__notes__[0]


@each_format
def test_no_partial_file_is_left_without_a_row(tmp_path, suffix):
    with pytest.raises(OSError, match="out"), room_for(10):
        write(tmp_path / f"out{suffix}")
    assert not list(tmp_path.iterdir())


def test_another_format_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.csv or \.parquet"):
        write(tmp_path / "out.xlsx")
