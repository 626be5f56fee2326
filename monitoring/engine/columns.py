"""The columns of a sheet of readings. The heading of a measurement must name its unit."""

from dataclasses import dataclass
from fractions import Fraction

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.named_units import NamedUnit, named, size_in
from common.spreadsheets import Column, read_headings
from common.spreadsheets.reading import plain_name
from monitoring.engine.description import NEW_ENGINE_METERS, NEW_METERS, ROLLED_OVER, Built

MEASURES = {
    "wind_run_km": (),
    "pumped_m3": ("volume pumped", "water pumped", "water meter at the pump", "meter at the pump"),
    "used_m3": ("volume used", "water used", "water meter after the tank", "meter after the tank"),
    "water_level_m": ("suction head",),
    "discharge_head_m": (),
    **dict.fromkeys(NEW_METERS, ()),
    "fuel_l": ("fuel put in", "fuel added", "fuel used", "diesel", "petrol", "kerosene"),
}
"""Each reading that has a unit, with its other names."""
_UNITS = {"km": ("km", "mi"), "m3": ("m3", "l", "gal", "ft3"), "m": ("m", "ft"), "l": ("l", "gal")}


@dataclass(frozen=True)
class Heading:
    """A recognised heading: the measurement that it names, and its unit."""

    key: str
    unit: NamedUnit
    text: str
    size: Fraction

    @classmethod
    def of(cls, key: str, unit: NamedUnit) -> "Heading":
        stem, _, stored = key.rpartition("_")
        return cls(key, unit, f"{stem}_{unit.code}", size_in(unit, named(stored)))


def _choices(key: str) -> list[Heading]:
    return [Heading.of(key, named(code)) for code in _UNITS[key.rpartition("_")[2]]]


def names_for(key: str) -> list[str]:
    return [heading.text for heading in _choices(key)] if key in MEASURES else [key]


_STEMS = {
    plain_name(stem): key
    for key, others in MEASURES.items()
    for stem in (key.rpartition("_")[0], *others)
}
_HEADINGS = {
    f"{stem}{link}{spelling}": heading
    for stem, key in _STEMS.items()
    for heading in _choices(key)
    for spelling in heading.unit.spellings
    for link in ("", "in")
}


def _measure(key: str) -> Column:
    return Column(key, "number", aliases=[n for n, found in _HEADINGS.items() if found.key == key])


COLUMNS = (
    Column("date", required=True, aliases=("date and time", "datetime", "day", "at")),
    Column("time", aliases=("hour", "time, with seconds")),
    *map(_measure, ("wind_run_km", "pumped_m3", "used_m3")),
    Column("rotor_turns", "number", aliases=("rotor rotations", "rotor's turn counter")),
    *map(_measure, ("water_level_m", "discharge_head_m")),
    Column("short_test", "flag"),
    Column("rolled_over", "flag"),
    *map(_measure, NEW_METERS),
    Column("note"),
    Column(
        "running_hours",
        "number",
        aliases=("hour meter", "hour meter h", "engine hours", "running hours h"),
    ),
    Column(
        "electricity_kwh", "number", aliases=("electricity meter", "electricity meter kwh", "kwh")
    ),
    _measure("fuel_l"),
    *(Column(key, "number") for key in NEW_ENGINE_METERS),
    *(Column(key, "flag") for key in ROLLED_OVER.values()),
)
_OTHER_NAMES = {plain_name(key) for key in ROLLED_OVER.values()}
OTHER_NOTES = tuple(map(Column, ("notes", "remarks", "comment", "comments")))
"""A sheet may have several, which are joined."""


def columns_of(built: Built) -> list[Column]:
    """Return the columns that apply to an installation."""
    return [column for column in COLUMNS if built.has(column.key)]


def headings_of(content: bytes) -> dict[str, Heading]:
    """Return the file's measurement headings. Raises InputError for a missing or unknown unit."""
    texts = [text for text, _cell in read_headings(content, COLUMNS, limits.LOGBOOK_SHEET_BYTES)]
    found = {h.key: h for text in texts if (h := _HEADINGS.get(plain_name(text)))}
    for text in texts:
        for stem, key in _STEMS.items():
            if key not in found and _is_about(plain_name(text), stem, key):
                message = gettext_noop(
                    "The heading “%(typed)s” needs a known unit. Use one of these headings: "
                    "%(names)s."
                )
                raise refusal("no-unit", message, typed=text[:40], names=", ".join(names_for(key)))
    return found


def _is_about(heading: str, stem: str, key: str) -> bool:
    """Return whether an unrecognised heading names this measurement with an unknown unit."""
    if heading in _OTHER_NAMES:
        return False
    # A sheet may well have the fuel's cost, or its price, beside its amount.
    return heading == stem if key == "fuel_l" else heading.startswith(stem)
