import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from common.forms.fields import ListField, NumberField, PointsField, RowField
from common.text import quantities
from common.text.preferences import units

in_each_language = pytest.mark.parametrize("language", ["en", "fr", "es", "es-mx", "pt"])


@in_each_language
@pytest.mark.parametrize("amount", [1200, 500_000, 1_234_567, -4000])
def test_what_a_page_prints_can_be_typed(language, amount):
    with translation.override(language):
        assert NumberField("price", currency="KES").clean(quantities.money(amount, "KES")) == amount
        for name in ("head_m", "demand_m3_per_day", "interest_percent", "life_years"):
            assert NumberField(name).clean(quantities.quantity(name, amount)) == amount
        printed = quantities.digits(amount, 0)
        assert RowField("demand_m3_per_day").clean(printed) == [amount] * 12
        for between in (" ", "; ", "\t"):
            assert ListField("").clean(between.join([printed] * 3)) == [amount] * 3
            assert PointsField("", "").clean(f"{printed}{between}3") == [[amount, 3]]


@in_each_language
def test_a_rate_and_a_single_year_as_printed(language):
    with translation.override(language):
        printed = quantities.money_per("l", 3200, "TZS")
        assert NumberField("price_per_l", currency="TZS").clean(printed) == 3200
        assert NumberField("life_years").clean(quantities.quantity("life_years", 1)) == 1


@in_each_language
def test_a_space_between_thousands(language):
    with translation.override(language):
        assert NumberField("head_m").clean("1 200") == 1200
        assert RowField("head_m").clean("1 200") == [1200] * 12
        assert ListField("head_m").clean("1 200; 1 500") == [1200, 1500]
        assert PointsField("", "").clean("1 200; 3\n5 300") == [[1200, 3], [5, 300]]


@pytest.mark.parametrize("space", [" ", "\u00a0"])
def test_twelve_months_with_spaces_between_them(space):
    months = list(range(100, 220, 10))
    assert RowField("head_m").clean(space.join(map(str, months))) == months


@pytest.mark.parametrize(
    ("language", "typed", "words"),
    [
        ("fr", "1.250", "1,250.*1250"),
        ("es", "1.250", "1,250.*1250"),
        ("en", "2,5; 1,250", r"could mean 1\.250 or 1250"),
        ("pt", "2.5; 1.250", "1,250.*1250"),
        ("en", "1 200", "one number or two"),
        ("en", "300 500 000", "“500 000” could be one number or two"),
    ],
)
def test_a_real_doubt_is_named(language, typed, words):
    with translation.override(language), pytest.raises(ValidationError, match=words):
        ListField("head_m").clean(typed)


def test_another_unit_is_not_taken_for_the_fields_own():
    with units("us"), pytest.raises(ValidationError, match="not a number"):
        NumberField("head_m").clean("1,200 m")
