"""NASA POWER: hourly, daily, monthly and climatology, for a point or a region."""

import re
from dataclasses import replace

from common.engine.messages import gettext_noop
from sizing.engine.record import WindData
from sizing.engine.sun import zone_of_longitude
from sizing.readers import units
from sizing.readers.assemble import place
from sizing.readers.cells import fold, number
from sizing.readers.document import Document
from sizing.readers.headings import TIME_ROLES, Heading, Role, heading
from sizing.readers.months import month_columns, read_months_across
from sizing.readers.series import read_series
from sizing.readers.table import WindTable, table_at

_NUMBER = r"\s*(-?\d+(?:\.\d+)?)"
_GAPS = (-999.0, -99.0)


def read(document: Document) -> WindData | None:
    table = _table(document)
    if table is None:
        return None
    header = document.folded[: table.start - 1]

    def stated(pattern: str) -> str:
        return document.search(pattern, len(header))

    about = place(
        stated("latitude" + _NUMBER), stated("longitude" + _NUMBER), stated(f"={_NUMBER} meters")
    ) | {"format": "NASA POWER", "measured": False}
    if stated(r"\b(in utc)\b"):
        about["utc_offset_hours"] = 0.0
    elif stated(r"\b(in lst)\b") and "longitude_deg" in about:
        # POWER's local solar time is the same across each 15° of longitude.
        about["utc_offset_hours"] = float(zone_of_longitude(about["longitude_deg"]))
        if table.index("hr") is not None:
            document.note(
                "wind-solar-time",
                gettext_noop(
                    "The times are local solar time. Their offset from UTC is calculated from the "
                    "longitude."
                ),
            )
    if month_columns(table.names):
        return read_months_across(table, about, lambda name: _parameter(name, header))
    return read_series(table, [_parameter(name, header) for name in table.names], about)


def _table(document: Document) -> WindTable | None:
    """Find the table below the header, or at the top if the header is missing."""
    ends = (i + 1 for i, text in enumerate(document.folded[:400]) if "-end header-" in text)
    if (end := next(ends, None)) is not None:
        return table_at(document, next((i for i, text in document.lines(end) if text.strip()), end))
    table = table_at(document, document.first)
    names = {fold(name) for name in table.names}
    dated = "year" in names and ({"mo", "dy"} <= names or "doy" in names)
    return table if dated and names & {"ws2m", "ws10m", "ws50m"} else None


def _parameter(label: str, header: list[str]) -> Heading:
    name = fold(label)
    described = next((line for line in header if line.lstrip('"').startswith(f"{name} ")), "")
    unit = "".join(re.findall(r"\(([^()]*)\)", described)[-1:])
    if found := re.fullmatch(r"w([sd])(\d{1,3})m|wsc", name):
        height = number(found[2] or "") or None
        if found[1] == "d":
            return Heading(label, Role.DIRECTION, height_m=height, missing=_GAPS)
        stated = units.speed_unit(unit)[0]
        return Heading(
            label, Role.SPEED, stated or "m/s", height, by_convention=not stated, missing=_GAPS
        )
    if re.match(r"ws\d+m_", name):
        return Heading(label, Role.NOT_MEAN)
    if name == "t2m":
        return Heading(label, Role.TEMPERATURE, units.temperature_unit(unit) or "C", missing=_GAPS)
    if name == "allsky_sfc_sw_dwn":
        return Heading(label, Role.IRRADIANCE, energy=units.irradiance_unit(unit), missing=_GAPS)
    plain = heading(label)
    keys = {*TIME_ROLES, Role.LATITUDE, Role.LONGITUDE}
    return plain if plain.role in keys else replace(plain, role=Role.OTHER)
