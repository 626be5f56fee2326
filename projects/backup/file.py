"""The backup file: a gzip stream of entries, between a signature and a checksum.

An entry is a line of JSON. A row is an array, in which `{"bytes": n}` stands for a binary value
that follows the line as it is. So neither side holds more than one row at a time.
"""

import gzip
import hashlib
import io
import json
import os
import re
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from projects.backup import BackupError

FORMAT = 1
Entry = dict[str, Any] | list[Any]

_SIGNATURE = re.compile(rb"Windwell backup, format (\d+)\n")
_CHECKSUM = b"sha256 "
_PIECE_BYTES = 1 << 20


def write(path: Path, entries: Iterable[Entry]) -> None:
    """Write the entries to a backup file.

    The file appears whole or not at all, and only its owner may read it.
    """
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".part")
    draft, checksum = Path(name), hashlib.sha256()
    try:
        with os.fdopen(handle, "wb") as file:
            with gzip.GzipFile("", "wb", compresslevel=4, fileobj=file) as packed:
                for piece in _pieces(entries):
                    checksum.update(piece)
                    packed.write(piece)
                packed.write(_CHECKSUM + checksum.hexdigest().encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _pieces(entries: Iterable[Entry]) -> Iterator[bytes | memoryview]:
    binaries: list[memoryview] = []

    def plain(value: Any) -> Any:
        if isinstance(value, bytes | memoryview):
            binaries.append(memoryview(value))
            return {"bytes": len(value)}
        # Decimals, UUIDs, dates and times, none of which loses a digit as text.
        return str(value)

    yield b"Windwell backup, format %d\n" % FORMAT
    for entry in entries:
        yield json.dumps(entry, default=plain, separators=(",", ":")).encode() + b"\n"
        for binary in binaries:
            for start in range(0, len(binary), _PIECE_BYTES):
                yield binary[start : start + _PIECE_BYTES]
        binaries.clear()


def is_backup(path: Path) -> bool:
    try:
        with gzip.open(path) as packed:
            return bool(_SIGNATURE.match(packed.readline(64)))
    except (OSError, EOFError, zlib.error):
        return False


def read(path: Path) -> Iterator[Entry]:
    """Yield a backup's entries, which can be trusted only after the last has been read."""
    with path.open("rb") as file:
        if not is_backup(path):
            raise BackupError(f"{path} is not a Windwell backup.")
        try:
            yield from _entries(gzip.GzipFile(fileobj=file))
        except EOFError:
            raise BackupError(
                f"{path} is incomplete. Check that the whole file was copied."
            ) from None
        except (gzip.BadGzipFile, zlib.error, ValueError, KeyError, TypeError, RecursionError):
            raise BackupError(f"{path} is damaged, or was changed after it was made.") from None


def _entries(packed: gzip.GzipFile) -> Iterator[Entry]:
    signature = packed.readline()
    if (found := int(signature.split()[-1])) > FORMAT:
        raise BackupError(
            f"This backup has format {found}, and this release reads up to {FORMAT}. "
            "Restore it with a newer release of Windwell."
        )
    checksum = hashlib.sha256(signature)

    def binary(size: int) -> bytes:
        value = io.BytesIO()
        while left := size - value.tell():
            if not (piece := packed.read(min(left, _PIECE_BYTES))):
                raise EOFError
            checksum.update(piece)
            value.write(piece)
        return value.getvalue()

    while not (line := packed.readline()).startswith(_CHECKSUM):
        if not line.endswith(b"\n"):
            raise EOFError
        checksum.update(line)
        entry = json.loads(line)
        if isinstance(entry, list):
            entry = [binary(v["bytes"]) if isinstance(v, dict) else v for v in entry]
        yield entry
    if line != _CHECKSUM + checksum.hexdigest().encode() + b"\n" or packed.read(1):
        raise ValueError("The checksum differs.")
