"""The size of each unit, by its definition, and how many decimals it is shown with."""

from decimal import Decimal

import pytest

from common.engine.units import US_UNITS, decimals_for, percent_decimals, unit_of
from exchange.engine.sheet_units import units_for

FOOT_M, GALLON_L, POUND_KG, MILE_M = 0.3048, 3.785411784, 0.45359237, 1609.344
GALLON_M3 = GALLON_L / 1000


def test_each_us_unit_has_its_defined_size():
    sizes = {unit.symbol: float(unit.size) for key, unit in US_UNITS.items() if key[:2] != "l_"}
    del sizes["gal"]
    assert sizes == pytest.approx(
        {
            **{"ft": FOOT_M, "in": 25.4, "mi": MILE_M / 1000, "ft²": 0.09290304},
            **{"acres": 0.40468564224, "in³": 0.016387064, "mph": 0.44704, "lb": POUND_KG},
            **{"gal/day": GALLON_M3, "gal/min": 0.22712470704, "gal/year": GALLON_M3},
            **{"gal/gal": 0.001, "gal/kWh": GALLON_M3, "gal·ft/day": GALLON_M3 * FOOT_M},
            **{"in/day": 25.4, "in/month": 25.4, "lb/ft³": 16.01846337396, "°F": 5 / 9},
        },
        rel=1e-12,
    )
    by_name = [float(unit_of(name, "us").size) for name in ("l", "m3", "l_s", "price_per_m3")]
    assert by_name == pytest.approx([GALLON_L, GALLON_M3, GALLON_L / 60, 1 / GALLON_L], rel=1e-12)


@pytest.mark.parametrize(
    ("key", "sizes"),
    [
        ("wind_m_s", [1, 0.44704, 1 / 3.6, 1.852 / 3.6]),
        ("tank_m3", [1, GALLON_M3, 0.001]),
        ("demand_m3_per_day", [1, GALLON_M3, 0.001]),
        ("yield_m3_per_hour", [1, 60 * GALLON_M3, 3.6, 0.06, 0.001]),
    ],
)
def test_a_spreadsheets_units_convert_by_their_definitions(key, sizes):
    found = [unit.to_metric(Decimal("1000000.000")) / 1e6 for unit in units_for(key)]
    assert found == pytest.approx(sizes, rel=1e-6)


def test_a_small_value_shows_two_digits_in_at_most_four_decimals():
    values = (0, 10, 9.9, 0.99, 0.099, 0.00001)
    assert [decimals_for(value, 0) for value in values] == [0, 0, 1, 2, 3, 4]


def test_a_share_near_100_percent_shows_what_it_lacks():
    shares = (89.5, 90.5, 99.5, 99.95, 100, 110.5)
    assert list(map(percent_decimals, shares)) == [0, 1, 1, 2, 0, 0]
