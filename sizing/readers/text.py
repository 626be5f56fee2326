"""From a file's bytes to UTF-8 text, whatever its encoding and line ends."""

import numpy as np

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.spreadsheets.decoding import decode, refuse_other_kinds

_CONTROLS = dict.fromkeys([*range(9), *range(14, 26)])


def too_many_rows(limit: int) -> InputError:
    """Return the error for too many rows, which take far more memory than their bytes."""
    text = gettext_noop(
        "The file has more than %(limit)s rows. Remove any empty rows, or use fewer years."
    )
    return refusal("wind-too-many-rows", text, limit=limit)


def as_text(data: bytes) -> bytes:
    """Convert a file to UTF-8 with LF line ends and no byte-order mark."""
    refuse_other_kinds(data)
    text, _ = decode(data)
    start = text[:4096].rstrip("\0")
    if len(start) - len(start.translate(_CONTROLS)) > 4 + len(start) // 25:
        raise refusal(
            "wind-binary", gettext_noop("The file is not text. Export it as CSV or .xlsx.")
        )
    data = text.encode().replace(b"\0", b"").replace(b"\x1a", b"")
    if not data or data.isspace():
        raise refusal("wind-empty", gettext_noop("The file is empty."))
    if len(data) > limits.WIND_FILE_LINES and count_lines(data) > limits.WIND_FILE_LINES:
        raise too_many_rows(limits.WIND_FILE_LINES)
    _refuse_long_lines(data)
    return data


def _refuse_long_lines(data: bytes) -> None:
    start, most = 0, limits.WIND_LINE_BYTES
    while start + most < len(data):
        end = data.rfind(b"\n", start, start + most + 1)
        if end < 0:
            text = gettext_noop("Line %(line)s is longer than %(limit)s MB.")
            line = data.count(b"\n", 0, start) + 1
            raise refusal("wind-long-line", text, line=line, limit=most // limits.MB)
        start = end + 1


def count_lines(text: bytes) -> int:
    """Count the line ends, several times faster than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))
