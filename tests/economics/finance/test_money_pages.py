import pytest

from economics.finance.charts.farm import cash_flow_chart
from economics.models.finance import FarmCrop, FarmInputs, FarmLoan, TaxCredit
from economics.systems import results
from economics.systems.inputs import describing
from economics.systems.results import StoredResult
from projects.models import Result
from projects.sites.changes import changing
from tests.answered import hamlet, saved
from tests.hourly_sites import work
from tests.pages import errors, form_values, submit, text_of


@pytest.mark.parametrize(
    ("name", "key", "printed"),
    [
        ("farm-equal-benefits", "farm", ["3,851", "lowest cost: 4,448 LKR", "−4,350", "12.5%"]),
        ("farm-different-benefits", "farm", ["is 6,499 LKR", "6,366", "7,697"]),
        ("farm-no-irrigation", "farm", ["adds 4,596 LKR", "2.85 years", "after interest"]),
        ("hambantota", "lifecycle", ["Over 25 years", "is counted at the end of its year"]),
        ("turbine-home", "electricity", ["Levelised cost", "by year 8", "rules of 1978"]),
    ],
)
def test_a_viewer_reads_the_stored_answer(world, example, monkeypatch, name, key, printed):
    site = example(name)
    work()
    monkeypatch.setattr(results, "system_answers", None)
    page = text_of(site.read(world.client("viewer"), "analysis", key, all=1))
    assert [words for words in printed if words not in page] == []
    assert "Remove this analysis" not in page


def test_the_page_names_the_short_years_and_what_would_mend_them(example, owner):
    farm = example("farm-different-benefits")
    submit(owner, farm.url("analysis-edit", "farm"), minimum_cash_per_year="6500")
    page = text_of(farm.read(owner, "analysis", "farm"))
    # Mueller's first year leaves Rs 6000. A rupee less of the loan saves 1/8 + 12.5% in that year.
    assert "With Wind pump, the household does not have enough cash in year 1." in page
    assert "500 too little" in page
    assert "An additional subsidy of 2,000 LKR" in page
    assert "A longer loan term alone would not be enough." in page
    submit(owner, farm.url("analysis-edit", "farm"), minimum_cash_per_year="6200")
    # Repaying 15,000 over 9 years instead of 8 frees 208 a year.
    assert "A loan term of 9 years" in text_of(farm.read(owner, "analysis", "farm"))


def test_a_new_farm_says_what_the_best_pump_lacks_and_what_to_add(flamengos, owner):
    submit(owner, flamengos.option("Diesel pump").get_absolute_url(), fuel_price="0")
    submit(owner, flamengos.option("Solar pump").get_absolute_url(), available=None)
    plan = {"option": str(flamengos.option("Diesel pump").code), "investment": "1000"}
    submit(owner, flamengos.url("analysis-edit", "farm"), own_means="400")
    submit(owner, flamengos.url("analysis-row-new", "plan"), **plan)
    response = flamengos.read(owner, "analysis", "farm")
    page = text_of(response)
    assert (
        "With Diesel pump, the household can't finance the purchase. "
        "An additional subsidy of 600 USD "
        "(60% of the investment) would provide the missing cash. "
        "This result assumes that there is no loan."
    ) in page
    assert "Add the farm’s crops, and any loan" in page
    drawn = cash_flow_chart(response.context["found"], "USD").series
    able = StoredResult.of(flamengos.scenario.result).recommendation.ranking
    assert [series.name for series in drawn] == [system.name for system in able]


def test_rows_are_added_changed_and_deleted(example, owner):
    farm = example("farm-different-benefits")
    wind = str(farm.option("Wind pump").code)
    new = farm.url("analysis-row-new", "crop")
    submit(owner, new, option=wind, name="<b>Okra</b>", area_ha="0,5", margin_per_ha="1000")
    assert farm.answers.farm.options[0].gross_benefits == 10_350 + 500
    assert b"<b>Okra" not in owner.get(farm.url("analysis", "farm")).content

    code = FarmCrop.listed(farm.scenario).last().code
    submit(owner, farm.url("analysis-row", "crop", code), area_ha="1")
    assert FarmCrop.listed(farm.scenario).last().option.name == "Wind pump"
    assert farm.answers.farm.options[0].gross_benefits == 10_350 + 1000
    owner.post(farm.url("analysis-row-delete", "crop", code))
    assert farm.answers.farm.options[0].gross_benefits == 10_350

    submit(owner, farm.url("analysis-row-new", "plan"), option=wind, subsidy_percent="50")
    submit(owner, farm.url("analysis-row-new", "overhaul"), name="Sails", year="1", cost="70")
    year_0, year_1, *_ = farm.answers.farm.options[0].years
    assert (year_0.subsidy, year_1.investment) == (9000, 70)


def test_a_crop_starts_from_the_price_book(example, owner):
    farm = example("hambantota")
    submit(owner, farm.url("analysis-edit", "farm"))
    url = farm.url("analysis-row-new", "crop")
    with changing(farm.scenario, None):
        describing.use_book_money(farm.scenario)
    assert set(errors(submit(owner, url))) == {"name", "margin_per_ha"}
    submit(owner, url, book_crop="Onions")
    submit(owner, url, book_crop="Onions", margin_per_ha="0")
    rows = FarmCrop.listed(farm.scenario).values_list("name", "area_ha", "margin_per_ha")
    assert list(rows) == [("Onions", 1, 2500), ("Onions", 1, 0)]


def test_bad_rows_are_refused_at_their_field(example, flamengos, owner):
    farm = example("farm-equal-benefits")
    before, kerosene = farm.scenario.result_id, str(farm.option("Kerosene pump").code)
    foreign = str(flamengos.scenario.options.first().code)
    loan = {"interest_percent": "10", "term_years": "4"}
    for key, typed, field, words in (
        ("loan", loan | {"grace_years": "4"}, "grace_years", "must be shorter"),
        ("loan", loan | {"term_years": "101"}, "term_years", "at most 100"),
        ("loan", loan | {"amount": "lots"}, "amount", "number"),
        ("loan", loan | {"option": foreign}, "option", "valid choice"),
        ("plan", {"option": kerosene}, "option", "already entered for this pump"),
        ("plan", {"option": ""}, "option", "required"),
    ):
        assert words in errors(submit(owner, farm.url("analysis-row-new", key), **typed))[field]
    assert farm.scenario.result_id == before


def test_a_row_is_reached_only_through_its_own_site(example, flamengos, owner):
    loan = FarmLoan.listed(example("farm-equal-benefits").scenario).first()
    submit(owner, flamengos.url("analysis-edit", "farm"))
    for route in ("analysis-row", "analysis-row-delete"):
        assert owner.post(flamengos.url(route, "loan", loan.code)).status_code == 404


def test_the_second_of_two_editors_is_told(example, owner):
    url = example("farm-equal-benefits").url("analysis-edit", "farm")
    late = form_values(owner.get(url))
    submit(owner, url, own_means="1")
    assert "Somebody else" in errors(owner.post(url, late | {"own_means": "2"}))["own_means"]


def test_removing_an_analysis_takes_its_rows_with_it(example, owner):
    farm = example("farm-no-irrigation")
    owner.post(farm.url("analysis-remove", "farm"))
    assert farm.answers.farm is None
    assert FarmInputs.of(farm.scenario) is None
    submit(owner, farm.url("analysis-edit", "farm"))
    assert [option.borrowings for option in farm.answers.farm.options] == [(), ()]


def test_a_tariff_starts_from_the_demand_and_makes_up_for_losses(flamengos, owner):
    url = flamengos.url("analysis-edit", "tariff")
    assert form_values(owner.get(url))["households"] == "75"  # 15 m³ a day, at 200 litres each.
    submit(owner, url, lost_percent="20", unpaid_percent="50")
    estimate = flamengos.scenario.result.estimate
    (best,) = (o for o in flamengos.answers.tariff.options if o.name == estimate["cheapest"])
    assert best.full.price_per_m3 == pytest.approx(estimate["unit_cost"] / 0.4, rel=1e-4)


def test_the_pages_wait_for_the_answer_and_then_give_its_figures(world, flamengos, owner):
    site = hamlet(tariff={"households": 50}, lifecycle={})
    saved(world, site)
    for page in (flamengos.url("finance"), flamengos.url("analysis", "tariff")):
        waiting = text_of(owner.get(page))
        assert "The answer is being calculated." in waiting
        assert "covers the full cost" not in waiting

    submit(owner, flamengos.url("analysis-edit", "lifecycle"), fuel_tax_percent="30")
    rains = flamengos.url("analysis-edit", "tariff")
    assert "both" in errors(submit(owner, rains, rainy_months="3"))["rainy_sales_percent"]
    submit(owner, rains, rainy_months="3", rainy_sales_percent="0")
    assert "covers the full cost" in text_of(flamengos.read(owner, "finance"))
    system = StoredResult.of(flamengos.scenario.result).recommendation.answer
    for key, words in (
        ("tariff", "In a dry month"),
        ("lifecycle", "For the national economy, Solar pump"),
    ):
        page = text_of(flamengos.read(owner, "analysis", key))
        assert f"answer is Solar pump: {system.annual_cost:,.0f} USD a year" in page
        assert words in page
        assert "Petrol pump" not in page
        assert "Also show the systems that do not meet the requirements" in page
        assert "Petrol pump is not included." in text_of(
            flamengos.read(owner, "analysis", key, all=1)
        )


def test_a_result_without_a_recommendation_is_shown_as_it_was(example, owner):
    site = example("farm-equal-benefits")
    Result.objects.filter(pk=site.scenario.result_id).update(pending=False)
    page = text_of(owner.get(site.url("analysis", "farm")))
    assert "Wind pump has the lowest cost: 3,851 LKR" in page
    assert "The site’s answer" not in page


def test_a_turbine_is_typed_in_with_its_credit(example, owner):
    site = example("hambantota")
    url = site.url("analysis-edit", "electricity")
    assert form_values(owner.get(url))["retail_price"] == "0.075"
    assert "power curve" in errors(submit(owner, url, investment="1000"))["output_kwh"]
    submit(owner, url, investment="1000", output_kwh="4000", life_years="10")
    submit(owner, site.url("analysis-row-new", "credit"), amount="110")
    # 300 a year for ten years at 10% is worth 1843.37, and the credit of year 1 is worth 100.
    assert site.answers.electricity.net_present_value == pytest.approx(943.37, abs=0.01)
    assert TaxCredit.listed(site.scenario).count() == 1

    submit(owner, url, output_kwh="", power_curve="3 0\n10 2,5\n20 2,5")
    assert "Monthly output" in text_of(owner.get(site.url("analysis", "electricity")))


def test_a_power_curve_is_refused_where_months_lack_wind(example, owner):
    url = example("farm-equal-benefits").url("analysis-edit", "electricity")
    typed = {"investment": "1000", "retail_price": "1", "power_curve": "3 0\n10 2"}
    assert "January" in errors(submit(owner, url, **typed))["power_curve"]


def test_the_interest_rate_is_shown_with_the_digits_that_were_used(example, owner):
    page = text_of(owner.get(example("farm-different-benefits").url("handbook")))
    assert "at a real interest rate of 12.5%" in page
    assert "Real interest rate12.5%" in page


def test_the_conclusion_says_when_the_best_pump_lacks_the_water_for_its_crops(example, owner):
    farm = example("farm-different-benefits")
    submit(owner, farm.url("wind"), monthly_mean_m_s="1.5")
    words = farm.read(owner, "analysis", "farm").context["words"]
    at = [message.code for message in words].index("farm-best")
    assert (words[at].values["name"], words[at + 1].code) == ("Wind pump", "full-margins")


def test_a_row_cannot_point_to_another_sites_pump(example, flamengos, owner):
    farm, theirs = example("farm-different-benefits"), flamengos.scenario.options.first()
    for key in ("crop", "loan", "plan", "overhaul"):
        assert "option" in errors(
            submit(owner, farm.url("analysis-row-new", key), option=theirs.code)
        )
