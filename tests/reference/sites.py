"""A village with an option of every technology, priced by rates, and a year of wind for it."""

from common.engine.validation import validate
from economics.engine.description import SiteDescription
from tests.reference.flows import DAYS
from tests.sizing.engine.hourly.made import record, weather

YEAR = record(weather())
ATTENDANT = 450
TANK = {"name": "Tank", "per": "tank_m3", "rate": 200, "fixed": 300, "life_years": 20}
PIPE = {"name": "Pipe", "per": "pipe_m", "rate": 4, "life_years": 25, "maintenance_percent": 1}
LINE = {"name": "Line", "per": "grid_km", "rate": 12_000, "fixed": 1000, "life_years": 30}
TOWER = {"name": "Tower", "per": "tower_m", "rate": 90, "fixed": 100, "life_years": 25}
RISER = {"name": "Riser", "per": "riser_m", "rate": 10, "fixed": 50, "life_years": 15}
MOTOR = {"name": "Motor", "per": "motor_kw", "rate": 250, "fixed": 400, "life_years": 10}


def _price(per, rate, fixed, life_years, **keys):
    return {"per": per, "rate": rate, "fixed": fixed, "life_years": life_years, **keys}


_PRICES = {
    "wind": _price("rotor_m2", 400, 800, 20, maintenance_per_year=80, maintenance_percent=2),
    "solar": _price("peak_wp", 3, 1500, 15, maintenance_per_year=50, maintenance_percent=3),
    "diesel": _price("rated_kw", 250, 600, 10, life_hours=10_000, maintenance_per_1000_hours=250),
    "petrol": _price("rated_kw", 100, 200, 5, life_hours=3000, maintenance_per_1000_hours=150),
    "kerosene": _price("rated_kw", 110, 220, 5, life_hours=3000, maintenance_percent_of_fuel=15),
    "electric": _price("rated_kw", 300, 500, 10, maintenance_percent=4, salvage_percent=10),
    "animal": _price("count", 650, None, 5, maintenance_per_year=30),
    "hand": _price("count", 1200, None, 10, maintenance_per_year=80),
}
_KEYS = {
    "solar": {"subsystem_efficiency": 0.35},
    "diesel": {"fuel_price": 1.33},
    "petrol": {"fuel_price": 1.43},
    "kerosene": {"fuel_price": 1.2},
    "electric": {"fuel_price": 0.13, "grid_distance_km": 1},
    "animal": {"labour_per_day": 6, "max_count": 2},
    "hand": {"labour_per_day": 2.5, "max_count": 2, "operation_per_year": None},
}
_TABLES = {
    "water": {"demand_m3_per_day": 20, "pumping_height_m": 25, "max_unmet_percent": 2},
    "wind": {"monthly_mean_m_s": 4.5, "measured_height_m": 12, "air_density_kg_m3": 1.2},
    "sun": {"irradiation_kwh_m2_per_day": 5},
    "hourly": {"synthetic_years": 1},
    "money": {"real_interest_percent": 8},
}


def _given(keys):
    return {key: value for key, value in keys.items() if value is not None}


def option(technology, price=None, **keys):
    """It is named after its technology. `price` changes the pump's own component."""
    pump = _given({"name": f"{technology} pump", **_PRICES[technology], **(price or {})})
    line = [LINE] if technology == "electric" else []
    usual = {"name": technology, "technology": technology, "operation_per_year": ATTENDANT}
    parts = {"component": [pump, *line, TANK, PIPE]}
    return _given(usual | parts | _KEYS.get(technology, {}) | keys)


def with_parts(one, *parts):
    """The option with these components after its pump's own."""
    own, *works = one["component"]
    return one | {"component": [own, *parts, *works]}


def quote(investment, **keys):
    """A `price` that no size changes."""
    return {"per": None, "rate": None, "fixed": None, "investment": investment, **keys}


def every_option():
    return [option(technology) for technology in _PRICES]


def village_tables(*options, **changes):
    """A dict is merged into the table of its name. None removes a key or a table."""
    tables = _TABLES | changes
    for name, table in _TABLES.items():
        tables[name] = None if tables[name] is None else _given(table | tables[name])
    options = [option(one) if isinstance(one, str) else one for one in options]
    return _given({"format": 1, "name": "Village", **tables, "option": options})


def village(*options, **changes):
    """20 m³ a day through 25 m, with the wind measured at the hub. A technology is its option."""
    return validate(SiteDescription, village_tables(*options, **changes))


def season(months, m3_per_day=20):
    """Demand in the first months of the year alone."""
    return [m3_per_day] * months + [0] * (12 - months)


def short_village(months, *options, m3_per_day=20, **changes):
    """A village whose demand and wind end after some months, and its record."""
    water = {"demand_m3_per_day": season(months, m3_per_day)} | changes.pop("water", {})
    wind = {"monthly_mean_m_s": [4.5] * months + [None] * (12 - months)} | changes.pop("wind", {})
    data = record(weather()[: 24 * sum(DAYS[:months])])
    return village(*options, water=water, wind=wind, **changes), data
