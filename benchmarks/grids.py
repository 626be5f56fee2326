"""Memory and time to upload a gridded file at its limit, and to read 1 and 50 of its cells.

Run `python -m benchmarks.grids [FILE]`. It needs Linux and 2.5 GB of disk, and exits non-zero if
a step takes 500 MB. Memory is the peak of the server's process plus the peak of the reader's.
"""

import resource
import shutil
import sys
import time
import zipfile
from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from django.db import connection
from django.test.utils import setup_test_environment
from django.urls import reverse

from benchmarks.installation import Owner, add_service_flags, installation
from common.engine import limits
from tests.limits.capped import capped

MOST_BYTES = 500 * limits.MB
SIDE, CELLS = 25, 50
MEANS = {"u10": 2, "v10": 2, "t2m": 295, "ssrd": 1e6}
FULL_BYTES = 0.995 * limits.GRID_FILE_BYTES
CPU_SECONDS = 540


def _axes(steps: int) -> dict[str, Any]:
    import numpy as np

    along = np.arange(SIDE) / 4
    return {"valid_time": np.arange(steps), "latitude": -along, "longitude": 30 + along}


def netcdf4(path: Path) -> None:
    """The worst case: chunks at their limit that span the grid. One is packed, and repeated."""
    import zlib

    import h5netcdf
    import h5py
    import numpy as np

    chunk = (limits.GRID_CHUNK_BYTES // (4 * SIDE**2), SIDE, SIDE)
    noise = np.random.default_rng(0).integers(0, 256, chunk, np.uint8).astype(np.float32) / 64
    packed = {name: zlib.compress((mean + noise).tobytes(), 1) for name, mean in MEANS.items()}
    repeats, spare_bytes = divmod(int(FULL_BYTES), sum(map(len, packed.values())))
    axes = _axes(repeats * chunk[0])
    with h5netcdf.File(path, "w") as file:
        file.dimensions = {name: len(values) for name, values in axes.items()}
        for name, values in axes.items():
            file.create_variable(name, (name,), data=values)
        file["valid_time"].attrs["units"] = "hours since 1990-01-01"
        for name in MEANS:
            file.create_variable(name, tuple(axes), "f4", chunks=chunk, compression="gzip")
        file.dimensions["row"], file.dimensions["column"] = spare_bytes // 1000, 1000
        file.create_variable("unused", ("row", "column"), "u1")[:] = 1
    with h5py.File(path, "r+") as file:
        for name in MEANS:
            for number in range(repeats):
                file[name].id.write_direct_chunk((number * chunk[0], 0, 0), packed[name])


def zipped(path: Path) -> None:
    netcdf4(member := path.with_name("data.nc"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.write(member, member.name)
    member.unlink()


def netcdf3(path: Path) -> None:
    from scipy.io import netcdf_file

    axes = _axes(int(FULL_BYTES / (2 * len(MEANS) * SIDE**2)))
    with netcdf_file(path, "w", version=2) as file:
        for name, values in axes.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "d", (name,))[:] = values
        file.variables["valid_time"].units = "hours since 1990-01-01"
        for name, mean in MEANS.items():
            variable = file.createVariable(name, "h", tuple(axes))
            variable[:], variable.scale_factor, variable.add_offset = 1, 0.5, float(mean)


FILES = {"NetCDF-4": netcdf4, "Zipped": zipped, "NetCDF-3": netcdf3}


def upload(owner: Owner, path: Path) -> str:
    from tests.limits.trials import upload_from_disk
    from tests.pages import text_of

    url = reverse("record-upload", args=[owner.organisation.code])
    with path.open("rb") as file:
        response = upload_from_disk(owner.client, url, partial(shutil.copyfileobj, file))
    assert response.status_code == 302, text_of(response)
    return "Upload"


def read(count: int) -> str:
    from sizing.models import ClimateGrid

    with ClimateGrid.objects.latest("pk").opened() as grid:
        cells = [
            grid.cell_of(-(n % SIDE) / 4, 30 + (7 * n + n // SIDE) % SIDE / 4) for n in range(count)
        ]
        grid.expect(cells)
        readings = [grid.read(cell).readings() for cell in cells]
    assert readings == [len(grid.times)] * count
    return f"Read {count} of {grid.area.cells} cells, of {len(grid.times):,} hours"


def with_reader(step: Callable[[], str]) -> tuple[str, float, float, int]:
    started, said = time.perf_counter(), step()
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return said, time.perf_counter() - started, used.ru_utime + used.ru_stime, 1024 * used.ru_maxrss


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", default=FILES, help=", ".join(FILES))
    add_service_flags(parser)
    asked, failures = parser.parse_args(), 0
    with installation(asked) as folder:
        setup_test_environment()
        owner, path = Owner("grids"), folder / "grid"
        owner.organisation.memberships.create(user=owner.user, role="administrator")
        owner.client.get(reverse("records"))
        connection.close()
        print("| File | Step | Time (s) | Processor time (s) | Server + reader (MB) |")
        print("| --- " * 5 + "|")
        for name in asked.files:
            assert not (failure := capped(partial(FILES[name], path), CPU_SECONDS).failure), failure
            file = f"{name}, {path.stat().st_size / limits.MB:.0f} MB"
            for step in (partial(upload, owner, path), partial(read, 1), partial(read, CELLS)):
                run = capped(partial(with_reader, step), CPU_SECONDS)
                assert not run.failure, run.failure
                said, seconds, reader_seconds, reader_bytes = run.value
                failures += run.peak_bytes + reader_bytes >= MOST_BYTES
                memory = f"{run.peak_bytes / limits.MB:.0f} + {reader_bytes / limits.MB:.0f}"
                times = f"{seconds:.0f} | {run.cpu_seconds + reader_seconds:.1f}"
                print(f"| {file} | {said} | {times} | {memory} |", flush=True)
    return failures


if __name__ == "__main__":
    sys.exit(main())
