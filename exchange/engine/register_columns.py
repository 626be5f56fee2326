"""The headings of the registers and survey tools whose exports can be imported unchanged."""

import re
from collections.abc import Iterator, Sequence

from exchange.engine.sheet_units import words_of
from exchange.engine.water_points import condition_of

WPDX_PLACE = "wpdx_place"
REGION, REPORTED_TECHNOLOGY, PROVIDER = "region", "reported_technology", "provider"
ESTIMATED_PEOPLE = "estimated_people"
"""These fill no field of their own, but stand in for one that a row lacks."""

WPDX = {
    "reference": ("wpdx_id", "row_id"),
    "latitude_deg": ("lat_deg",),
    "longitude_deg": ("lon_deg",),
    "country": ("clean_country_name", "country_name"),
    REGION: ("clean_adm1", "adm1"),
    "district": ("clean_adm2", "adm2"),
    WPDX_PLACE: ("clean_adm3", "adm3"),
    "water_source": ("water_source_clean", "water_source"),
    "present_technology": ("water_tech_clean", "water_tech"),
    REPORTED_TECHNOLOGY: ("water_tech",),
    # The first is what the visitor saw. The second is WPdx's reading of a free text.
    "works": ("status_id", "status_clean"),
    "seen_on": ("report_date",),
    # From a map of population: its share of those within 1 km, or else all of them.
    ESTIMATED_PEOPLE: (
        *("assigned_population", "water_point_population"),
        *("local_population", "local_population_1km"),
    ),
    PROVIDER: ("source",),
}
"""For each field, its headings in WPdx+, WPdx Basic and HDX's copies, the best first."""
_KOBO = {"reference": ("_id",), "seen_on": ("today", "start", "_submission_time")}
_KOBO_POINT = re.compile(r"(?:.*/)?_.+_(latitude|longitude|altitude)", re.I)
_KOBO_OWN = {"_id", "_status", "_index"}
"""These tell of the form that was sent in, and not of the point."""
_MWATER = {"water_source": ("type",), "seen_on": ("submitted_on", "date_added")}


def _key(heading: str) -> str:
    return "".join(words_of(heading))


def is_wpdx(headings: Sequence[str]) -> bool:
    names = set(map(_key, headings))
    return {"latdeg", "londeg"} <= names and bool(names & {"wpdxid", "statusid"})


def usual_day_first(headings: Sequence[str], first_cells: Sequence[str]) -> bool | None:
    """Return False if a WPdx file's dates have the month first as published, and otherwise None.

    WPdx writes `01/05/2008 12:00:00 AM` for 5 January. A spreadsheet may have rewritten that.
    """
    as_published = any(re.match(r"\d\d/\d\d/\d{4} [\d:]+ [AP]M", cell) for cell in first_cells)
    return False if as_published and is_wpdx(headings) else None


def _add(matched: dict[int, str], headings: Sequence[str], known: dict[str, Sequence[str]]) -> None:
    """Match each field that has no column yet to the best unused one of its headings."""
    names = list(map(_key, headings))
    for field, sources in known.items():
        places = (names.index(name) for name in map(_key, sources) if name in names)
        place = next((place for place in places if place not in matched), None)
        if place is not None and field not in matched.values():
            matched[place] = field


def match_wpdx(headings: Sequence[str]) -> dict[int, str]:
    matched: dict[int, str] = {}
    _add(matched, headings, dict(WPDX))
    return matched


def questions_of(headings: Sequence[str]) -> Iterator[str]:
    """Yield the headings without KoboToolbox's group prefixes, and "" for its own columns."""
    from_kobo = {"_uuid", "_submission_time"} & set(map(str.lower, headings))
    for heading in headings:
        if heading.lower() in _KOBO_OWN:
            yield ""
        elif point := _KOBO_POINT.fullmatch(heading):
            yield point[1]
        else:
            grouped = from_kobo and re.fullmatch(r"\w+(/\w+)+", heading)
            yield heading.rpartition("/")[2] if grouped else heading


def question_with_unit(heading: str) -> str:
    """Return a heading with the unit that its tool implies, such as metres for a GPS altitude."""
    point = _KOBO_POINT.fullmatch(heading)
    if (point and point[1].lower() == "altitude") or _key(heading) == "locationaltitude":
        return "altitude m"
    return heading.rpartition("/")[2] if re.fullmatch(r"\w+(/\w\w+)+", heading) else heading


def add_survey_columns(
    matched: dict[int, str], headings: Sequence[str], first_cells: Sequence[str]
) -> None:
    """Complete `matched` with the headings that mean something only in one tool's exports."""
    for place, cell in enumerate(first_cells):
        if matched.get(place) == "status" and condition_of(cell) is not None:
            del matched[place]
            _add(matched, headings, {"works": (headings[place],)})
    _add(matched, headings, {"seen_on": [tag for tag in headings if tag.startswith("#date")]})
    if "_id" in map(str.lower, headings):
        _add(matched, headings, dict(_KOBO))
    if {"uniqueid", "locationlatitude"} <= set(map(_key, headings)):
        _add(matched, headings, dict(_MWATER))
