"""The portfolio as CSV and GeoJSON: each site with the headline of its chosen scenario."""

import json
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from common.spreadsheets import write_csv
from common.text import quantities
from common.text.preferences import current_system
from exchange.engine.assumed_cells import ASSUMED, as_cell
from exchange.engine.sheet_units import unit_in
from exchange.engine.site_columns import FIELDS
from exchange.portfolio.totals import PEOPLE_SERVED, RESULT
from projects.engine.place import REGISTER_FACTS
from projects.models import Site
from projects.models.results import system_in

GEOJSON_TYPE = "application/geo+json"
_PLACE = ("reference", "name", "status", "latitude_deg", "longitude_deg", "altitude_m")
_RESULT = {
    "cheapest_pump": "cheapest",
    "technology": "technology",
    "screening_only": "screening_only",
    "currency": "currency",
    "price_year": "price_year",
    "cost_per_m3": "unit_cost",
    "extra_for_wind_percent": "wind_extra_percent",
    "annual_cost": "annual_cost",
    "investment": "investment",
    "required_m3_per_year": "required_m3",
    "water_m3_per_year": "water_m3",
    "people_served": "people_served",
    "fuel_saved_l_per_year": "fuel_saved_l",
    "designed_rotor_m": "rotor_diameter_m",
    "answer_pending": "pending",
}
"""No heading here is one that an import reads, so an export can be edited and imported again."""
_SYSTEM = {
    "designed_technologies": "technologies",
    "designed_mills": "mills",
    "designed_array_wp": "peak_wp",
    "designed_power_kw": "rated_kw",
    "designed_hand_or_animal_pumps": "muscle_pumps",
    "designed_storage_m3": "tank_m3",
    "designed_shortfall_percent": "unmet_percent",
}
HEADINGS = (*_PLACE, *_RESULT, *_SYSTEM, *REGISTER_FACTS, ASSUMED)
_US_HEADINGS = {
    "cost_per_m3": "cost_per_1000_gal",
    "required_m3_per_year": "required_gal_per_year",
    "water_m3_per_year": "water_gal_per_year",
    "fuel_saved_l_per_year": "fuel_saved_gal_per_year",
    "designed_rotor_m": "designed_rotor_ft",
    "designed_storage_m3": "designed_storage_gal",
}


def rows_of(sites: QuerySet[Site]) -> Iterator[dict[str, Any]]:
    figures = (PEOPLE_SERVED if f == "people_served" else RESULT + f for f in _RESULT.values())
    stored = f"{RESULT}estimate", "chosen__siteassumed__marks"
    for *values, estimate, marks in sites.values_list(*REGISTER_FACTS, *_PLACE, *figures, *stored):
        assumed = as_cell({key: mark["value"] for key, mark in (marks or {}).items()})
        facts = [str(fact) if fact else None for fact in values[: len(REGISTER_FACTS)]]
        values += map(system_in(estimate).get, _SYSTEM.values())
        yield dict(zip(HEADINGS, [*values[len(REGISTER_FACTS) :], *facts, assumed], strict=True))


def as_csv(sites: QuerySet[Site]) -> bytes:
    return write_csv(table_of(sites))


def table_of(sites: QuerySet[Site]) -> list[Iterable[Any]]:
    """Return the headings and a row for each site, in the reader's units."""
    rows = rows_of(sites)
    if current_system() == "metric":
        return [HEADINGS, *(row.values() for row in rows)]
    names = _US_HEADINGS | {"altitude_m": FIELDS["altitude_m"].heading_in("us")}
    return [[names.get(h, h) for h in HEADINGS], *map(_in_us_units, rows)]


def _in_us_units(row: dict[str, Any]) -> Iterable[Any]:
    for heading in _US_HEADINGS:
        if row[heading] is not None:
            name = heading.replace("_l_per_year", "_l")
            row[heading] = float(f"{quantities.shown(name, row[heading]):.12g}")
    if row["altitude_m"] is not None and (feet := unit_in("altitude_m", "us")):
        row["altitude_m"] = feet.from_metric(row["altitude_m"])
    return row.values()


def as_geojson(sites: QuerySet[Site]) -> bytes:
    """Return the sites as GeoJSON, always in metric units.

    By RFC 7946 the longitude comes first, and a site may have a null geometry.
    """
    features = []
    for row in rows_of(sites):
        point = [row.pop("longitude_deg"), row.pop("latitude_deg")]
        geometry = None if None in point else {"type": "Point", "coordinates": point}
        properties = {k: float(v) if isinstance(v, Decimal) else v for k, v in row.items()}
        features.append({"type": "Feature", "geometry": geometry, "properties": properties})
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False).encode()
