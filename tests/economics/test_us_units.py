"""Prices and sizes whose unit depends on their row, for a reader of feet and gallons."""

import io
import math
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest
from django.urls import reverse

from common.text.preferences import units
from economics.engine.studies.keys import find_key
from economics.models.finance import FarmCrop, RankingCriterion, RankingScore
from economics.studies.words import input_wording
from economics.systems.answer.cost_charts import break_even_charts
from economics.systems.results import StoredResult
from exchange.engine.sitefile import read_example
from tests.economics.studies.test_pages import PRICE, WIND, form_of, points, run, scenario_of, show
from tests.hourly_sites import work
from tests.pages import errors, submit, text_of

FT, GAL_L, MPH, ACRE_HA = 0.3048, 3.785411784, 0.44704, 0.40468564224


@pytest.fixture
def american(world):
    owner = world.people["owner"]
    owner.units = "us"
    owner.save()
    return world.client("owner")


def speak_french(world):
    world.people["owner"].language = "fr"
    world.people["owner"].save()


def label(response, name):
    return response.context["forms"][0][name].label


def test_fuel_is_priced_by_the_gallon_in_the_form_the_sheet_and_the_chart(world, american):
    url = world.scenario.options.get(technology="diesel").get_absolute_url()
    assert label(american.get(url), "fuel_price") == "Energy price (USD/gal)"
    submit(american, url, fuel_price="4")
    price = world.scenario.options.get(technology="diesel").fuel_price
    assert float(price) == pytest.approx(4 / GAL_L)
    page = text_of(american.get(reverse("handbook", args=[world.scenario.code])))
    # The handbook's diesel pump burns 730 litres.
    assert "Energy: 192.8 gal × 4.00 USD/gal" in page
    with units("us"):
        chart = break_even_charts(StoredResult.of(world.scenario.result))[0].in_units()
        assert chart.y.title == "Energy price (USD/gal)"
    assert chart.marks[-1].value == pytest.approx(4)


@pytest.mark.parametrize(
    ("basis", "metric", "working"),
    [
        ({"per": "rotor_m2"}, 30 / FT**2, "30 USD/ft² × 156.31 ft²"),
        ({"per": "tank_m3"}, 30 / GAL_L, "30 USD/1000 gal × 7,925.2 gal"),
        ({"item": "pipe"}, 30 / FT, "30 USD/ft × "),
    ],
)
def test_a_rate_is_typed_in_the_unit_of_what_it_is_for(world, american, basis, metric, working):
    wind = world.scenario.options.get(technology="wind")
    url = reverse("component-new", args=[wind.code])
    assert errors(submit(american, url, name="Part", rate="30", life_years="9", **basis)) == {}
    part = wind.components.get(name="Part")
    assert float(part.rate) == pytest.approx(metric)
    assert working in text_of(american.get(reverse("handbook", args=[world.scenario.code])))

    result = world.scenario.result
    speak_french(world)
    assert errors(submit(american, reverse("component", args=[part.code]))) == {}
    assert world.scenario.result == result


def test_only_a_rotors_quoted_size_is_a_length(world, american):
    def form_of(technology):
        part = world.scenario.options.get(technology=technology).components.first()
        return american.get(reverse("component", args=[part.code])).context["forms"][0]

    rotor, engine = form_of("wind")["quoted_size"], form_of("diesel")["quoted_size"]
    assert (rotor.label[-4:], engine.label[-4:]) == ("(ft)", "(kW)")
    with units("us"):
        assert float(rotor.value()) == pytest.approx(4.3 / FT, abs=0.005)
        assert engine.value() == "2.5"


def test_a_crop_earns_by_the_acre(world, american):
    scenario = scenario_of(world, "farm-no-irrigation")
    url = reverse("analysis-row-new", args=[scenario.code, "crop"])
    assert label(american.get(url), "margin_per_ha") == "Gross margin (LKR/acre)"
    submit(american, url, name="Okra", area_ha="2", margin_per_ha="1500")
    crop = FarmCrop.objects.get(name="Okra")
    assert (crop.area_ha, float(crop.margin_per_ha)) == pytest.approx((2 * ACRE_HA, 1500 / ACRE_HA))
    page = text_of(american.get(reverse("analysis", args=[scenario.code, "farm"])))
    assert "2 acres1,500 LKR/acre" in page


def test_a_score_is_typed_in_its_criterions_unit(world, american):
    scenario = scenario_of(world, "alosaylat")
    url, result = reverse("ranking-scores", args=[scenario.code]), scenario.result
    assert errors(submit(american, url)) == {}
    scenario.refresh_from_db()
    assert scenario.result == result

    criterion = RankingCriterion.listed(scenario).get(name="capacity")
    option = scenario.options.get(technology="diesel")
    submit(american, url, **{f"{criterion.code}-{option.code}": "5000"})
    score = RankingScore.listed(scenario).get(criterion=criterion, option=option)
    assert score.value == pytest.approx(5 * GAL_L)
    work()
    assert "5,000 gal/day" in text_of(american.get(reverse("ranking", args=[scenario.code])))


def test_a_screening_address_is_metric_whoever_made_or_opens_it(world, american):
    typed = {"typed_in": "us", "investment_per_m2": "100", "energy_price": "4", "mean_m_s": "10"}
    address = american.get(reverse("screening"), typed).url
    stated = {key: float(value) for key, (value,) in parse_qs(urlsplit(address).query).items()}
    assert stated == pytest.approx(
        {"investment_per_m2": 100 / FT**2, "energy_price": 4 / GAL_L, "mean_m_s": 10 * MPH}
    )
    speed = (0.15 * 100 / FT**2 / (0.07 * 12) / (0.2 * 4 / GAL_L / 0.05)) ** (1 / 3)
    assert f"above {speed:.1f} m/s" in text_of(world.client("viewer").get(address))
    speak_french(world)
    response = american.get(address)
    assert response.context["found"].break_even_m_s == pytest.approx(speed)
    assert response.context["forms"][0]["energy_price"].value() == "4"
    on_grid = american.get(reverse("screening"), typed | {"electric": "on"}, follow=True)
    assert on_grid.context["inputs"].energy_price == 4


def test_a_sweep_is_typed_and_shown_in_us_units_and_its_csv_file_is_metric(world, american):
    typed = {"input1": PRICE, "low1": "2", "high1": "4", "steps1": "3", "input2": WIND}
    study = run(
        american, world.scenario, "sweep", result="option.3.unit_cost", values2="10; 200", **typed
    )
    page = show(american, study)
    table, rows = page.context["table"], points(american, study)
    assert [heading for heading, _cells in table["rows"]] == ["2", "3", "4"]
    assert table["headings"] == ["10\xa0mph", "200\xa0mph"]
    assert table["title"] == "Diesel pump: Cost of water (USD/1000 gal)"
    assert "The CSV file is in metric units." in text_of(page)
    assert "Must be at most 67.1" in text_of(page)

    assert float(rows[0]["Diesel pump: Energy price (USD/l)"]) == pytest.approx(2 / GAL_L)
    assert float(rows[0]["Wind speed, annual mean (m/s)"]) == pytest.approx(10 * MPH)
    cost = float(rows[0]["Diesel pump: Cost of water (USD/m³)"]) * GAL_L
    assert float(table["rows"][0][1][0]) == pytest.approx(cost, abs=0.005)
    book = american.get(reverse("study-xlsx", args=[study.code])).content
    headings, first, *_rest = openpyxl.load_workbook(io.BytesIO(book))["Points"].values
    cells = dict(zip(headings, first, strict=True))
    assert cells["Wind speed, annual mean (mph)"] == pytest.approx(10)
    assert cells["Diesel pump: Cost of water (USD/1000 gal)"] == pytest.approx(cost)
    with units("us"):
        curves, heat, _winners = (chart.in_units() for chart in page.context["charts"])
        assert heat.heat_map.value.title == curves.y.title == "USD/1000 gal"
    assert curves.series[0].x == pytest.approx([2, 3, 4])
    assert curves.marks == []
    assert (curves.series[0].y[0], heat.heat_map.z[0][0]) == pytest.approx((cost, cost))


def test_an_untouched_study_form_asks_the_same_in_any_units(world, american):
    speak_french(world)
    url = form_of(world.scenario, "risk")
    for client in (american, world.client("editor")):
        submit(client, url)
    first, second = (job.parameters["plan"] for job in world.scenario.jobs.all())
    assert first == second


def test_a_tornado_gives_switching_values_by_the_gallon(world, american):
    american.post(form_of(world.scenario, "tornado"), {"inputs": [PRICE]})
    work()
    (line,) = show(american, world.scenario.studies.get()).context["lines"]
    assert line["today"] == "1.89\xa0USD/gal"
    even = world.scenario.result.data["appraisal"]["options"][2]["break_even_energy_price"]
    assert math.isclose(float(line["switches"][0].split()[3]), even * GAL_L, abs_tol=0.001)


@pytest.mark.parametrize(
    ("example", "key", "shown"),
    [
        ("flamengos", "option.1.component.1.quoted_size", "3.28 ft"),
        ("flamengos", "option.3.component.1.quoted_size", "1 kW"),
        ("flamengos", "water.demand_m3_per_day.yearly_m3", "264 gal/year"),
        ("flamengos", "water.demand_m3_per_day.scale", "1"),
        ("farm-no-irrigation", "farm.crop.1.margin_per_ha", "0.405 LKR/acre"),
        ("turbine-home", "electricity.retail_price", "1 USD/kWh"),
        ("alosaylat", "ranking.score.1.value", "1%"),
    ],
)
def test_a_studys_input_has_the_unit_of_its_row(example, key, shown):
    site = read_example(example)
    with units("us"):
        assert input_wording(site, find_key(site, key)).show(1).replace("\xa0", " ") == shown
