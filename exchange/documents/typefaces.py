"""The fonts for a PDF: the bundled ones, and the system's for any other script."""

import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

BUNDLED = Path(__file__).parent / "fonts"


def texts_in(value: Any) -> Iterator[str]:
    """Yield the strings in lists and dicts of any depth."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from texts_in(inner)


def fonts_for(content: Any) -> Any:
    """Return the fonts that this content needs.

    The system's fonts are included only when necessary, so that a PDF is the same everywhere.
    """
    return _fonts(bool(_not_bundled(content)))


def font_warning(content: Any) -> str:
    """Return a warning that names the scripts in `content` for which there is no font, if any."""
    letters = _not_bundled(content)
    missing = _lacking(letters, _fonts(True)) if letters else set()
    if not missing:
        return ""
    text = _(
        "Some letters are printed as empty boxes in PDFs, because no installed font contains "
        "them: %(scripts)s. Ask the administrator to install a suitable font, such as Noto."
    )
    return text % {"scripts": ", ".join(sorted({_script(letter) for letter in missing}))}


def _script(letter: str) -> str:
    """Return a letter's script, from its Unicode name, or the code point of a symbol."""
    name = unicodedata.name(letter, "")
    if unicodedata.category(letter)[0] not in "LM" or not name:
        return f"U+{ord(letter):04X}"
    return "CJK" if name.startswith("CJK") else name.split()[0].title()


@cache
def _fonts(with_the_systems: bool) -> Any:
    import typst

    return typst.Fonts(with_the_systems, False, [str(BUNDLED)])


def _not_bundled(content: Any) -> set[str]:
    letters = set("".join(text for text in texts_in(content) if not text.isascii()))
    return set(_lacking_in_bundled(frozenset(letters))) if letters else set()


@lru_cache(maxsize=256)
def _lacking_in_bundled(letters: frozenset[str]) -> frozenset[str]:
    return frozenset(_lacking(filter(_is_drawn, letters), _fonts(False)))


def _is_drawn(letter: str) -> bool:
    unseen = unicodedata.category(letter) in ("Cc", "Cf", "Zs", "Zl", "Zp")
    return not unseen and "VARIATION SELECTOR" not in unicodedata.name(letter, "")


def _lacking(letters: Iterable[str], fonts: Any) -> set[str]:
    from matplotlib.ft2font import FT2Font

    left = set(letters)
    # A last-resort font has a box for every letter.
    paths = (font.path for font in fonts.fonts() if "Resort" not in font.family)
    for path in dict.fromkeys(paths):
        if not left:
            break
        try:
            face = FT2Font(str(path))
        except (OSError, RuntimeError):
            continue
        left = {letter for letter in left if not face.get_char_index(ord(letter))}
    return left
