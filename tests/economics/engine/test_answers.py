import json
from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.answers import answer
from economics.engine.appraisal import appraise
from economics.engine.description import SiteDescription
from economics.engine.ranking.inputs import BUILT_IN
from exchange.engine.published import electricity, farm, ranking
from exchange.engine.sitefile import parse_site, read_example, write_site


def answered(site):
    """The answers that are there, as they would be stored."""
    stored = json.loads(json.dumps(asdict(answer(site, appraise(site))), allow_nan=False))
    return {table for table, found in stored.items() if found}


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("flamengos", set()),
        ("farm-equal-benefits", {"farm"}),
        ("farm-different-benefits", {"farm"}),
        ("farm-no-irrigation", {"farm"}),
        ("hambantota", {"lifecycle"}),
        ("turbine-home", {"electricity"}),
        ("turbine-business", {"electricity"}),
        ("alosaylat", {"ranking"}),
    ],
)
def test_an_example_answers_its_own_tables_and_survives_a_round_trip(name, tables):
    site = read_example(name)
    assert answered(site) == tables
    assert parse_site(write_site(site).encode()) == site


@pytest.mark.parametrize("module", [farm, electricity, ranking])
def test_the_published_figures_are_met(module):
    figures = list(module.figures())
    assert figures
    assert [figure for figure in figures if not figure.met] == []


def test_a_site_with_no_options_yet_gets_empty_answers():
    tables = {"farm": {}, "tariff": {}, "lifecycle": {}, "ranking": {"criterion": [{"name": "a"}]}}
    site = validate(SiteDescription, read_example("turbine-home").model_dump() | tables)
    assert answered(site) == {*tables, "electricity"}
    assert parse_site(write_site(site).encode()) == site


def test_an_analysis_needs_an_interest_rate():
    with pytest.raises(InputError, match=r"^money: "):
        validate(SiteDescription, read_example("turbine-home").model_dump() | {"money": None})


@given(
    st.sampled_from([-20, 0, 10, 200]),
    st.sampled_from([-50, 0, 200]),
    st.sampled_from([1, 100]),
    st.sampled_from([0, 1, 1e13]),
    st.sampled_from(["equal-benefits", "different-benefits", "no-irrigation"]),
)
def test_inputs_at_their_limits_give_finite_answers(interest, change, years, amount, situation):
    changes = {"energy_change_percent": change, "upkeep_change_percent": change}
    tables = {
        "money": {"real_interest_percent": interest},
        "farm": {
            "situation": situation,
            "inflation_percent": change,
            "benefit_change_percent": change,
            "plan": [{"option": "Wind pump", "investment": amount, "life_years": years}],
            "crop": [{"name": "Onions", "area_ha": 1, "margin_per_ha": amount}],
            "loan": [{"name": "Bank", "interest_percent": 200, "term_years": years}],
            **changes,
        },
        "tariff": {"lost_percent": 99},
        "lifecycle": {"period_years": years, "residual": "annuity", **changes},
        "electricity": {
            "investment": amount,
            "life_years": years,
            "output_kwh": 1,
            "retail_price": amount,
            "inflation_percent": change,
        },
        "ranking": {"criterion": [{"name": name} for name in BUILT_IN]},
    }
    site = validate(SiteDescription, read_example("flamengos").model_dump() | tables)
    assert answered(site) == set(tables) - {"money"}
