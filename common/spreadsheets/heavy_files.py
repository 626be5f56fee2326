"""Which uploads are too heavy to read in a request, and go to a worker."""

GZIP = b"\x1f\x8b"


def is_heavy(content: bytes, light_bytes: int) -> bool:
    """Return whether a file should be read by a worker instead of in the request.

    Only short plain text is light: a workbook's or an archive's size says little of its work.

    Every workbook and zip file holds a null byte.
    """
    return len(content) > light_bytes or b"\0" in content or content.startswith(GZIP)
