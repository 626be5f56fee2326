"""Matching names in any script, whatever their case and accents."""

import re
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache

# Accents, Hebrew points, Arabic vowel signs and tatweel, the nukta, and invisible joiners. The
# vowel signs of Indian scripts and Thai are no accents: they make another word.
_ACCENT = (
    "[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7"
    "\u0640\u064b-\u065f\u0670\u093c\u00ad\u200b-\u200f]"
)
_TYPED_AS = str.maketrans(
    dict(zip("ıɛɔəŋðħ’‘ʼʻ–—ىیکة", "ieoendh''''--ييكه", strict=True)) | {"æ": "ae", "œ": "oe"}
)
_WITH_STROKE_OR_HOOK = re.compile("LATIN SMALL LETTER ([A-Z]) WITH ")
_LETTER_OR_PAIR = re.compile("ss|ae|oe|եւ|\u0e4d\u0e32|\u0ecd\u0eb2|.", re.DOTALL)
"""ß, æ, œ, և and the Thai and Lao vowel am each stand for two letters."""
_END_OF_ALPHABETS = 0x1F000


def plain_reference(reference: str) -> str:
    """Normalise a reference, so that it matches whatever its case and spacing."""
    return " ".join(reference.casefold().split())


def folded(text: str) -> str:
    """Remove case and accents: `École` becomes `ecole`, and `Straße` becomes `strasse`."""
    if text.isascii():
        return text.lower()
    apart = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold())
    letters = map(_bare, re.sub(_ACCENT, "", apart).translate(_TYPED_AS))
    return unicodedata.normalize("NFC", "".join(letters))


@lru_cache(4096)
def _bare(letter: str) -> str:
    """Return the base of a letter such as ø, ł or ɗ, found from its Unicode name."""
    found = _WITH_STROKE_OR_HOOK.match(unicodedata.name(letter, ""))
    return found[1].lower() if found else letter


@cache
def _spellings() -> dict[str, str]:
    """The characters that fold to each letter, or to each pair of letters."""
    found: dict[str, str] = defaultdict(str)
    for letter in map(chr, range(_END_OF_ALPHABETS)):
        changes = unicodedata.decomposition(letter) or unicodedata.category(letter) in ("Lu", "Ll")
        if changes or ord(letter) in _TYPED_AS:
            found[folded(letter)] += letter
    return dict(found)


def pattern(sought: str) -> str:
    """A regular expression for every spelling of a text. Python and PostgreSQL read it alike."""
    parts = []
    for letters in _LETTER_OR_PAIR.findall(folded(sought)):
        apart = "".join(_one_of(letter + _spellings().get(letter, "")) for letter in letters)
        parts.append(f"(?:{apart}|{_one_of(_spellings()[letters])})" if letters[1:] else apart)
    # Signs such as № fold to several letters, and are found as they are typed.
    return f"{''.join(parts)}|{re.escape(sought)}"


def _one_of(letters: str) -> str:
    return f"[{re.escape(letters)}]{_ACCENT}*"
