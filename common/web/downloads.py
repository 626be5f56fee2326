"""HTTP responses that download a file."""

import re
import unicodedata

from django.http import HttpResponse
from django.utils.http import content_disposition_header

_LONGEST_NAME, _LONGEST_NAME_BYTES = 80, 240
"""File systems take 255 bytes."""


def download(content: bytes, content_type: str, name: str, ending: str) -> HttpResponse:
    """Return a response that downloads a file, under a name made safe from user text."""
    filename = f"{_file_name(name) or 'windwell'}.{ending}"
    disposition = content_disposition_header(True, filename) or ""
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def _file_name(name: str) -> str:
    """Slugify a name, keeping the vowel signs of scripts such as Devanagari and Thai."""
    kept = (
        letter
        for letter in unicodedata.normalize("NFC", name).lower()
        if unicodedata.category(letter)[0] in "LMN" or letter in "-_" or letter.isspace()
    )
    slug = re.sub(r"[-\s]+", "-", "".join(kept)).strip("-_")[:_LONGEST_NAME]
    return slug.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore")
