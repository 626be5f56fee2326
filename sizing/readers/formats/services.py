"""Weather services' own downloads: DWD, KNMI, INMET and Meteostat."""

import re
from dataclasses import replace

from sizing.engine.record import STAMP_AT_END, WindData
from sizing.readers.assemble import About, place
from sizing.readers.cells import fold
from sizing.readers.document import Document
from sizing.readers.headings import Heading, Role, heading, meaning
from sizing.readers.series import Conventions, read_series
from sizing.readers.table import table_at, table_with

_OBSERVED = {"measured": True, "utc_offset_hours": 0.0}

_DWD = {
    "stations_id": "station",
    "mess_datum": "time",
    **dict.fromkeys(("f", "ff", "ff_10", "fm"), "speed (m/s)"),
    **dict.fromkeys(("fx", "fx_10", "fx_911", "fnx_10", "fmx_10"), "gust"),
    **dict.fromkeys(("d", "dd", "dd_10"), "direction"),
    "tmk": "temperature (C)",
}
_KNMI_DAILY = {"fg": "speed (0.1 m/s)", "ddvec": "direction", "tg": "temperature (0.1 C)"}
_KNMI_HOURLY = {"hh": "hour", "h": "hour", "dd": "direction", "t": "temperature (0.1 C)"}
_KNMI = {
    "stn": "station",
    "yyyymmdd": "date",
    "q": "global radiation (J/cm2)",
    **dict.fromkeys(("fx", "fxx", "fhx", "fhn"), "gust"),
}
_KNMI_STATION = re.compile(r"# *(\d+):? +(-?[\d.]+) +(-?[\d.]+) +(-?[\d.]+) +(.*)")
_INMET_HEADINGS = re.compile(r"vento, velocidade|hora \(utc\).{0,500}vel\. vento \(m/s\)")
_METEOSTAT = {
    **{name: name for name in ("time", "date", "year", "month", "day", "hour", "station")},
    "wspd": "speed (km/h)",
    "wdir": "direction",
    "temp": "temperature (C)",
    "tavg": "temperature (C)",
}


def read_dwd(document: Document) -> WindData | None:
    """Read a ten-minute, hourly or daily product of the German weather service, DWD."""
    table = table_with(document, "stations_id", "mess_datum")
    if table is None:
        return None
    return read_series(table, table.described(_DWD, -999), _OBSERVED | {"format": "DWD"})


def read_knmi(document: Document) -> WindData | None:
    table = table_with(document, "stn", "yyyymmdd")
    if table is None:
        return None
    hourly = table.index("hh") is not None or table.index("h") is not None
    # FH is the mean of the hour, and FF that of its last ten minutes.
    speed = {"ff" if table.index("fh") is None else "fh": "speed (0.1 m/s)"}
    headings = [
        replace(found, missing=(0,)) if found.role is Role.DIRECTION else found
        for found in table.described(_KNMI | (_KNMI_HOURLY | speed if hourly else _KNMI_DAILY))
    ]
    places = {
        found[1]: place(found[3], found[2], found[4]) | {"station": found[5].strip(" ,;")}
        for line in document.head[: table.start]
        if (found := _KNMI_STATION.match(line))
    }
    conventions = Conventions(shift_s=-3600 if hourly else 0, places=places)
    return read_series(table, headings, _OBSERVED | {"format": "KNMI"}, conventions)


def read_inmet(document: Document) -> WindData | None:
    """Read a file of Brazil's weather service, INMET.

    The yearly archives in both layouts, BDMEP's exports, and the portal's station table.
    """
    lines = (i for i, text in enumerate(document.folded[:30]) if _INMET_HEADINGS.search(text))
    if (line := next(lines, None)) is None:
        return None
    table = table_at(document, line)
    about = _inmet_station(document, line) | _OBSERVED
    about |= {"format": "INMET", "stamp_position": STAMP_AT_END}
    headings = [_inmet_heading(name) for name in table.names]
    return read_series(table, headings, about, Conventions(date_order="dmy"))


def _inmet_station(document: Document, stop: int) -> About:
    stated = {}
    for line in document.head[:stop]:
        name, value = [*re.split(r"[:;\t]+", line.replace('"', "")), ""][:2]
        stated[fold(name)[:4]] = value.strip(" ,")
    position = place(*(stated.get(name, "") for name in ("lati", "long", "alti")))
    return position | {"station": stated.get("esta", stated.get("nome", ""))}


def _inmet_heading(label: str) -> Heading:
    name = fold(label)
    if name.startswith("hora"):
        return Heading(label, Role.HOUR)
    if re.match(r"temperatura (do ar|media)|temp\. ins", name):
        return meaning(label, "temperature (C)", -9999)
    if name.startswith(("radiacao global", "radiacao (kj")):
        return meaning(label, "global radiation (kJ/m2)", -9999)
    if name.startswith("dir. vento"):  # The portal gives its unit as m/s.
        return meaning(label, "direction", -9999)
    found = heading(label)
    wanted = name.startswith(("data", "vento", "vel. vento"))
    return replace(found, missing=(-9999,)) if wanted else Heading(label, Role.OTHER)


def read_meteostat(document: Document) -> WindData | None:
    table = table_with(document, "wspd", "wpgt") or table_with(document, "wspd", "wspd_source")
    if table is None:
        return None
    return read_series(table, table.described(_METEOSTAT), {"format": "Meteostat"})
