"""Recognising a gridded file, and putting its NetCDF files on the disk."""

import os
import shutil
import zipfile
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path, PurePosixPath
from typing import IO

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.spreadsheets import zips
from sizing.readers.source import Source, unopened

HDF5 = b"\x89HDF\r\n\x1a\n"
CLASSIC = (b"CDF\x01", b"CDF\x02")
CDF5 = b"CDF\x05"
_GRIB = b"GRIB"
"""The Climate Data Store's default. It counts as a grid, so that the refusal says what to order."""
_ENDINGS = (".nc", ".nc4", ".netcdf", ".grib")
_FIRST_NAME_AT = 30
"""In a zip file. The name's length stands four bytes before it."""
_DIRECTORY_BYTES = 200_000
"""The end of a zip file, which lists its members."""


def too_large() -> InputError:
    text = gettext_noop(
        "A gridded file must not be larger than %(limit)s MB. Download a smaller area, fewer "
        "years or monthly means."
    )
    return refusal("grid-too-large", text, limit=limits.GRID_FILE_BYTES // limits.MB)


def too_many_steps() -> InputError:
    text = gettext_noop("A grid can have at most %(limit)s time steps, latitudes or longitudes.")
    return refusal("grid-steps", text, limit=limits.GRID_STEPS)


def damaged() -> InputError:
    text = gettext_noop("The gridded file is damaged or incomplete. Download it again.")
    return refusal("grid-damaged", text)


def is_grid(source: Source) -> bool:
    """Whether a file is NetCDF, or a zip of such files. An open file is left at its start."""
    try:
        with _opened(source) as file:
            if not file.seekable():
                return False
            size = file.seek(0, os.SEEK_END)
            file.seek(max(0, size - _DIRECTORY_BYTES))
            end = file.read(_DIRECTORY_BYTES)
            file.seek(0)
            start = file.read(_DIRECTORY_BYTES)
            file.seek(0)
    except OSError:
        return False
    if start.startswith(zips.STARTS):
        return any(map(_is_gridded, _zipped_names(start, end)))
    return start.startswith((HDF5, *CLASSIC, CDF5, _GRIB))


def _zipped_names(start: bytes, end: bytes) -> list[str]:
    """List the names in a zip. Only the first is known if the download is incomplete."""
    try:
        return zips.Zip(end).namelist()
    except (OSError, ValueError, RuntimeError, zipfile.BadZipFile):
        length = int.from_bytes(start[_FIRST_NAME_AT - 4 : _FIRST_NAME_AT - 2], "little")
        return [start[_FIRST_NAME_AT:][:length].decode(errors="replace")]


def _opened(source: Source) -> AbstractContextManager[IO[bytes]]:
    if isinstance(source, str | os.PathLike):
        return Path(source).open("rb")
    return nullcontext(source)


def _is_gridded(name: str) -> bool:
    return name.lower().endswith(_ENDINGS) and not PurePosixPath(name).name.startswith(".")


def on_disk(source: Source, folder: Path) -> Path:
    """The file's own path, or that of a copy in `folder`."""
    try:
        with _opened(source) as file:
            size = file.seek(0, os.SEEK_END)
    except OSError as error:
        raise unopened(error) from None
    if size > limits.GRID_FILE_BYTES:
        raise too_large()
    if isinstance(source, str | os.PathLike):
        return Path(source).resolve()
    source.seek(0)
    with (folder / "grid").open("wb") as copy:
        shutil.copyfileobj(source, copy)
    return folder / "grid"


def netcdf_files(path: Path, folder: Path) -> list[Path]:
    """The file itself, or the NetCDF files of a zip, unpacked into `folder` under numbers."""
    with path.open("rb") as file:
        if not file.read(4).startswith(zips.STARTS):
            return [path]
    with zipfile.ZipFile(path) as archive:
        members = [member for member in archive.infolist() if _is_gridded(member.filename)]
        if len(members) > limits.GRID_ZIP_FILES:
            text = gettext_noop("The zip file can contain at most %(limit)s NetCDF files.")
            raise refusal("grid-many-files", text, limit=limits.GRID_ZIP_FILES)
        if sum(member.file_size for member in members) > limits.GRID_FILE_BYTES:
            raise too_large()
        paths = [folder / f"{number}.nc" for number in range(len(members))]
        for member, unpacked in zip(members, paths, strict=True):
            with archive.open(member) as packed, unpacked.open("wb") as copy:
                shutil.copyfileobj(packed, copy)
    return paths
