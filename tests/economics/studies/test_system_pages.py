"""Studies that start from the site's answer: in the browser, the API and the command."""

import json

import pytest

from economics.models.studies import Study
from exchange.engine.sitefile import EXAMPLES_DIR
from tests.answered import answered, saved
from tests.api import program
from tests.economics.studies.test_pages import PRICE, WIND, points, show
from tests.economics.test_site_page import figures
from tests.exchange.test_sweep import run as command
from tests.hourly_sites import give_record, gusty_wind, page, work
from tests.pages import errors, submit, text_of
from tests.sites import flamengos

DEMAND = "water.demand_m3_per_day.mean"


def finished(response):
    assert response.status_code == 302, errors(response)
    work()
    return Study.objects.first()


def test_a_tornado_and_the_interest_chart_start_from_the_answer_on_a_record(world, owner):
    saved(world, flamengos(hourly={"synthetic_years": 1}))
    give_record(world, gusty_wind())
    work()
    found = world.scenario.result.data["recommendation"]
    owner.post(page(world, "interest-sweep"))
    study = finished(owner.post(page(world, "study-tornado"), {"inputs": [PRICE]}))
    shown = show(owner, study)
    assert "Would another system be the better choice?" in text_of(shown)
    assert "hourly readings of the wind record" in text_of(shown)
    base = {c.words.label: c.base for c in shown.context["stored"].results.values()}
    drawn = figures(owner.get(world.project.get_absolute_url()))[-1]["data"]
    at_10 = {line["name"]: line["y"][line["x"].index(10)] for line in drawn}
    assert len(found["systems"]) == 6
    for system in found["systems"]:
        name, annual = system["name"], system["costs"]["annual_cost"]
        assert base[f"{name}: Annual cost"] == annual
        assert base[f"{name}: Cost of water"] == annual / system["water_m3"]
        assert base[f"{name}: Unmet demand"] == system["unmet_percent"]
        if name == found["best"]:
            # A chart keeps five digits.
            assert at_10[name] == float(f"{annual / system['water_m3']:.5g}")


def test_a_risk_study_tells_a_cheap_systems_failures_apart_from_its_cost(world, owner):
    assert answered(world).best == "Solar pump"
    form = {"input1": DEMAND, "low1": 12, "high1": 18, "cases": 20, "shape": "uniform"}
    shown = show(owner, study := finished(owner.post(page(world, "study-risk"), form)))
    rows = points(owner, study)
    short = 5 * sum(float(row["Solar pump: Unmet demand (%)"]) > 5 for row in rows)
    assert 40 <= short <= 55
    assert shown.context["headline"] == (
        "Solar pump has the lowest cost in 100 of 100 cases, "
        f"and misses the reliability target in {short} of 100 cases."
    )
    chances = {each.name: each for each in shown.context["chances"]}
    assert (len(chances), chances["Solar pump"].best) == (6, 100 - short)
    assert chances["Wind pump"].misses >= 40
    assert len({row["Solar pump: Investment (USD)"] for row in rows}) == 1


def test_the_map_names_the_systems_that_win_and_marks_the_site(world, owner):
    found = answered(world, flamengos(hourly={"synthetic_years": 1}))
    url = page(world, "study-sweep") + "?preset=winner"
    assert url.encode() in owner.get(page(world, "studies")).content
    typed = {"values1": f"2; {found.mean_wind_m_s}", "values2": "0; 0.5; 3"}
    (chart,) = show(owner, finished(submit(owner, url, **typed))).context["charts"]
    heat = chart.heat_map
    winners = [[heat.classes[int(cell)][0] for cell in row] for row in heat.z]
    assert (winners[0], winners[1][1]) == (["Diesel pump"] * 2, found.best)
    assert "Solar pump" in winners[2][0]
    assert (chart.series[0].x, chart.series[0].y) == ([pytest.approx(4.67, abs=0.01)], [0.5])


def test_a_form_waits_for_the_answer_and_then_says_how_long_a_study_takes(world, owner):
    url = page(world, "study-risk")
    assert "being calculated" in text_of(owner.post(url, {"input1": WIND}))
    answered(world)
    asked = {"estimate": 1, "input1": WIND, "sizing": "resized"}
    assert text_of(owner.get(url, asked | {"cases": 10})) == "It takes a minute or less."
    assert text_of(owner.get(url, asked | {"cases": 2000})).startswith("It takes about")
    assert "the limit is 60" in errors(owner.post(url, asked | {"cases": 50_000}))["__all__"]
    assert not Study.objects.exists()


def test_the_api_takes_the_method_by_name(world):
    call, url = program(world.people["owner"]), f"/sites/{world.site.code}/studies"
    body = {"kind": "sweep", "method": "systems", "inputs": [{"key": PRICE, "values": [3]}]}
    assert call("POST", url, body).status_code == 409
    pair = answered(world).system("Solar pump + Diesel pump")
    code = call("POST", url, body).json()["code"]
    work()
    (point,) = call.get(f"/studies/{code}/points")["items"]
    assert point["results"]["option.2+3.annual_cost"] == pair.annual_cost


def test_the_command_gives_the_systems_of_recommend(tmp_path):
    site = tmp_path / "site.toml"
    site.write_text(
        (EXAMPLES_DIR / "flamengos.toml").read_text() + "[hourly]\nsynthetic_years = 1\n"
    )
    asked = f"--vary={PRICE}=0,0.5", "--method=systems"
    free, today = json.loads(command("sweep", *asked, "--json", site=site))["points"]
    systems = json.loads(command("recommend", "--json", site=site))["systems"]
    assert [(s["name"], s["annual_cost"]) for s in today["systems"]] == [
        (s["name"], s["annual_cost"]) for s in systems
    ]
    assert free["cheapest"] == "Diesel pump"
    assert "Wind pump + Diesel pump" in command("sweep", *asked, site=site)
