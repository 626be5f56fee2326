"""Release 0.1.0's test for UTF-16 and UTF-32."""

from common.spreadsheets.decoding import encoding_of


def wide_encoding(content: bytes) -> str | None:
    """Return the codec of a file in UTF-16 or UTF-32, or None for any other file."""
    encoding = encoding_of(content)
    return encoding if encoding.startswith(("utf-16", "utf-32")) else None
