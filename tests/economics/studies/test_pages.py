"""Studies by the handbook's method, from their forms to their charts and files."""

import csv
import io
import re

import openpyxl
import pytest
from django.urls import reverse

from common.engine import limits
from economics.engine.studies.plan import Span, StudyPlan
from economics.models.studies import Study
from economics.studies.forms.choices import StudyChoices
from economics.studies.jobs import StudyJob
from exchange.engine.published.breakeven import VOLUMES_M3, WRONG_CELLS
from exchange.engine.published.cases import plain_site
from exchange.engine.published.tables import printed_table
from exchange.engine.sitefile import EXAMPLES_DIR, read_example
from exchange.sites.loading import load_site
from tests.hourly_sites import give_record, steady_wind, work
from tests.pages import errors, submit, text_of
from tests.sites import flamengos

WIND, PRICE = "wind.monthly_mean_m_s.mean", "option.3.fuel_price"
PUMP = "option.1.component.1"


def scenario_of(world, example, **changes):
    site = read_example(example).model_copy(update=changes)
    return load_site(world.project, site, world.people["owner"]).chosen


def form_of(scenario, kind):
    return reverse(f"study-{kind}", args=[scenario.code]) + "?method=monthly"


def run(client, scenario, kind, preset="", **typed):
    """Fill in a study's form, let it run, and give the study."""
    url = f"{form_of(scenario, kind)}&preset={preset}"
    response = submit(client, url, **typed)
    assert response.status_code == 302, errors(response)
    work()
    return scenario.studies.first()


def listing(values):
    """The rows of the sweep's form, from each input's key to its values."""
    rows = [
        {f"input{n}": key, f"values{n}": "; ".join(map(str, x))}
        for n, (key, x) in enumerate(values.items(), 1)
    ]
    return {name: text for row in rows for name, text in row.items()}


def show(client, study, **asked):
    return client.get(study.get_absolute_url(), asked)


def points(client, study):
    content = b"".join(client.get(reverse("study-csv", args=[study.code])).streaming_content)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_one_click_draws_the_tornado_with_indices_and_switching_values(world, owner):
    started = owner.post(form_of(world.scenario, "tornado"), follow=True)
    assert "Waiting: 0%" in text_of(started)
    work()
    page = show(owner, Study.objects.get(), result="option.3.annual_cost")
    titles = [chart.title for chart in page.context["charts"]]
    assert titles == [
        f"{kind} chart of “Diesel pump: Annual cost”" for kind in ("Tornado", "Spider")
    ]
    assert b"<h3>Diesel pump: Annual cost (USD)</h3>" in page.content
    lines = {line["label"]: line for line in page.context["lines"]}
    assert lines["Wind speed, annual mean"]["index"] == "0.00"
    assert all(re.fullmatch(r"−?\d\.\d\d", line["index"]) for line in lines.values())
    assert "“Diesel pump” keeps the flow or consumption" in text_of(page)
    # The handbook's diesel pump burns 730 litres, at 0.50.
    fuel = [int(value.replace(",", "")) for value in lines["Diesel pump: Energy price"]["values"]]
    assert fuel[-1] - fuel[0] == pytest.approx(0.6 * 365, abs=1)
    assert float(lines["Diesel pump: Energy price"]["index"]) == pytest.approx(
        365 / fuel[3], abs=0.01
    )

    even = re.match(r"Diesel pump at ([\d.]+)", lines["Diesel pump: Energy price"]["switches"][0])
    stored = world.scenario.result.data["appraisal"]["options"][2]["break_even_energy_price"]
    assert float(even[1]) == pytest.approx(stored, abs=1e-4)
    assert (
        "where Wind pump no longer meets the requirements"
        in lines["Wind speed, annual mean"]["switches"][0]
    )


@pytest.mark.parametrize("table", ["3.16", "3.17", "3.19"])
def test_marchesini_and_postmas_tables_come_out_of_the_page(world, owner, table):
    keys = {
        "investment": f"{PUMP}.investment",
        "life_years": f"{PUMP}.life_years",
        "maintenance_percent": f"{PUMP}.maintenance_percent",
        "interest_percent": "money.real_interest_percent",
    }
    printed = [row for row in printed_table("break-even-prices") if row["table"] == table]
    swept = {name: sorted({int(row[name]) for row in printed}) for name in keys}
    swept = {name: values for name, values in swept.items() if len(values) > 1}
    values = {"water.demand_m3_per_day.yearly_m3": VOLUMES_M3} | {
        keys[n]: x for n, x in swept.items()
    }
    scenario = scenario_of(world, "hambantota")
    study = run(owner, scenario, "sweep", result="option.2.equal_volume_price", **listing(values))

    tables, checked = {}, 0
    for row in printed:
        by, *held = (swept[name].index(int(row[name])) for name in swept)
        option = 2 + ["diesel", "petrol", "electric"].index(row["engine"])
        if (option, *held) not in tables:
            asked = {f"at{n}": place for n, place in enumerate(held, 2)}
            page = show(owner, study, result=f"option.{option}.equal_volume_price", **asked)
            tables[option, *held] = page.context["table"]["rows"]
        case = table, row["engine"], *(int(row[name]) for name in list(keys)[:3])
        for volume, (heading, cells) in zip(VOLUMES_M3, tables[option, *held], strict=True):
            assert heading == f"{volume:,}"
            if volume not in WRONG_CELLS.get(case, ()):
                price, cents = float(cells[by].replace("−", "-")), row[str(volume)]
                assert price < 0 if cents == "neg" else _near(price, int(cents) / 100), (
                    case,
                    volume,
                )
                checked += 1
    assert checked >= 72


def _near(price, printed):
    return abs(price - printed) <= max(0.01, 0.02 * printed) + 1e-12


def test_the_map_of_winners_has_real_values_and_the_site_on_it(world, owner):
    study = run(owner, world.scenario, "sweep", "winner", steps1="5", steps2="4")
    (chart,) = show(owner, study).context["charts"]
    heat = chart.heat_map
    assert (chart.x.title, chart.y.title) == (
        "Wind speed, annual mean (m/s)",
        "Diesel pump: Energy price (USD/l)",
    )
    assert heat.y == [0, 0.5, 1, 1.5]
    winners = [[heat.classes[int(cell)][0] for cell in row] for row in heat.z]
    assert winners[0] == ["Diesel pump"] * 5
    assert winners[-1] == ["Solar pump"] * 2 + ["Wind pump"] * 3
    assert (chart.series[0].x, chart.series[0].y) == ([pytest.approx(4.67, abs=0.01)], [0.5])


def test_a_family_of_curves_can_be_turned_round(world, owner):
    study = run(owner, world.scenario, "sweep", "break-even", steps1="3", steps2="2")
    curves, heat, _winners = show(owner, study).context["charts"]
    assert [series.name for series in curves.series] == ["4,280\xa0USD", "12,800\xa0USD", "Today"]
    turned = show(owner, study, across="1", by="1", result="nonsense", at9="x").context["charts"][1]
    assert turned.heat_map.z == [list(row) for row in zip(*heat.heat_map.z, strict=True)]


def test_the_turbines_break_even_period_against_its_capital_cost(world, owner):
    study = run(owner, scenario_of(world, "turbine-home"), "sweep", "turbine", steps1="14")
    (chart,) = show(owner, study).context["charts"]
    assert chart.x.title == "Turbine: Investment (USD)"
    years = [year for year in chart.series[0].y if year is not None]
    assert years == sorted(years)
    assert len(set(years)) > 2


def test_a_risk_study_speaks_plainly_and_agrees_with_its_points(world, owner):
    study = run(owner, world.scenario, "risk", cases="300")
    rows, page = points(owner, study), show(owner, study)
    wins = sum(row["Cheapest option"] == "Wind pump" for row in rows)
    assert {c.name: c.best for c in page.context["chances"]}["Wind pump"] == round(wins / 3)
    limit = re.search(
        r"Water from Wind pump costs less than ([\d.]+) USD/m³ in 9 of 10", text_of(page)
    )
    below = sum(float(row["Wind pump: Cost of water (USD/m³)"]) < float(limit[1]) for row in rows)
    assert below == pytest.approx(270, abs=2)
    drivers = show(owner, study, result="option.1.investment").context["charts"][1].series[0]
    assert (drivers.y[-1], drivers.x[-1]) == ("1. Wind pump: Investment", pytest.approx(1))
    assert points(owner, run(owner, world.scenario, "risk", cases="300")) == rows


@pytest.mark.parametrize("example", ["turbine-business", "farm-no-irrigation", "alosaylat"])
def test_every_result_of_a_site_can_be_shown_in_every_kind_of_study(world, owner, example):
    scenario = scenario_of(world, example)
    owner.post(form_of(scenario, "tornado"), {"inputs": [WIND]})
    run(owner, scenario, "sweep", steps1="2", everything="on")
    run(owner, scenario, "risk", cases="10", everything="on")
    for study in scenario.studies.all():
        results = show(owner, study).context["stored"].results
        slower = {
            c.output.name: key for key, c in results.items() if c.output.measure.group != "core"
        }
        assert slower
        for key in slower.values():
            assert "nan" not in text_of(show(owner, study, result=key)).split()


def test_an_impossible_point_is_marked_on_the_page_and_in_both_files(world, owner):
    study = run(owner, world.scenario, "sweep", name="=cmd|<b>", **listing({PRICE: (-1, 0.5)}))
    reason = "Diesel pump: Energy price: Must be at least 0."
    page = show(owner, study)
    assert "Impossible points: 1 of 2" in text_of(page)
    assert reason in text_of(page)
    assert b"<b>" not in page.content
    bad, good = points(owner, study)
    assert (bad["Why the point is impossible"], bad["Cheapest option"]) == (reason, "")
    assert float(good["Wind pump: Cost of water (USD/m³)"]) == pytest.approx(0.36, abs=0.005)
    book = openpyxl.load_workbook(
        io.BytesIO(owner.get(reverse("study-xlsx", args=[study.code])).content)
    )
    headings, *rows = book["Points"].values
    assert list(headings) == list(good)
    assert (rows[0][0], rows[0][-1], rows[1][0]) == (-1, reason, 0.5)
    assert (book["Study"]["B1"].value, book["Study"]["B1"].data_type) == ("=cmd|<b>", "s")


@pytest.mark.parametrize("kind", ["sweep", "risk"])
def test_a_study_with_no_possible_point_still_has_a_page(world, owner, kind):
    study = run(owner, world.scenario, kind, low1="40", high1="50", cases="11")
    assert "Impossible points: 11 of 11" in text_of(show(owner, study))


def test_a_study_keeps_its_inputs_and_says_when_the_site_has_changed(world, owner):
    url = form_of(world.scenario, "sweep")
    submit(owner, url, input1="wind_pump.rotor_diameter_m", values1="4,3; 5")
    study = Study.objects.get()
    assert "has changed" not in text_of(show(owner, study))
    submit(owner, reverse("water", args=[world.scenario.code]), demand_m3_per_day="5")
    work()
    assert float(points(owner, study)[1]["Water from the wind pump (m³/year)"]) == pytest.approx(
        15 * 365
    )
    text = text_of(show(owner, study))
    assert "The site has changed since" in text
    assert "At 1 of 2 points, a quote was for a different size" in text
    assert "Site changed since" in text_of(
        owner.get(reverse("studies", args=[world.scenario.code]))
    )


@pytest.mark.parametrize(
    ("kind", "typed", "field", "said"),
    [
        (
            "sweep",
            {"steps1": "1001", "input2": PRICE, "steps2": "1000"},
            "__all__",
            "1,001,000 points",
        ),
        ("risk", {"cases": "1000001"}, "__all__", "limit is 1,000,000"),
        ("risk", {"cases": "0"}, "cases", "at least 10"),
        ("risk", {"seed": "-1"}, "seed", "at least 0"),
        ("risk", {"low1": "9", "high1": "3"}, "high1", "above the lowest"),
        ("sweep", {"input1": ""}, "__all__", "from 1 to 4 inputs"),
        ("sweep", {"input2": "wind.monthly_mean_m_s"}, "input2", "same number"),
        ("sweep", {"input2": "well.yield_m3_per_hour"}, "low2", "both the lowest and the highest"),
        ("sweep", {"values1": "3; lots"}, "values1", "not a number"),
        ("sweep", {"steps1": "0"}, "steps1", "at least 2"),
        ("sweep", {"input1": "option.9.fuel_price"}, "input1", "valid choice"),
    ],
)
def test_a_bad_plan_is_refused_at_its_field_and_nothing_starts(
    world, owner, kind, typed, field, said
):
    typed = {"low2": "1", "high2": "2", **typed} if said == "same number" else typed
    response = submit(owner, form_of(world.scenario, kind), **typed)
    assert said in errors(response)[field]
    assert not world.scenario.jobs.exists()


def test_no_input_is_offered_by_its_raw_key():
    for path in EXAMPLES_DIR.glob("*.toml"):
        choices = StudyChoices(read_example(path.stem)).input_choices()
        labels = [label for _group, members in choices for _key, label in members]
        assert [label for label in labels if "_" in label] == []


def test_a_million_points_make_few_rows_and_deleting_the_study_removes_them(world, owner):
    spans = Span(key=PRICE, high=1, steps=1000), Span(key=WIND, low=3, high=6, steps=1000)
    plan = StudyPlan(kind="sweep", spans=spans, outputs=["cheapest"])
    study = StudyJob.start(world.scenario, None, plan, "Large")
    assert study.job.chunks.count() == 4000
    assert "Only a finished study" in text_of(
        owner.get(reverse("study-csv", args=[study.code]), follow=True)
    )
    owner.post(reverse("study-delete", args=[study.code]))
    assert show(owner, study).status_code == 404
    assert not study.job.chunks.exists()


def test_a_large_study_is_thinned_on_the_page_and_whole_in_its_file(world, owner, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_POINTS", 500)
    typed = {"input1": PRICE, "low1": "0", "high1": "6", "steps1": "601"}
    study = run(owner, world.scenario, "sweep", result="option.3.annual_cost", **typed)
    diesel = show(owner, study).context["charts"][0].series[2]
    assert (len(diesel.x), diesel.x[0], diesel.x[-1]) == (120, 0, 6)
    assert [y - diesel.y[0] for y in diesel.y] == pytest.approx([730 * x for x in diesel.x])
    prices = [float(row["Diesel pump: Energy price (USD/l)"]) for row in points(owner, study)]
    assert prices == [cents / 100 for cents in range(601)]
    assert "Download the CSV" in text_of(
        owner.get(reverse("study-xlsx", args=[study.code]), follow=True)
    )


def hourly_sweep(world, *tanks_m3):
    """As the API starts it."""
    span = Span(key="wind_pump.tank_m3", values=tanks_m3)
    outputs = "cheapest", "option.1.unmet_percent", "delivered_m3"
    plan = StudyPlan(kind="sweep", spans=(span,), outputs=outputs, method="hourly")
    study = StudyJob.start(world.scenario, None, plan, "Hourly")
    work()
    return study


def test_an_hourly_study_says_which_hours_it_ran_on(world, owner):
    study = hourly_sweep(world, 5, 60)
    assert "synthetic hours" in text_of(show(owner, study))
    small, large = (float(row["Wind pump: Unmet demand (%)"]) for row in points(owner, study))
    assert small > 2 * large


def test_an_incomplete_site_and_a_viewer_are_offered_no_study(world, owner):
    viewer_sees = text_of(
        world.client("viewer").get(reverse("studies", args=[world.scenario.code]))
    )
    assert "Run the tornado study" not in viewer_sees
    empty = world.project.sites.create(name="Empty").add_scenario()
    response = owner.post(form_of(empty, "tornado"), follow=True)
    assert "Complete the site first" in text_of(response)
    assert not Study.objects.exists()


def test_an_hourly_study_runs_on_the_sites_record(world, owner):
    give_record(world, steady_wind())
    study = hourly_sweep(world, 30, 45)
    assert "hourly readings of the wind record" in text_of(show(owner, study))
    # Five calm days need 75 m³, and a full tank gives what it holds.
    delivered = [float(row["Water from the wind pump (m³/year)"]) for row in points(owner, study)]
    assert delivered == pytest.approx([15 * 365 - 45, 15 * 365 - 30])


def test_close_values_of_an_input_are_told_apart(world, owner):
    typed = {"input1": "altitude_m", "low1": "100.1", "high1": "100.3", "steps1": 3}
    study = run(owner, world.scenario, "sweep", **typed, input2=PRICE, values2="1e300")
    table = show(owner, study).context["table"]
    assert [heading for heading, _ in table["rows"]] == ["100.1", "100.2", "100.3"]
    assert table["headings"] == ["1e+300\u00a0USD/l"]


def test_a_stored_demand_plan_moves_the_demand(world, owner):
    plan = {"people": {"count": 500, "water_l_per_day": 40}}
    site = plain_site(0, 20, water={"pumping_height_m": 20}, demand_plan=plan)
    scenario = load_site(world.project, site, world.people["owner"]).chosen
    counts = listing({"demand_plan.people.count": [250, 1000]})
    study = run(owner, scenario, "sweep", result="hydraulic_power_w", **counts)
    watts = [float(cells[0]) for _, cells in show(owner, study).context["table"]["rows"]]
    assert watts == pytest.approx([m3 * 20 * 9810 / 86400 for m3 in (10, 40)], rel=0.01)


def test_a_tornado_takes_the_ticked_inputs_and_at_most_forty(world, owner):
    url = form_of(world.scenario, "tornado")
    groups = owner.get(url).context["form"].fields["inputs"].choices
    every = [key for _, choices in groups for key, _ in choices]
    assert "can vary from 1 to 40 inputs" in text_of(owner.post(url, {"inputs": every}))
    owner.post(url, {"inputs": [PRICE, "water.pipe_length_m"]})
    work()
    lines = show(owner, Study.objects.get()).context["lines"]
    assert {line["label"] for line in lines} == {"Diesel pump: Energy price", "Pipe length"}


def test_the_browser_offers_neither_the_hourly_method_nor_its_inputs(world, owner):
    url, typed = form_of(world.scenario, "sweep"), listing({"hourly.seed": (1, 2)})
    assert "valid choice" in errors(submit(owner, url, **typed))["input1"]
    submit(owner, url, method="hourly")
    assert not Study.objects.exists()


def test_a_tornado_with_every_input_unticked_is_refused(world, owner):
    response = submit(owner, form_of(world.scenario, "tornado"), inputs=None)
    assert "from 1 to 40 inputs, but this one has 0" in errors(response)["__all__"]
    assert not Study.objects.exists()


def test_a_criterion_is_offered_by_its_label():
    ranking = {
        "weighting": "sliders",
        "criterion": [{"name": "unit-cost", "slider": 50}, {"name": "Noise", "slider": 20}],
        "score": [{"option": "Wind pump", "criterion": "Noise", "value": 5}],
    }
    choices = dict(dict(StudyChoices(flamengos(ranking=ranking)).input_choices())["Criteria"])
    assert choices["ranking.criterion.1.slider"].startswith("Criteria, Cost of water: Weight")
    assert choices["ranking.score.1.value"].startswith("Criteria, Wind pump, Noise:")


def test_a_quoted_rotor_is_held_so_that_less_wind_costs_more(world, owner):
    pump = read_example("flamengos").wind_pump.model_copy(update={"rotor_diameter_m": None})
    scenario = scenario_of(world, "flamengos", wind_pump=pump)
    owner.post(form_of(scenario, "tornado"), {"inputs": [WIND]})
    work()
    (line,) = show(owner, scenario.studies.get()).context["lines"]
    calm, today = float(line["values"][0]), float(line["values"][3])
    assert calm > 1.1 * today


def test_a_risk_chart_leaves_out_a_pump_that_can_never_do_the_job(world, owner):
    world.scenario.options.filter(technology="solar").update(available=False)
    owner.post(reverse("recalculate", args=[world.scenario.code]))
    page = show(owner, run(owner, world.scenario, "risk", cases="20"))
    assert [s.name for s in page.context["charts"][0].series] == ["Wind pump", "Diesel pump"]
    assert "Solar pump Not ranked" in text_of(page)
