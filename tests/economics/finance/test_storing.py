import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.engine.validation import validate
from economics.engine import answers
from economics.engine.description import SiteDescription
from economics.engine.systems import answers as systems
from economics.models.finance import FarmCrop
from economics.systems.inputs import describing as inputs
from exchange.engine.sitefile import EXAMPLES, EXAMPLES_DIR, parse_site, read_example
from exchange.receivers import MONEY_EXAMPLES
from exchange.sites.loading import load_site
from projects.models import Organisation
from projects.signals import organisation_founded
from projects.sites.changes import changing, start_scenario
from tests.hourly_sites import work
from tests.pages import submit, text_of

TABLES = set(answers.ANALYSES)
RARE_KEYS = {
    "farm": {
        "situation": "different-benefits",
        "margins_follow_water": True,
        "minimum_cash_per_year": 0,
        "benefit_change_percent": -1.5,
        "plan": [{"option": "Wind pump", "subsidy_percent": 12.5, "life_years": 12}],
        "overhaul": [{"name": "Sails", "year": 5, "cost": 800.25}],
        "loan": [
            {
                "name": "Co-op",
                "share_percent": 50,
                "interest_percent": 0,
                "term_years": 6,
                "grace_years": 2,
                "repayment": "equal-instalments",
            }
        ],
    },
    "tariff": {"households": 40, "household_income_per_month": 90},
    "lifecycle": {"residual": "none"},
    "electricity": {
        "investment": 9000,
        "life_years": 20,
        "retail_price": 0.1234,
        "power_curve": [[3, 0], [10, 5], [20, 5]],
        "hub_height_m": 18,
        "credit": [{"name": "State", "amount": 500}],
    },
    "ranking": {
        "weighting": "pairs",
        "criterion": [{"name": "unit-cost", "rank": 1}, {"name": "Noise", "direction": "lower"}],
        "score": [{"option": "Wind pump", "criterion": "Noise", "value": 0}],
        "pair": [{"first": "Noise", "second": "unit-cost", "ratio": 0.25}],
    },
}


def through_the_pages(world, client, content):
    file = SimpleUploadedFile("site.toml", content)
    client.post(reverse("site-import", args=[world.project.code]), {"file": file})
    scenario = world.project.sites.order_by("pk").last().chosen
    return client.get(reverse("site-export", args=[scenario.code])).content


@pytest.mark.parametrize("name", [*EXAMPLES, *MONEY_EXAMPLES])
def test_a_shipped_example_survives_import_export_and_import(world, owner, name):
    first = through_the_pages(world, owner, (EXAMPLES_DIR / f"{name}.toml").read_bytes())
    assert through_the_pages(world, owner, first) == first
    exported, shipped = parse_site(first), read_example(name)
    assert exported.name == shipped.name
    assert exported.model_dump(include=TABLES) == shipped.model_dump(include=TABLES)


def test_the_rarer_keys_are_stored_and_every_page_shows_them(world, owner):
    site = validate(SiteDescription, read_example("hambantota").model_dump() | RARE_KEYS)
    scenario = load_site(world.project, site, None).scenarios.get()
    assert inputs.describe(scenario).model_dump(include=TABLES) == site.model_dump(include=TABLES)
    work()
    for key, given in (
        ("farm", "Co-op"),
        ("tariff", "Share of income"),
        ("lifecycle", "No residual value"),
        ("electricity", "0.1234 USD"),
    ):
        assert given in text_of(owner.get(reverse("analysis", args=[scenario.code, key])))
    page = text_of(owner.get(reverse("ranking", args=[scenario.code])))
    assert "“Noise” isn't counted, as it has no value for Electric pump, Diesel pump" in page


def test_a_new_organisation_gets_the_money_examples_with_their_answers(world, owner):
    organisation = Organisation.objects.create(name="New")
    organisation_founded.send(Organisation, organisation=organisation, user=world.people["owner"])
    sites = organisation.projects.get(name="Example: the owner's money").sites.order_by("pk")
    asked = [
        [table for table, found in site.chosen.result.data["answers"].items() if found]
        for site in sites
    ]
    assert asked == [["farm"]] * 3 + [["lifecycle"]] + [["electricity"]] * 2 + [["ranking"]]


def test_rows_follow_a_renamed_option_and_drop_out_with_a_deleted_one(example, owner):
    farm = example("farm-no-irrigation")
    submit(owner, farm.option("Wind pump").get_absolute_url(), name="Mill")
    assert farm.answers.farm.best == "Mill"
    assert farm.answers.farm.options[0].average_annual_net_benefit == pytest.approx(4596, abs=1)

    owner.post(reverse("option-delete", args=[farm.option("Kerosene pump").code]))
    left = inputs.describe(farm.scenario).farm
    assert {name for _key, name in left.named_options()} == {None, "Mill"}

    with changing(farm.scenario, None):
        inputs.use_standard_options(farm.scenario)
    assert [crop.name for crop in FarmCrop.listed(farm.scenario)] == ["Chillies", "Red onions"]
    assert farm.scenario.result is not None
    assert owner.get(farm.url("analysis", "farm")).status_code == 200


def test_an_analysis_that_fails_is_stored_as_its_reason(example, owner, monkeypatch):
    monkeypatch.setattr(systems, "compare_life_cycles", lambda *inputs: 1e308**2)
    site = example("hambantota")
    work()
    monkeypatch.undo()
    assert site.scenario.result.estimate["cheapest"] == "Electric pump"
    assert "too large or too small" in text_of(owner.get(site.url("analysis", "lifecycle")))


def test_an_option_without_a_price_is_left_out_with_its_reason(example, owner):
    site = example("hambantota")
    submit(owner, site.option("Diesel pump").get_absolute_url(), fuel_price="")
    (left_out,) = site.answers.lifecycle.left_out
    assert left_out.name == "Diesel pump"
    assert left_out.reasons
    assert "Diesel pump is not included." in text_of(
        site.read(owner, "analysis", "lifecycle", all=1)
    )


def test_a_power_curve_waits_for_missing_wind_and_the_verdict_stays(example, owner):
    farm = example("farm-equal-benefits")
    year_round = read_example("farm-equal-benefits").model_dump()
    year_round["wind"]["monthly_mean_m_s"] = 4
    year_round["electricity"] = RARE_KEYS["electricity"]
    with changing(farm.scenario, None):
        inputs.store(farm.scenario, validate(SiteDescription, year_round))
    assert farm.answers.electricity
    submit(owner, farm.url("wind"), monthly_mean_m_s="–; 4; 4; 4; 4; 4; 4; 4; 4; 4; 4; 4")
    assert farm.answers.farm
    page = text_of(owner.get(farm.url("analysis", "electricity")))
    assert "the wind speed is also needed for January." in page


def test_an_incomplete_site_takes_inputs_and_says_what_it_lacks(world, owner):
    scenario = start_scenario(world.project.sites.create(name="Bare"))
    for key in ("farm", "tariff", "lifecycle", "ranking"):
        url = reverse("analysis-edit", args=[scenario.code, key])
        typed = {"criteria": "unit-cost"} if key == "ranking" else {}
        page = text_of(owner.get(submit(owner, url, **typed).url))
        assert "Inputs incomplete" in page
        assert "Remove this analysis" in page
    assert "Inputs incomplete" in text_of(owner.get(reverse("finance", args=[scenario.code])))
