"""The units of a study's inputs, for the keys that do not end in their unit."""

from economics.engine.description import SiteDescription
from economics.engine.priced_by import energy_price_quantity, rate_quantity, size_quantity
from economics.engine.ranking.inputs import scale_of
from economics.engine.studies.keys import SCALE, YEARLY, Key, value_at

_QUANTITIES = {
    SCALE: "",
    YEARLY: "m3_per_year",
    "days_per_repair": "days",
    "retail_price": "price_per_kwh",
    "sell_back_price": "price_per_kwh",
}
_CURVES = {
    "curve": ("m_s", "m3_per_hour"),
    "power_curve": ("m_s", "kw"),
    "pump_table": ("m", "w", "m3_per_hour"),
    "pumping_table": ("cylinder_mm", "stroke_mm", "m", "m3_per_hour"),
}


def quantity_of(site: SiteDescription, key: Key) -> str:
    """Return a quantity name that ends in the unit of the key's values."""
    if key.name in _CURVES:
        return _CURVES[key.name][int(key.path[-1])]
    if key.name == "fuel_price":
        return energy_price_quantity(value_at(site, key.path[:2]).technology)
    if key.name == "quoted_size":
        return size_quantity(value_at(site, key.path[:2]).technology)
    if key.name == "rate":
        return rate_quantity(value_at(site, key.table).per)
    if _is_score(key):
        return scale_of(value_at(site, key.table).criterion).quantity
    return _QUANTITIES.get(key.form, _QUANTITIES.get(key.name, key.name))


def is_money(site: SiteDescription, key: Key) -> bool:
    if _is_score(key):
        return scale_of(value_at(site, key.table).criterion).money
    return key.limits.money


def _is_score(key: Key) -> bool:
    return key.path[:2] == ("ranking", "score")
