"""A user's zip file, opened so that it takes no more memory than its directory states."""

import io
import zipfile
from typing import IO, Any

from common.engine import limits
from common.engine.messages import gettext_noop, refusal

STARTS = (b"PK\x03\x04", b"PK\x05\x06")


def count_files(content: bytes) -> int:
    """Count a zip's files from its bytes, since zipfile would read any size of directory."""
    return content.count(b"PK\x01\x02")


class Zip(zipfile.ZipFile):
    """A zip file that never unpacks more than its directory states."""

    def __init__(self, content: bytes) -> None:
        self.fp = None
        if count_files(content) > limits.ZIP_FILES:
            text = gettext_noop("A zip file or a workbook may have at most %(limit)s files in it.")
            raise refusal("too-many-files", text, limit=limits.ZIP_FILES)
        super().__init__(io.BytesIO(content))
        self.unpacked_bytes = sum(member.file_size for member in self.infolist())

    def open(self, name: Any, *options: Any, **named: Any) -> IO[bytes]:
        """Open a file in the zip, refusing bzip2 and LZMA.

        zipfile unpacks those without a bound, however little is asked for.
        """
        member = name if isinstance(name, zipfile.ZipInfo) else self.getinfo(name)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            text = gettext_noop(
                "The zip file uses a compression method that Windwell cannot read. Zip it again "
                "with the standard method, Deflate."
            )
            raise refusal("zip-method", text)
        return super().open(member)

    def read(self, name: Any, pwd: bytes | None = None) -> bytes:
        with self.open(name) as file:
            return file.read(self.unpacked_bytes + 1)
