"""Replacing a site's monthly mean wind speeds with those of a wind file."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from common.engine.messages import InputError, Message, Problem, gettext_noop
from common.engine.validation import validate
from economics.engine.description import SiteDescription
from sizing.engine.analysis.directions import rose_percent
from sizing.engine.analysis.statistics import rose
from sizing.engine.description import WindPump
from sizing.engine.record import WindData
from sizing.engine.site_wind import LEAST_DAYS_IN_MONTH, is_year_only, scaled_wind_table, wind_table

_NO_HEIGHT = gettext_noop(
    "The wind file states no measurement height, so a height of %(height_m)s is assumed. Use "
    "--measured-height to set another height."
)
_SCALED = gettext_noop(
    "The wind file describes only the year as a whole, so the site's monthly means were scaled to "
    "match it."
)
_LACKING = gettext_noop(
    "Water is needed in %(months)s, but for that period the wind file has less than "
    "%(least_days)s of readings, or only calms. The wind file replaces all of the site's monthly "
    "means."
)


def site_on_wind_file(tables: dict[str, Any], data: WindData) -> tuple[SiteDescription, WindData]:
    """Return the site with the file's monthly means, and the wind with notes on assumptions."""
    tables = _with_wind(tables, data)
    try:
        site = validate(SiteDescription, tables)
    except InputError as error:
        raise InputError(*map(_blaming_the_file, error.problems)) from None
    return site, replace(data, notes=(*data.notes, *_assumed(site, data)))


def _assumed(site: SiteDescription, data: WindData) -> Iterator[Message]:
    if data.lowest().height_m is None:
        yield Message("no-height", _NO_HEIGHT, {"height_m": site.wind.measured_height_m})
    if is_year_only(data):
        yield Message("means-scaled", _SCALED)


def _with_wind(tables: dict[str, Any], data: WindData) -> dict[str, Any]:
    wind, pump = tables.get("wind", {}), tables.get("wind_pump", {})
    if not isinstance(wind, dict) or not isinstance(pump, dict):
        return tables
    hub = {key: pump[key] for key in pump.keys() & {"hub_height_m"}}
    hub_height_m = validate(WindPump, hub).hub_height_m
    if is_year_only(data):
        own = validate(SiteDescription, tables).wind
        replaced = scaled_wind_table(data, hub_height_m, own.monthly_mean_m_s)
        # The pump's terrain defaults to the station's, and mustn't change to an atlas's class.
        replaced["site_roughness_m"] = own.roughness_m
    else:
        replaced = wind_table(data, hub_height_m)
    tables = _with_rose(tables, data, hub_height_m)
    origin = {"record_sha256": None, "modelled": data.measured is False}
    return tables | {"wind": wind | origin | replaced}


def _with_rose(tables: dict[str, Any], data: WindData, hub_height_m: float) -> dict[str, Any]:
    """Add the wind file's directions to the tables, if the site has obstacles that need them."""
    siting = tables.get("siting")
    if not isinstance(siting, dict) or not siting.get("obstacle"):
        return tables
    nearest_first = sorted(data.channels, key=lambda c: abs((c.height_m or 0) - hub_height_m))
    shares = rose_percent(next(filter(None, map(rose, nearest_first)), None))
    return tables | {"siting": siting | {"rose_percent": shares}} if shares else tables


def _blaming_the_file(problem: Problem) -> Problem:
    """Attribute a problem with the monthly means to the wind file, which replaced the site's."""
    if not problem.paths or not problem.paths[0].startswith("wind.monthly_mean_m_s"):
        return problem
    message = problem.message
    if message.code == "no-wind":
        values = message.values | {"least_days": LEAST_DAYS_IN_MONTH}
        return Problem(Message(message.code, _LACKING, values), ("--wind",))
    return Problem(message, ("--wind, monthly means",))
