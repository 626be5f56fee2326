"""Detecting the encoding of a user's file and decoding it, for every reader."""

import re
from itertools import islice

import chardet

from common.engine.messages import gettext_noop, refusal
from common.engine.moved import forward_moved_names

__getattr__ = forward_moved_names(__name__)

_OTHER_KINDS = {
    b"%PDF": "PDF",
    b"CDF\x01": "NetCDF",
    b"CDF\x02": "NetCDF",
    b"\x89HDF": "NetCDF/HDF5",
    b"GRIB": "GRIB",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"\x1f\x8b": "gzip",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7z",
    b"{": "JSON",
    b"[{": "JSON",
    b"<!": "HTML",
    b"<html": "HTML",
    b"<?xml": "XML",
}

UNICODE = ("utf-8", "utf-8-sig", *(f"utf-{n}{end}" for n in (16, 32) for end in ("", "-le", "-be")))
CODE_PAGES = ("cp1252", "cp1251", "cp1256", "gb18030", "cp932", "cp949")

_REST_OF_WORD = re.compile(rb"[\x80-\xff][0-9@-\xff]*")
_START_OF_WORD = re.compile(rb"[A-Za-z]*\Z")
_MOST_WORDS = 2000
# An accent or two say too little. These words tip such a file towards Western European.
_WESTERN_WORDS = b"nom du site et de la pompe"


def encoding_of(content: bytes) -> str:
    """The name of the codec that reads a file. Bytes that are no text get UTF-8."""
    found = chardet.detect(
        _sample(content), include_encodings=UNICODE + CODE_PAGES, compat_names=False
    )
    return found["encoding"] or "utf-8"


def _sample(content: bytes) -> bytes:
    """The words that aren't ASCII, wherever in the file they are.

    chardet weighs only the start of what it is given, and rows of digits drown a heading there.
    Text with zeros between its letters can't be cut into words.
    """
    if b"\0" in content[:64]:
        return content
    rests = () if content.isascii() else islice(_REST_OF_WORD.finditer(content), _MOST_WORDS)
    words = (
        _START_OF_WORD.findall(content, max(0, rest.start() - 20), rest.start())[0] + rest[0]
        for rest in rests
    )
    return b" ".join([*dict.fromkeys(words), _WESTERN_WORDS])


def decode(content: bytes) -> tuple[str, str]:
    """The text, with LF line ends and no byte-order mark, and the encoding that it had."""
    encoding = encoding_of(content)
    text = content.decode(encoding, "replace").lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, encoding


def refuse_other_kinds(content: bytes) -> None:
    start = content[:64].lstrip()
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark):
            text = gettext_noop(
                "%(kind)s files can't be read. Download or save it as CSV or .xlsx."
            )
            raise refusal("other-kind", text, kind=kind)
