"""Units and heights as headings spell them. Every function takes folded text."""

import re

METRES_PER_FOOT = 0.3048

_PER = r"[ -]?(?:/|per|p)[ -]?"
_HOUR = r"h(?:r|our|ora)?"
_SECOND = r"s(?:ec|eg|econd)?"
_METRE = r"m(?:eters?|etres?)?"
_KILOMETRE = r"(?:km|kilomet(?:er|re)s?)"
_INVERSE = r"(?:\^|\*\*)?-1"
_SPEEDS = {
    "0.1m/s": rf"(?:0[.,]1|1/10|tenths?(?: of)?(?: an?)?) ?{_METRE}{_PER}{_SECOND}",
    "cm/s": rf"cm{_PER}{_SECOND}",
    "km/day": rf"{_KILOMETRE}(?:{_PER}(?:d|day|dia|jour)|[ .]?d(?:ay)?{_INVERSE}| day)",
    "km/h": rf"{_KILOMETRE}(?:{_PER}{_HOUR}|[ .]?{_HOUR}(?:{_INVERSE})?)|kph|км/ч",
    "mph": rf"mph|mp/h|mi(?:les?)?{_PER}{_HOUR}",
    "ft/s": rf"(?:ft|feet|f){_PER}{_SECOND}",
    "knots": r"kn|kts?|knots?|knoten|knopen|nudos|n(?:oe|œ)uds",
    "m/s": rf"{_METRE}{_PER}{_SECOND}|m[ .·]?s{_INVERSE}|(?<![0-9])(?<![0-9] )m ?s|м/с",
}
_SPEED_PATTERNS = {
    unit: re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z])") for unit, pattern in _SPEEDS.items()
}
_HEIGHT = re.compile(
    r"(?<![\d.])(\d{1,4}(?:[.,]\d{1,3})?)[ -]?"
    r"(ft|feet|cm|met(?:er|re|ro)s?|м|m(?=[nsew]{0,3}\b))(?![/^]|m)"
)
_ZONE = re.compile(
    r"(?<![a-z])(?:utc|gmt)(?: ?(?P<sign>[+-]) ?(?P<hours>\d\d?)"
    r"(?:[:.]?(?P<minutes>00|30|45)|[.,](?P<fraction>0|5|75))?(?![\d.:])"
    r"|(?= (?:time|date|hour))|(?! ?[-+a-z]))"
)

JOULES = {"mj": 1e6, "kj": 1e3, "j": 1.0, "kwh": 3.6e6, "wh": 3600.0}


def speed_unit(text: str) -> tuple[str | None, str]:
    """Return the unit of speed in a heading, and the heading without it."""
    for unit, pattern in _SPEED_PATTERNS.items():
        if pattern.search(text):
            return unit, pattern.sub(" ", text)
    return None, text


def height_m(text: str) -> float | None:
    found = _HEIGHT.search(text)
    if not found:
        return None
    scale = {"ft": METRES_PER_FOOT, "feet": METRES_PER_FOOT, "cm": 0.01}.get(found[2], 1)
    height = round(float(found[1].replace(",", ".")) * scale, 4)
    return height if 0 < height <= 1000 else None


def utc_offset_hours(text: str) -> float | None:
    """The zone in a heading such as `Time (UTC)` or `Date Time, GMT+03:00`."""
    found = _ZONE.search(text)
    if not found:
        return None
    hours = int(found["hours"] or 0) + int(found["minutes"] or 0) / 60
    hours += float(f"0.{found['fraction'] or 0}")
    hours = -hours if found["sign"] == "-" else hours
    return hours if -12 <= hours <= 14 else None


def temperature_unit(text: str) -> str | None:
    """Return the unit of temperature in a heading: C, F, K or 0.1C."""
    found = re.search(r"(?<![a-z])(?:deg(?:rees?)? ?)?([cfk])(?:elsius|ahrenheit|elvin)?\b", text)
    return ("0.1" if "0.1" in text else "") + found[1].upper() if found else None


def irradiance_unit(text: str) -> tuple[float, int | None] | None:
    """Return a heading's unit of radiation as joules per m², and the seconds it covers.

    None for the seconds means one time step.
    """
    text = text.replace("kw-hr", "kwh").replace("w-hr", "wh")
    found = re.search(r"(?<![a-z])(mj|kj|j|kwh|wh|kw|w)[ /]{1,3}(cm|m|sq ?m|hr)(?![a-z])", text)
    if not found:
        return None
    if found[1] in ("w", "kw"):
        return (1000.0 if found[1] == "kw" else 1.0), 1
    joules = JOULES[found[1]] * (1e4 if found[2] == "cm" else 1)
    rest = text[found.start(2) :]
    if re.search(r"\b(d|day|dia)\b", rest):
        return joules, 86_400
    return joules, 3600 if re.search(r"\b(h|hr|hour)\b", rest) else None
