import pytest
from django.urls import reverse

from tests.pages import errors, text_of


def test_screening_gives_the_break_even_speed_and_the_advice(owner):
    prices = {"investment_per_m2": "1400", "months": "6", "energy_price": "2", "efficiency": "0,05"}
    place = {"mean_m_s": "5", "demand_m3_per_day": "30", "head_m": "20"}
    page = text_of(owner.get(reverse("screening"), prices | place))
    # Wind costs 0.15 × 1400 ÷ (0.07 × 6 × V³) = 500 ÷ V³, and fuel 0.2 × 2 ÷ 0.05 = 8.
    assert "above 4.0 m/s" in page
    assert "4.00 from the wind pump and 8.00 from the other pump" in page
    assert "general advice: A wind pump is likely to be the best choice." in page
    assert "0–2.0 m/s There is too little wind" in page


def test_wind_is_not_advised_where_the_prices_make_it_dearer(owner):
    prices = {"investment_per_m2": "4200", "months": "6", "energy_price": "2", "efficiency": "0,05"}
    place = {"mean_m_s": "5", "demand_m3_per_day": "30", "head_m": "20"}
    verdict = text_of(owner.get(reverse("screening"), prices | place)).partition("Calculate")[0]
    assert "12.0 from the wind pump and 8.00 from the other pump" in verdict
    assert "the other pump is the better choice" in verdict
    assert "best choice" not in verdict


def test_the_curves_take_typed_prices_until_a_preset_replaces_them(owner):
    def wind_at_2_m_s(**query):
        return owner.get(reverse("screening"), query).context["curves_chart"].series[0].y[-1]

    # So large a pump's cost is all in its rotor.
    assert wind_at_2_m_s(wind_price_per_m2=800) == pytest.approx(2 * wind_at_2_m_s(), rel=1e-3)
    assert wind_at_2_m_s(wind_price_per_m2=800, preset="handbook") == wind_at_2_m_s()
    assert wind_at_2_m_s(preset="future") < wind_at_2_m_s() / 2


@pytest.mark.parametrize(
    ("key", "typed"),
    [("months", "13"), ("efficiency", "0"), ("energy_price", ""), ("life_years", "x")],
)
def test_bad_input_is_named_at_its_field(owner, key, typed):
    assert set(errors(owner.get(reverse("screening"), {key: typed}))) == {key}


@pytest.mark.parametrize("mean_m_s", ["0", "0.0000000001", "1e-200", "30"])
def test_extreme_winds_get_an_answer_or_a_message(owner, mean_m_s):
    response = owner.get(reverse("screening"), {"mean_m_s": mean_m_s})
    assert "A wind pump is cheaper" in text_of(response) or set(errors(response)) == {"mean_m_s"}
