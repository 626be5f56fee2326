"""Expected values come from 1 ft = 0.3048 m, 1 gal = 3.785411784 l and 1 lb = 0.45359237 kg."""

from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError, Message
from common.engine.units import UNITS, US_UNITS
from common.forms.fields import NumberField
from common.text import quantities
from common.text.preferences import units

NAMES = [f"some_{ending}" for ending in UNITS] + [f"price_per_{ending}" for ending in US_UNITS]
NAMES.remove("price_per_celsius")
LANGUAGES = ("en", "fr", "es", "es-mx", "pt")


def plain(text):
    return text.replace("\u00a0", " ")


@pytest.fixture
def _in_us_units():
    with units("us"):
        yield


@pytest.mark.usefixtures("_in_us_units")
@pytest.mark.parametrize(
    ("name", "metric", "expected"),
    [
        ("head_m", 24, "78.7 ft"),
        ("pipe_mm", 40, "1.57 in"),
        ("cylinder_mm", 76, "3 in"),
        ("cylinder_mm", 47.625, "1⅞ in"),
        ("pipe_bore_mm", 31.75, "1¼ in"),
        ("pipe_bore_mm", 19.05, "¾ in"),
        ("pipe_bore_mm", 40, "1.57 in"),
        ("line_km", 10, "6.2 mi"),
        ("rotor_m2", 10, "108 ft²"),
        ("field_ha", 2, "4.94 acres"),
        ("tank_m3", 30, "7,925 gal"),
        ("fuel_l", 20, "5.3 gal"),
        ("wind_m_s", 5, "11.2 mph"),
        ("flow_l_s", 2, "31.7 gal/min"),
        ("demand_m3_per_day", 15, "3,963 gal/day"),
        ("yield_m3_per_hour", 3, "13.2 gal/min"),
        ("duty_m4_per_day", 360, "312,014 gal·ft/day"),
        ("rain_mm_per_month", 100, "3.9 in/month"),
        ("air_kg_m3", 1.225, "0.0765 lb/ft³"),
        ("mass_kg", 100, "220 lb"),
        ("mean_celsius", 25, "77 °F"),
        ("power_kw", 2.5, "2.5 kW"),
    ],
)
def test_a_quantity_in_us_units(name, metric, expected):
    assert plain(quantities.quantity(name, metric)) == expected


@pytest.mark.usefixtures("_in_us_units")
def test_a_price_converts_the_other_way():
    assert plain(quantities.money_per("m3", 0.364, "USD")) == "1.38 USD/1000 gal"
    assert plain(quantities.money_per("m2", 400, "USD")) == "37.2 USD/ft²"
    assert float(quantities.from_typed("price_per_l", "3.79")) == pytest.approx(1.00121, abs=1e-5)


@pytest.mark.usefixtures("_in_us_units")
def test_what_is_typed_is_stored_metric_and_shown_again_as_it_was_typed():
    assert quantities.from_typed("head_m", "80") == Decimal("24.384")
    assert quantities.to_typed("head_m", 24.384) == "80"
    assert quantities.from_typed("mean_celsius", "-40") == -40
    assert quantities.from_typed("tank_m3", "1,000") == Decimal("3.785411784")
    assert quantities.to_typed("head_m", 24.0) == "78.74"


def test_a_fields_own_unit_may_be_typed_but_no_other():
    assert quantities.from_typed("interest_percent", "14%") == 14
    assert quantities.from_typed("head_m", "22,5 m") == Decimal("22.5")
    for typed in ("22 ft", "22 km", "22 mm", "m"):
        with pytest.raises(InputError):
            quantities.from_typed("head_m", typed)


@pytest.mark.usefixtures("_in_us_units")
def test_a_limit_is_told_in_the_unit_of_its_field():
    message = Message("most", "Must be at most %(le)s.", {"le": 30.48})
    assert quantities.say(message, about="head_m") == "Must be at most 100."


@given(
    st.sampled_from(NAMES),
    st.sampled_from(LANGUAGES),
    st.sampled_from(["metric", "us"]),
    st.decimals(-(10**6), 10**6, places=3) | st.decimals("0.00000001", 10, places=8),
)
def test_an_untouched_field_gives_back_the_very_value(name, language, system, value):
    with translation.override(language), units(system):
        field = NumberField(name)
        assert field.clean(field.prepare_value(float(value))) == float(value)


@given(st.sampled_from(sorted(US_UNITS)), st.decimals("0.001", 10**5, places=3))
def test_a_typed_number_moves_by_less_than_half_its_last_digit(name, typed):
    with units("us"):
        stored = quantities.from_typed(name, str(typed))
        assert abs(quantities.shown(name, stored) - float(typed)) <= 0.0005 + 1e-9


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "12,345.7 m³/day"),
        ("fr", "12 345,7 m³/jour"),
        ("es", "12 345,7 m³/día"),
        ("es-mx", "12,345.7 m³/día"),
        ("pt", "12.345,7 m³/dia"),
    ],
)
def test_numbers_are_written_as_the_language_has_them(language, expected):
    with translation.override(language):
        assert plain(quantities.quantity("demand_m3_per_day", 12345.67)) == expected


@pytest.mark.parametrize(
    ("language", "typed", "expected"),
    [
        ("fr", "1 234,5", "1234.5"),
        ("fr", "2.5", "2.5"),
        ("pt", "1.234,5", "1234.5"),
        ("en", "2,5", "2.5"),
        ("fr", "1,250", "1.25"),
        ("en", "1.250", "1.25"),
    ],
)
def test_either_decimal_mark_may_be_typed(language, typed, expected):
    with translation.override(language):
        assert quantities.from_typed("head_m", typed) == Decimal(expected)


@pytest.mark.parametrize(("language", "typed"), [("es", "1.250"), ("fr", "1.250")])
def test_a_number_that_could_be_a_thousand_times_another_is_refused(language, typed):
    with translation.override(language), pytest.raises(InputError, match="1250"):
        quantities.from_typed("head_m", typed)


def test_one_value_for_all_months_may_carry_its_unit():
    assert quantities.row_from_typed("demand_m3_per_day", "1 200 m³/day") == [1200] * 12
