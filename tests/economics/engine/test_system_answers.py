import pytest

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.answers import Answers
from economics.engine.conclusions import conclude
from economics.engine.description import SiteDescription
from economics.engine.lifecycle.assets import Asset
from economics.engine.lifecycle.choices import LeftOut
from economics.engine.ranking.analysis import rank
from economics.engine.ranking.criteria import Measures
from economics.engine.ranking.inputs import Ranking
from economics.engine.systems.answers import system_answers, without_unsuitable
from economics.engine.systems.recommend import recommend
from tests.answered import hamlet

SOLAR, DIESEL, PAIR = "Solar pump", "Diesel pump", "Solar pump + Diesel pump"
ARRAY = {"name": "Array", "investment": 3000, "quoted_size": 150, "life_years": 20}
TANK = {"name": "Tank", "rate": 50, "per": "tank_m3", "life_years": 20}
ENGINE = {"name": "Engine", "investment": 1000, "quoted_size": 2.5, "life_years": 10}
OPTIONS = [
    {
        "name": SOLAR,
        "technology": "solar",
        "tank_m3": 20,
        "component": [ARRAY | {"maintenance_per_year": 40}, TANK],
    },
    {
        "name": DIESEL,
        "technology": "diesel",
        "owned": True,
        "tank_m3": 0,
        "chosen": True,
        "repair_cost": 200,
        "remaining_life_years": 4,
        "fuel_price": 1,
        "operation_per_year": 100,
        "component": [ENGINE | {"maintenance_per_year": 50}],
    },
    {"name": "Hand pump", "technology": "hand"},
]
MONEY = {"real_interest_percent": 10}


@pytest.fixture(scope="module")
def found():
    """The array is too small alone. The user picked the pair."""
    site = hamlet(option=[OPTIONS[0] | {"chosen": True}, *OPTIONS[1:]], money=MONEY)
    return site, recommend(site, explain=False)


def answers(found, **tables):
    site, recommendation = found
    asked = validate(SiteDescription, site.model_dump(exclude_unset=True) | tables)
    answered = system_answers(asked, recommendation)
    assert not answered.failures
    return answered


def row(answer, name):
    return next(option for option in answer.options if option.name == name)


def solar_share(found):
    pair = found[1].system(PAIR)
    return 1 - pair.pumps[1].pumped_m3 / pair.water_m3


def test_each_leads_with_the_sites_answer_at_its_annual_cost(found):
    ranking = {"criterion": [{"name": "capital-cost"}]}
    both = answers(found, farm={}, tariff={}, lifecycle={"residual": "annuity"}, ranking=ranking)
    for system in (s for s in found[1].systems if s.costs):
        figures = [
            row(both.farm, system.name).average_annual_cost,
            row(both.tariff, system.name).full.cost_per_year,
            row(both.lifecycle, system.name).annual_cost,
        ]
        assert figures == pytest.approx([system.annual_cost] * 3)
        assert row(both.tariff, system.name).billed_m3 == system.water_m3
    for key in ("farm", "tariff", "lifecycle", "ranking"):
        assert conclude(key, getattr(both, key), "USD")[0].values["name"] == PAIR
    assert both.ranking.winner == DIESEL
    assert Answers.from_json(both.to_json()) == both


def test_only_those_that_can_do_the_job_are_listed_unless_asked(found):
    tariff = answers(found, tariff={}).tariff
    assert [option.name for option in tariff.options] == [PAIR, DIESEL, SOLAR]
    assert [option.name for option in tariff.left_out] == ["Hand pump"]
    assert [option.name for option in without_unsuitable(tariff).options] == [PAIR, DIESEL]
    assert without_unsuitable(tariff).left_out == ()


def test_an_owned_pump_is_repaired_now_and_bought_when_its_life_ends(found):
    both = answers(found, farm={}, lifecycle={})
    for years in (row(both.farm, DIESEL).years, row(both.lifecycle, DIESEL).years):
        bought = {year.year: year.investment for year in years if year.investment}
        assert bought == pytest.approx({0: 200, 4: 1000, 14: 1000})
    # Four of the last engine's ten years are left.
    assert row(both.lifecycle, DIESEL).years[20].residual_value == pytest.approx(400)


def test_a_purchase_within_a_year_bears_interest_to_its_end():
    engine = Asset(100, 0.5, salvage=10, remaining_years=0, interest=0.21)
    # Bought at once with nothing to sell, after half a year, and at the year's end.
    assert engine.renewal_cost(1, 5) == pytest.approx(100 * 1.21 + 90 * 1.1 + 90)
    assert engine.renewal_cost(2, 5) == pytest.approx(90 * 1.1 + 90)


def test_a_pair_has_both_pumps_rows_and_the_crops_of_its_main_pump(found):
    loan = {"interest_percent": 0, "term_years": 5}
    farm = {
        "situation": "different-benefits",
        "plan": [
            {"option": SOLAR, "subsidy_percent": 25},
            {"option": DIESEL, "investment": 1500, "energy_cost_per_year": 1000},
        ],
        "crop": [
            {"name": "Beans", "area_ha": 1, "margin_per_ha": 100},
            {"name": "Okra", "option": SOLAR, "area_ha": 1, "margin_per_ha": 2000},
            {"name": "Rice", "option": DIESEL, "area_ha": 1, "margin_per_ha": 5000},
        ],
        "loan": [
            {"name": "Bank", "option": SOLAR, "share_percent": 50, **loan},
            {"name": "Uncle", "option": DIESEL, "amount": 150, **loan},
        ],
        "overhaul": [{"name": "Rings", "option": DIESEL, "year": 2, "cost": 70}],
    }
    pair, share = row(answers(found, farm=farm).farm, PAIR), solar_share(found)
    # The array and its tank cost 3000 + 20 × 50, and the engine's repair 200.
    assert (pair.investment, pair.subsidy) == (4200, 1000)
    assert [loan.amount for loan in pair.borrowings] == pytest.approx([1500, 150])
    assert [pair.years[n].investment for n in (2, 4)] == pytest.approx([70, 1500])
    assert pair.years[1].energy == pytest.approx(1000 * (1 - share))
    assert 0 < share < 0.5
    assert pair.gross_benefits == 5100


def test_a_system_short_of_water_cannot_win_on_everybodys_crops(found):
    crop = {"name": "Beans", "area_ha": 1, "margin_per_ha": 9000}
    farm = answers(found, farm={"situation": "different-benefits", "crop": [crop]}).farm
    assert row(farm, SOLAR).merit > row(farm, farm.best).merit


def test_a_pair_takes_its_pumps_scores_by_their_water(found):
    scores = [
        {"option": o, "criterion": "Quiet", "value": x} for o, x in ((SOLAR, 10), (DIESEL, 2))
    ]
    table = {"criterion": [{"name": "Quiet"}, {"name": "output-hp-hours"}], "score": scores}
    quiet, output = row(answers(found, ranking=table).ranking, PAIR).values
    assert quiet == pytest.approx(2 + 8 * solar_share(found))
    # 24 m of head, and 2.685 MJ to a horsepower-hour.
    assert output == pytest.approx(found[1].system(PAIR).water_m3 * 9810 * 24 / 2.685e6, rel=0.01)
    note = answers(found, ranking=table | {"score": scores[1:]}).ranking.notes[0]
    assert note.values["options"] == SOLAR


def test_the_tariff_prices_a_jerrican_and_makes_up_for_the_rains(found):
    table = {"households": 50, "lost_percent": 20, "rainy_months": 4, "rainy_sales_percent": 25}
    pair, full = found[1].system(PAIR), row(answers(found, tariff=table).tariff, PAIR).full
    # Eight whole months and four quarters are nine months' sales.
    jerricans = pair.water_m3 * 0.8 * 9 / 12 * 50
    assert full.price_per_jerrican == pytest.approx(pair.annual_cost / jerricans)
    assert full.per_household_per_month == pytest.approx(pair.annual_cost / 50 / 12)
    assert full.per_household_per_dry_month == pytest.approx(pair.annual_cost / 50 / 9)
    with pytest.raises(InputError) as refused:
        answers(found, tariff={"rainy_months": 4})
    assert refused.value.problems[0].paths == ("tariff.rainy_sales_percent",)


def test_the_nations_view_by_hand(found):
    table = {
        "residual": "none",
        "social_interest_percent": 5,
        "equipment_tax_percent": 20,
        "imported_percent": 50,
        "wind_imported_percent": 0,
        "foreign_exchange_factor": 1.75,
        "fuel_tax_percent": -50,
        "fuel_factor": 1.2,
        "labour_factor": 0.6,
    }
    pair, system = row(answers(found, lifecycle=table).lifecycle, PAIR), found[1].system(PAIR)
    # A pump counts at 0.8 × 1.375 = 1.1, the tank at 0.8, and a litre at 1.5 × 1.2.
    # At 5%, 1 a year for 20 years is worth 12.4622, and 1 in years 4 and 14 0.82270 and 0.50507.
    yearly = 1.1 * (40 + 50) + 0.6 * 100 + 1.8 * system.pumps[1].energy
    present = 1.1 * (3000 + 200 + 822.70 + 505.07) + 800 + 12.4622 * yearly
    assert pair.national.life_cycle_cost == pytest.approx(present, rel=1e-5)
    assert pair.national.unit_cost == pytest.approx(present / 12.4622 / system.water_m3, rel=1e-5)

    plain = row(answers(found, lifecycle={"residual": "none"}).lifecycle, PAIR)
    assert (plain.national, plain.life_cycle_cost) == (None, pair.life_cycle_cost)


def test_a_loan_that_outlasts_the_pump_is_not_called_financed(found):
    loan = {"name": "Bank", "amount": 2500, "interest_percent": 0, "term_years": 25}
    crop = {"name": "Beans", "area_ha": 1, "margin_per_ha": 9000}

    def said(term_years):
        table = {"own_means": 5000, "crop": [crop], "loan": [loan | {"term_years": term_years}]}
        words = conclude("farm", answers(found, farm=table).farm, "USD")
        return {m.code: m.values for m in words if m.values.get("name") == PAIR}

    assert "affordable" in said(20)
    assert "affordable" not in said(25)
    assert said(25)["debt-left"]["debt_money"] == pytest.approx(500)


def test_sliders_at_zero_never_count():
    values = {"A": {"unit-cost": 1, "capacity": 1}, "B": {"unit-cost": 2, "capacity": 9}}
    measures = Measures(values, (LeftOut("C", ()),))

    def ranked(**sliders):
        rows = [{"name": name.replace("_", "-"), "slider": at} for name, at in sliders.items()]
        return rank(measures, validate(Ranking, {"criterion": rows}))

    unscored = ranked(unit_cost=0, capacity=0, Quiet=100)
    assert unscored.options == ()
    assert "no-weight" in [note.code for note in unscored.notes]
    # Lowering the only weight leaves it the only one.
    assert [tip.criterion for tip in ranked(unit_cost=100, capacity=0).tipping_points] == [
        "capacity"
    ]
