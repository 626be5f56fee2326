"""From a path or an upload to its bytes, unpacked within the limit on their size."""

import gzip
import io
import os
import zipfile
import zlib
from pathlib import Path
from typing import IO

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.spreadsheets import zips
from common.spreadsheets.heavy_files import GZIP, is_heavy
from common.spreadsheets.opening import is_other_workbook

Source = str | os.PathLike[str] | IO[bytes]

_WORKBOOK = "xl/workbook.xml"
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)


def too_large() -> InputError:
    return refusal(
        "wind-too-large",
        gettext_noop(
            "The file is larger than %(limit)s MB when it is unpacked. Use fewer years or columns."
        ),
        limit=limits.WIND_FILE_BYTES // limits.MB,
    )


def unopened(error: OSError) -> InputError:
    return refusal(
        "wind-unopened",
        gettext_noop("The file “%(name)s” can't be opened: %(cause)s."),
        name=str(error.filename or ""),
        cause=error.strerror or str(error),
    )


def unpack(source: Source) -> bytes:
    """The file's bytes, out of any .gz or .zip. A workbook stays whole."""
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                data = _read_limited(file)
        else:
            data = _read_limited(source)
    except OSError as error:
        raise unopened(error) from None
    try:
        for _ in range(3):
            if data.startswith(GZIP):
                data = _gunzip(data)
            elif data.startswith(zips.STARTS) and not is_workbook(data):
                data = _unzip(data)
    except InputError:
        raise
    except _DAMAGE:
        raise refusal(
            "wind-damaged",
            gettext_noop("The packed file is damaged, incomplete or locked with a password."),
        ) from None
    return data


def unpacks_within(data: bytes, limit_bytes: int) -> bool:
    """Whether a file is surely this small. Archives and workbooks aren't opened to see."""
    return not is_heavy(data, limit_bytes)


def _read_limited(file: IO[bytes]) -> bytes:
    if file.seekable():
        if file.seek(0, os.SEEK_END) > limits.WIND_FILE_BYTES:
            raise too_large()
        file.seek(0)
    return _drain(file)


def _drain(file: IO[bytes] | gzip.GzipFile) -> bytes:
    whole = io.BytesIO()
    while block := file.read(1 << 22):
        whole.write(block)
        if whole.tell() > limits.WIND_FILE_BYTES:
            raise too_large()
    return whole.getvalue()


def _gunzip(data: bytes) -> bytes:
    # The stated size can be false, or belong to the last member only, so the count decides.
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
        return _drain(file)


def is_workbook(data: bytes) -> bool:
    try:
        is_xlsx = data.startswith(zips.STARTS) and _WORKBOOK in zips.Zip(data).namelist()
        return is_xlsx or is_other_workbook(data)
    except _DAMAGE:
        return False


def _unzip(data: bytes) -> bytes:
    archive = zips.Zip(data)
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not Path(member.filename).name.startswith(".")
    ]
    # DWD packs one data file with a dozen descriptions of the station.
    members = [member for member in members if member.filename.startswith("produkt_")] or members
    if len(members) != 1:
        raise refusal(
            "wind-many-files",
            gettext_noop(
                "The archive contains %(count)s files. Use a single wind file, as text or as a "
                "workbook."
            ),
            count=len(members),
        )
    if members[0].file_size > limits.WIND_FILE_BYTES:
        raise too_large()
    with archive.open(members[0]) as file:
        return _drain(file)
