"""Masts and their software: Campbell TOA5, NRG and Windographer."""

import re
from dataclasses import replace

from common.engine.messages import gettext_noop
from sizing.engine.record import STAMP_AT_END, WindData
from sizing.readers import units
from sizing.readers.assemble import About, place, utc_offset
from sizing.readers.cells import at, fold, number
from sizing.readers.document import Document
from sizing.readers.headings import Heading, Role, heading
from sizing.readers.series import read_series
from sizing.readers.table import WindTable, table_at

Settings = dict[str, str]

_NRG_MARK = r"(nrg |symphonie|^\W*sdr\b|dr version|logger information|logger model number)"
_STAMP = re.compile(r'"?(date ?(/|&|and) ?time|time ?stamp)( stamp)?( ?[(\[].*[)\]])?"?[,; ]')


def read_toa5(document: Document) -> WindData | None:
    """Read a Campbell TOA5 file.

    Four lines of headings: the logger, names, units and how each value was processed.
    """
    top = document.first
    logger = document.cells(top)
    if at(logger, 0).upper() != "TOA5":
        return None
    table = table_at(document, top + 1)
    unit_row, processing = table.row(top + 2), table.row(top + 3)
    table.start = top + 4
    headings = [
        _toa5_heading(name, at(unit_row, i), fold(at(processing, i)))
        for i, name in enumerate(table.names)
    ]
    samples = [i for i in range(len(headings)) if fold(at(processing, i)) == "smp"]
    averaged = {
        h.height_m for i, h in enumerate(headings) if h.role is Role.SPEED and i not in samples
    }
    for i in samples:
        if headings[i].role is Role.SPEED and headings[i].height_m in averaged:
            headings[i] = replace(headings[i], role=Role.OTHER)
    about = {"format": "Campbell TOA5", "station": at(logger, 1), "measured": True}
    return read_series(table, headings, about | {"stamp_position": STAMP_AT_END})


def _toa5_heading(name: str, unit: str, processing: str) -> Heading:
    found = replace(heading(f"{name} ({unit})"), label=name)
    if stated := units.speed_unit(fold(unit))[0]:
        found = replace(found, unit=stated)
    if processing in ("max", "min", "std", "tmx", "tmn", "smm"):
        return replace(found, role=Role.NOT_MEAN if found.role is Role.SPEED else Role.OTHER)
    # An unnamed wind vector is the mean speed, then the direction and its deviation.
    if part := re.search(r"wvc\((\d)\)", name.lower()):
        roles = {"1": Role.SPEED, "2": Role.DIRECTION}
        return replace(found, role=roles.get(part[1], Role.OTHER))
    return found


def _stamped_table(document: Document) -> WindTable | None:
    lines = (i for i, text in enumerate(document.folded) if _STAMP.match(text))
    return next((t for i in lines if len((t := table_at(document, i)).names) > 1), None)


def read_nrg(document: Document) -> WindData | None:
    """Read a text export of SymphoniePRO, Symphonie Data Retriever or the Wind Explorer."""
    if not document.search(_NRG_MARK, 8) or (table := _stamped_table(document)) is None:
        return None
    if "windographer" in document.folded[document.first]:
        return None
    site, sensors = _nrg_settings(table)
    if not sensors:
        return None
    in_feet = fold(site.get("units", site.get("site units", ""))) in ("english", "imperial")
    in_feet |= any(fold(sensor.get("units", "")) == "mph" for sensor in sensors.values())
    headings = [_nrg_heading(document, name, sensors, in_feet) for name in table.names]
    about = _nrg_place(document, site, in_feet) | {"format": "NRG", "measured": True}
    return read_series(table, headings, about)


def _nrg_settings(table: WindTable) -> tuple[Settings, dict[int, Settings]]:
    site: Settings = {}
    sensors: dict[int, Settings] = {}
    current = site
    for line in range(table.start - 1):
        row = table.row(line)
        name, value = fold(at(row, 0)).rstrip(":"), at(row, 1)
        if found := re.fullmatch(r"\[?channel ?#? ?(\d{1,3})\]? ?", f"{name} {value}"):
            current = sensors.setdefault(int(found[1]), {})
        else:
            current.setdefault(name, value)
    return site, sensors


def _nrg_heading(
    document: Document, name: str, sensors: dict[int, Settings], in_feet: bool
) -> Heading:
    found = heading(name)
    if named := re.match(r"(?i)ch(\d{1,3})_", name):
        if found.role is not Role.UNKNOWN or "_avg" not in name.lower():
            return found
        # Thermometers and pyranometers are both just "Analog" in a heading.
        return replace(heading(_measures(sensors.get(int(named[1]), {}))), label=name)
    if numbered := re.fullmatch(r"ch(\d{1,3}) ?(avg|sd|max|min)", fold(name)):
        sensor = sensors.get(int(numbered[1]), {})
        found = replace(heading(f"{_measures(sensor)} {numbered[2]}"), label=name)
    else:
        kinds = (s for s in sensors.values() if heading(_measures(s)).role is found.role)
        sensor = next(kinds, {})
        found = replace(found, unit=found.unit or heading(_measures(sensor)).unit)
    height = fold(sensor.get("height", ""))
    if found.role in (Role.SPEED, Role.DIRECTION) and number(height):
        height += " ft" if in_feet else " m"
        if in_feet:
            document.note(
                "wind-feet",
                gettext_noop(
                    "The heights are read as feet, because the logger is set to US units."
                ),
            )
    return replace(found, height_m=units.height_m(height) or found.height_m)


def _measures(sensor: Settings) -> str:
    """Name what a sensor measures by its unit, since its description may mislead."""
    unit, description = fold(sensor.get("units", "")), fold(sensor.get("description", ""))
    if units.speed_unit(unit)[0]:
        return f"speed ({unit})"
    if "vane" in description or unit in ("deg", "degrees"):
        return "direction"
    if "temp" in description:
        return f"temperature ({unit})"
    return f"GHI ({unit})" if units.irradiance_unit(unit) else "status"


def _in_metres(elevation: str, in_feet: bool = False) -> str:
    """Convert an elevation to metres. `in_feet` applies to one that has no unit."""
    in_feet = "f" in elevation or (in_feet and "m" not in elevation)
    altitude = number(elevation.rstrip("mfet "))
    if altitude is not None and in_feet:
        altitude = round(altitude * units.METRES_PER_FOOT, 1)
    return str(altitude)


def _nrg_place(document: Document, site: Settings, in_feet: bool) -> About:
    elevation = fold(site.get("site elevation", site.get("elevation", "")))
    altitude = _in_metres(elevation, in_feet)
    about = place(site.get("latitude", ""), site.get("longitude", ""), altitude)
    if "read by" in site and about.get("longitude_deg", 0) > 0 and number(site["longitude"]):
        del about["longitude_deg"]
        document.note(
            "wind-unsigned-longitude",
            gettext_noop(
                "The longitude is ignored, because this logger does not distinguish east from west."
            ),
        )
    zone = re.fullmatch(r"utc([+-])(\d\d?):?(\d\d)?", fold(site.get("time zone", "")))
    if zone:
        offset = utc_offset(f"{zone[1]}{int(zone[2]) + int(zone[3] or 0) / 60}")
    else:
        # Zero is also what a logger says when nobody set its zone.
        offset = utc_offset(site.get("time offset (hrs)", site.get("time zone", ""))) or None
    name = site.get("site description", site.get("site desc", ""))
    return about | {"station": name, "utc_offset_hours": offset}


def read_windographer(document: Document) -> WindData | None:
    """Read a Windographer export.

    Older exports don't name the program, but have its line on the calm threshold.
    """
    marked = document.search(r"(by windographer|^calm threshold = )", 20)
    if not marked or not (table := _stamped_table(document)):
        return None

    def stated(name: str) -> str:
        return document.search(rf"^{name} = ([^\t;]*?)[,; ]*$", table.start)

    # The calm threshold is written in the unit of the data set's speeds.
    unit = units.speed_unit(stated("calm threshold"))[0]
    headings = table.headings()
    for i, found in enumerate(headings):
        if found.role is Role.SPEED and found.unit is None:
            headings[i] = replace(found, unit=unit, by_convention=True)
        elif found.role is Role.TEMPERATURE and found.unit is None and unit == "m/s":
            headings[i] = replace(found, unit="C")
    about = place(stated("latitude"), stated("longitude"), _in_metres(stated("elevation")))
    return read_series(table, headings, about | {"format": "Windographer"})
