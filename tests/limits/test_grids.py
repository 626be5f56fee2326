"""Gridded files just past each limit, and small ones that declare or unpack to huge sizes."""

import zipfile
import zlib

import h5py
import pytest

from common.engine import limits
from common.engine.messages import InputError
from sizing.readers import Choices, read_wind
from tests.grids import grids_in_process, months, write_grid  # noqa: F401
from tests.limits import files
from tests.limits.trials import mb, trial


@pytest.fixture
def path(tmp_path):
    return write_grid(tmp_path / "era5.nc", {"si10": 4}, months())


def refuses(path, words):
    with pytest.raises(InputError, match=words):
        read_wind(path, Choices(latitude_deg=-6, longitude_deg=36))


@pytest.mark.usefixtures("grids_in_process")
@trial("GRID_FILE_BYTES", "GRID_ZIP_FILES")
def test_its_size(path):
    words, whole = f"larger than {mb(limits.GRID_FILE_BYTES)}", path.read_bytes()
    with path.open("r+b") as file:
        file.truncate(limits.GRID_FILE_BYTES + 1)
    refuses(path, words)
    packed = files.zipped({"a.nc": [whole]})
    path.write_bytes(files.stating_size(packed, "a.nc", limits.GRID_FILE_BYTES + 1))
    refuses(path, words)
    path.write_bytes(files.stating_size(packed, "a.nc", 9))
    refuses(path, "damaged")
    many = {f"{n}.nc": [b""] for n in range(limits.GRID_ZIP_FILES + 1)}
    path.write_bytes(files.zipped(many, zipfile.ZIP_STORED))
    refuses(path, f"at most {limits.GRID_ZIP_FILES} NetCDF files")


@pytest.mark.usefixtures("grids_in_process")
@trial("GRID_STEPS", "GRID_VALUES", "GRID_CHUNK_BYTES")
def test_the_sizes_that_it_declares(path):
    long_chunk = (limits.GRID_CHUNK_BYTES // 4000 + 1, 1000)
    for shape, chunks, words in (
        ((limits.GRID_STEPS + 1,), (1000,), f"at most {limits.GRID_STEPS} time steps"),
        ((limits.GRID_VALUES // 10_000 + 1, 10_000), (1, 1000), f"{limits.GRID_VALUES} values"),
        (long_chunk, long_chunk, f"chunks of more than {mb(limits.GRID_CHUNK_BYTES)}"),
    ):
        with h5py.File(path, "w") as file:
            file.create_dataset("si10", shape, "f4", chunks=chunks)
        refuses(path, words)


@trial("GRID_MEMORY_BYTES")
def test_a_chunk_that_unpacks_to_more_than_it_declares(path):
    packing = zlib.compressobj()
    first, again = (
        packing.compress(bytes(limits.MB)) + packing.flush(zlib.Z_FULL_FLUSH) for _ in range(2)
    )
    megabytes = limits.GRID_MEMORY_BYTES // limits.MB + 1
    checksum = (megabytes * limits.MB % 65_521 << 16 | 1).to_bytes(4)
    stream = first + again * (megabytes - 1) + packing.flush()[:-4] + checksum
    with h5py.File(path, "r+") as file:
        without_shuffling = 1
        file["si10"].id.write_direct_chunk((0, 0, 0), stream, without_shuffling)
    refuses(path, "damaged")


@trial("GRID_OPENING_SECONDS", "GRID_READING_SECONDS")
def test_its_time(path, monkeypatch):
    for name in ("GRID_READING_SECONDS", "GRID_OPENING_SECONDS"):
        monkeypatch.setattr(limits, name, 0.01)
        refuses(path, "could not be read within 0.01 seconds")
