"""A site with some of its inputs changed, and checked again."""

from typing import Any

from pydantic import BaseModel

from common.engine.moved import forward_moved_names
from common.engine.validation import validate
from economics.engine.description import Money, SiteDescription
from economics.engine.studies.keys import Key, Path

Changes = dict[Path, Any]

_CONSUMPTION = ("fuel_l_per_hour", "m3_per_l", "m3_per_kwh", "overall_efficiency")
_AREAS = ("area_ha", "area_acres", "area_feddans", "area_m2")
_RAINS = ("rain_mm_per_month", "effective_rain_mm_per_month")
_DISPLACES = {
    **dict.fromkeys(_AREAS, _AREAS),
    **dict.fromkeys(_RAINS, _RAINS),
    **dict.fromkeys(_CONSUMPTION, _CONSUMPTION),
    "investment": ("rate", "fixed"),
    "rate": ("investment",),
    "pumping_height_m": ("lift_above_ground_m",),
    "head_loss_percent": ("head_loss_m",),
    "design_wind_speed_m_s": ("stroke_mm",),
    "cylinder_mm": ("design_wind_speed_m_s",),
    "stroke_mm": ("design_wind_speed_m_s",),
    "irradiation_kwh_m2_per_day": ("clearness_index",),
    "clearness_index": ("irradiation_kwh_m2_per_day",),
    "subsidy": ("subsidy_percent",),
    "subsidy_percent": ("subsidy",),
    "output_kwh": ("power_curve",),
    "subsystem_efficiency": ("pump_table", "electric_pump_type"),
    "downtime_days_per_year": ("breakdowns_per_year",),
}
"""A value for one of these keys replaces the site's other way of saying the same."""
_PISTON = {"cylinder_mm", "stroke_mm", "design_wind_speed_m_s"}
_INTEREST = {"real_interest_percent", "nominal_interest_percent"}


def are_alternative_keys(one: Key, other: Key) -> bool:
    """Return whether two keys are alternative ways to enter the same thing."""
    names = {one.name, other.name}
    if len(names) == 1 or names <= _PISTON or one.table != other.table:
        return False
    return names == _INTEREST or other.name in _DISPLACES.get(one.name, ())


def changed(site: SiteDescription, changes: Changes) -> SiteDescription:
    """Return the site with the changes, or raise InputError if that is invalid.

    Tables without changes are not validated again.
    """
    return validate(SiteDescription, _edited(site, changes))


def _edited(part: Any, changes: Changes) -> Any:
    if () in changes:
        return changes[()]
    below: dict[Any, Changes] = {}
    for path, value in changes.items():
        below.setdefault(path[0], {})[path[1:]] = value
    if not isinstance(part, BaseModel):
        return [_edited(x, below[n]) if n in below else x for n, x in enumerate(part)]

    table = {name: getattr(part, name) for name in part.model_fields_set}
    edits = {name: _edited(getattr(part, name), inner) for name, inner in below.items()}
    for name, value in edits.items():
        for other in _DISPLACES.get(name, ()) if value is not None else ():
            if _conflict(part, name, other):
                table.pop(other, None)
    table |= edits
    return _with_one_rate(table, edits) if isinstance(part, Money) else table


def _conflict(part: BaseModel, name: str, other: str) -> bool:
    """Return whether setting the key `name` requires another key to be removed.

    Any two of a piston pump's cylinder, stroke and design wind speed can be set together.
    """
    return name not in _PISTON or all(getattr(part, key) for key in _PISTON - {name})


def _with_one_rate(money: dict[str, Any], edits: dict[str, Any]) -> dict[str, Any]:
    """Turn a varied real rate into a nominal rate, so that the site keeps its inflation."""
    real, inflation = money.get("real_interest_percent"), money.get("inflation_percent")
    if real is None or inflation is None or "nominal_interest_percent" in edits:
        return money
    nominal = (100 + real) * (1 + inflation / 100) - 100
    return money | {"real_interest_percent": None, "nominal_interest_percent": nominal}


__getattr__ = forward_moved_names(__name__)
