"""From a path or an upload to UTF-8 text: unpacking, the size limit and encodings."""

import codecs
import gzip
import io
import lzma
import os
import zipfile
import zlib
from pathlib import Path
from typing import IO

import numpy as np

from projects.engine import limits
from projects.engine.messages import InputError, gettext_noop, refusal
from projects.spreadsheets.decoding import refuse_other_kinds, wide_encoding

Source = str | os.PathLike[str] | IO[bytes]


_GZIP, _ZIP = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)
# Only headings matter, so an older encoding is known by the word for wind that it spells.
_WIND_WORDS = {
    "cp1251": "ветр",
    "gb18030": "风速",
    "cp932": "風速",
    "cp949": "풍속",
    "cp1256": "رياح",
}
_CONTROLS = bytes([*range(9), *range(14, 26)])


def too_large() -> InputError:
    return refusal(
        "wind-too-large",
        gettext_noop(
            "The file holds more than %(limit)s MB unpacked. Take fewer years or columns."
        ),
        limit=limits.WIND_FILE_BYTES // limits.MB,
    )


def too_many_rows() -> InputError:
    """Very short or empty rows take far more memory than their bytes suggest."""
    return refusal(
        "wind-too-many-rows",
        gettext_noop("The file has too many rows. Remove any empty ones, or take fewer years."),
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
        raise refusal(
            "wind-unopened",
            gettext_noop("The file “%(name)s” can't be opened: %(cause)s."),
            name=str(error.filename or ""),
            cause=error.strerror or str(error),
        ) from None
    try:
        for _ in range(3):
            if data.startswith(_GZIP):
                data = _gunzip(data)
            elif data.startswith(_ZIP) and not is_workbook(data):
                data = _unzip(data)
    except InputError:
        raise
    except (*_DAMAGE, lzma.LZMAError):
        raise refusal(
            "wind-damaged",
            gettext_noop("The packed file is damaged, cut short or locked with a password."),
        ) from None
    return data


def unpacks_within(data: bytes, limit_bytes: int) -> bool:
    """Whether a file is surely this small. Archives, other than workbooks, aren't opened to see."""
    if len(data) > limit_bytes or data.startswith(_GZIP):
        return False
    if not data.startswith(_ZIP):
        return True
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        return True
    size = sum(member.file_size for member in archive.infolist())
    return "xl/workbook.xml" in archive.namelist() and size <= limit_bytes


def _read_limited(file: IO[bytes]) -> bytes:
    if file.seekable():
        file.seek(0, os.SEEK_END)
        if file.tell() > limits.WIND_FILE_BYTES:
            raise too_large()
        file.seek(0)
        data = file.read(limits.WIND_FILE_BYTES + 1)
        if len(data) > limits.WIND_FILE_BYTES:
            raise too_large()
        return data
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
    if not data.startswith(_ZIP):
        return False
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        return False
    if "xl/workbook.xml" not in archive.namelist():
        return False
    if sum(member.file_size for member in archive.infolist()) > limits.WIND_FILE_BYTES:
        raise too_large()
    return True


def _unzip(data: bytes) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(data))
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
                "The archive holds %(count)s files. Give one wind file, as CSV, text or .xlsx."
            ),
            count=len(members),
        )
    if members[0].file_size > limits.WIND_FILE_BYTES:
        raise too_large()
    with archive.open(members[0]) as file:
        return _drain(file)


def as_text(data: bytes) -> bytes:
    """UTF-8 with LF line ends and no byte-order mark."""
    refuse_other_kinds(data)
    encoding = _encoding(data)
    if encoding != "utf-8":
        data = data.decode(encoding, "replace").encode()
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    start = data[:4096].rstrip(b"\0")
    if len(start) - len(start.translate(None, _CONTROLS)) > 4 + len(start) // 25:
        raise refusal(
            "wind-binary", gettext_noop("The file is not text. Export it as CSV or .xlsx.")
        )
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.replace(b"\0", b"").replace(b"\x1a", b"")
    if not data or data.isspace():
        raise refusal("wind-empty", gettext_noop("The file is empty."))
    if len(data) > limits.WIND_FILE_LINES and count_lines(data) > limits.WIND_FILE_LINES:
        raise too_many_rows()
    return data


def count_lines(text: bytes) -> int:
    """How many line ends: several times faster than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))


def _encoding(data: bytes) -> str:
    if wide := wide_encoding(data):
        return wide
    if data.isascii() or data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    try:
        data.decode()
    except UnicodeDecodeError:
        for encoding, word in _WIND_WORDS.items():
            if word in data[:20_000].decode(encoding, "replace").lower():
                return encoding
        return "cp1252"
    return "utf-8"
