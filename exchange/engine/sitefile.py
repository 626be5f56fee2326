"""Site files: a site's whole description as TOML. docs/site-files.md lists the keys."""

import math
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

import tomli_w

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import validate
from common.spreadsheets.decoding import decode
from economics.engine.description import FORMAT, SiteDescription

EXAMPLES_DIR = Path(__file__).parent.parent / "examples"
EXAMPLES = ("flamengos", "sri-lanka", "sao-filipe")


def read_site(path: Path) -> SiteDescription:
    return validate(SiteDescription, read_tables(path))


def read_example(name: str) -> SiteDescription:
    return read_site(EXAMPLES_DIR / f"{name}.toml")


def read_tables(path: Path) -> dict[str, Any]:
    """Return a site file's keys and values, without validating them."""
    try:
        with path.open("rb") as file:
            return _tables(file.read(limits.SITE_FILE_BYTES + 1))
    except OSError as error:
        text = gettext_noop("Can't read %(path)s: %(reason)s.")
        raise refusal("unreadable", text, path=str(path), reason=error.strerror) from None


def parse_site(content: bytes) -> SiteDescription:
    return validate(SiteDescription, _tables(content))


def _tables(content: bytes) -> dict[str, Any]:
    if len(content) > limits.SITE_FILE_BYTES:
        text = gettext_noop("A site file may be at most %(limit)s kB.")
        raise refusal("too-large", text, limit=limits.SITE_FILE_BYTES // limits.KB)
    text = _text(content)
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise refusal(
            "not-toml",
            gettext_noop("This is not valid TOML: %(reason)s. %(line)s"),
            reason=str(error)[:200],
            line=_faulty_line(text, str(error)),
        ) from None
    if "format" not in tables:
        text = gettext_noop("A site file must begin with the line “format = %(format)s”.")
        raise refusal("no-format", text, "format", format=FORMAT)
    if tables["format"] not in (FORMAT, str(FORMAT)) or isinstance(tables["format"], bool):
        text = gettext_noop(
            "This version of Windwell reads format %(known)s, but the file has format %(found)s."
        )
        raise refusal(
            "other-format", text, "format", known=FORMAT, found=repr(tables["format"])[:20]
        )
    return tables | {"format": FORMAT}


def _text(content: bytes) -> str:
    text, _ = decode(content)
    if "\0" in text:
        raise refusal(
            "not-text",
            gettext_noop("This is not a text file. A site file is a text file in TOML format."),
        )
    # Text copied from a web page has no-break spaces, and from a README the lines of its fence.
    text = text.replace("\u00a0", " ")
    if fenced := re.fullmatch(r"(\s*)```\w* *(\n.*\n)```\s*", text, re.DOTALL):
        text = fenced[1] + fenced[2]
    # Rows refer to a pump by its name, which must match however its accents were typed.
    return unicodedata.normalize("NFC", text)


def _faulty_line(text: str, reason: str) -> str:
    place = re.search(r"at line (\d+)", reason)
    lines = text.split("\n")
    return f"→ {lines[int(place[1]) - 1].strip()[:120]}" if place else ""


def write_site(site: SiteDescription) -> str:
    """Return a site as the text of a site file, without the keys that were never set."""
    tables = site.model_dump(exclude_none=True, exclude_unset=True, exclude={"format"})
    return tomli_w.dumps({"format": FORMAT, **_as_typed(tables)}).replace("\u00a0", r"\u00a0")


def _as_typed(value: Any) -> Any:
    """Simplify a value for writing: no point in whole numbers, one number for equal months."""
    if isinstance(value, dict):
        return {key: _as_typed(inner) for key, inner in value.items()}
    if isinstance(value, tuple):
        values = [_as_typed(inner) for inner in value]
        same = len(values) == 12 and all(inner == values[0] for inner in values)
        return values[0] if same and isinstance(values[0], int | float) else values
    if value is None:
        return math.nan
    return int(value) if isinstance(value, float) and value.is_integer() else value
