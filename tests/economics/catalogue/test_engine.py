"""A site's `[catalogue]` table, and its mills' prices."""

import math

import pytest
from django.core.management import CommandError, call_command

from common.engine.messages import InputError
from economics.engine.catalogue import market_of
from economics.engine.systems.order import order_of
from economics.engine.systems.recommend import kept_to_catalogue, recommend
from exchange.engine.sitefile import parse_site, write_site
from tests.answered import rated
from tests.economics.catalogue.mills import MILL, WIND, sold
from tests.economics.engine.studies.test_systems import model
from tests.exchange.documents.reading import pdf_text

TWIN = MILL | {"name": "Kestrel twin"}


def names(site):
    return [entry.name for entry in market_of(site.catalogue).catalogue]


def said(found, code):
    return [message.values for message in found.details if message.code == code]


def priced(**prices):
    return WIND | {"mill_price": [{"name": n, "investment": p} for n, p in prices.items()]}


def test_a_site_states_only_how_it_differs_from_the_shipped_mills():
    aermotors = [f"Aermotor {feet} ft" for feet in range(6, 17, 2)]
    assert names(sold()) == [*aermotors, "Kijito 24 ft", "Southern Cross 25 ft"]
    assert names(sold(mill=[MILL], makes=["kestrel"])) == ["Kestrel 5"]
    assert "WEU I" in names(sold(prototypes=True))
    assert "Aermotor 6 ft" not in names(sold(without=["Aermotor 6 ft"]))
    replaced = market_of(sold(mill=[MILL | {"name": "Aermotor 6 ft"}]).catalogue).catalogue
    assert [e.rotor_diameter_m for e in replaced if e.name == "Aermotor 6 ft"] == [5]
    assert not market_of(sold(sold_sizes=False).catalogue).sold_sizes


def test_a_site_file_keeps_its_mills_and_prices():
    site = sold(priced(**{"Kestrel 5": 900}), mill=[MILL], makes=["Kestrel"])
    assert parse_site(write_site(site).encode()) == site


def test_two_mills_or_prices_of_one_name_are_refused():
    with pytest.raises(InputError, match="Two windmills are called"):
        sold(mill=[MILL, MILL])
    with pytest.raises(InputError, match="Two windmills are called"):
        sold(WIND | {"mill_price": [{"name": "A"}, {"name": "A"}]})


def test_a_commands_make_may_be_one_of_the_sites_own():
    assert names(kept_to_catalogue(sold(mill=[MILL], sold_sizes=False), ["Kestrel"])) == [
        MILL["name"]
    ]
    with pytest.raises(InputError, match="Its makes are: Aermotor, Kestrel"):
        kept_to_catalogue(sold(mill=[MILL]), ["Osprey"])


def test_a_make_that_nobody_has_gives_no_mill_and_not_a_free_size():
    found = recommend(sold(makes=["Osprey"]))
    assert found.best is None
    assert said(found, "unknown-make") == [{"make": "Osprey"}]
    assert [values["name"] for values in said(found, "custom-size")] == ["Wind pump"]


@pytest.mark.parametrize("cheap", [MILL["name"], TWIN["name"]])
def test_the_search_takes_the_cheaper_of_two_like_mills_at_its_own_price(cheap):
    prices = {MILL["name"]: 1900, TWIN["name"]: 1900} | {cheap: 700}
    site = sold(priced(**prices), mill=[MILL, TWIN], makes=["Kestrel"])
    answer = recommend(site, explain=False).answer
    (pump,) = answer.pumps
    assert pump.model == cheap
    assert answer.investment == pytest.approx(700 * pump.count + 75 * answer.tank_m3)
    assert sum(item.price for item in order_of(answer) if item.option) == 700 * pump.count


def test_a_mill_without_a_price_costs_the_rate_and_a_price_that_was_lost_is_named():
    option = WIND | {"mill_price": [{"name": MILL["name"]}, {"name": "Gone", "investment": 1}]}
    found = recommend(sold(option, mill=[MILL], makes=["Kestrel"]), explain=False)
    each = 500 + 100 * math.pi * 2.5**2
    mills = found.answer.pumps[0].count
    assert found.answer.costs.components[0].investment == pytest.approx(mills * each)
    assert said(found, "mill-unpriced") == [{"mills": MILL["name"]}]
    assert said(found, "unknown-mill") == [{"mills": "Gone"}]


def test_it_says_what_a_custom_size_would_save_only_where_that_is_much():
    only = {"mill": [MILL], "makes": ["Kestrel"]}
    free = recommend(sold(sold_sizes=False))
    dear = recommend(sold(priced(**{MILL["name"]: 20_000}), **only))
    (values,) = said(dear, "custom-size")
    assert values["custom_money"] == pytest.approx(free.answer.annual_cost)
    assert values["saving_money"] == pytest.approx(
        dear.answer.annual_cost - free.answer.annual_cost
    )
    assert not said(free, "custom-size")
    assert not said(recommend(sold(priced(**{MILL["name"]: 100}), **only)), "custom-size")


def test_a_suppliers_quote_goes_before_the_catalogues_price():
    option = rated("Wind pump", "wind", "rotor_m2", 1, max_count=6) | {
        "mill_price": [{"name": MILL["name"], "investment": 700}]
    }
    option["component"][0] = {"name": "Set", "investment": 950, "quoted_size": 5, "life_years": 9}
    answer = recommend(sold(option, mill=[MILL], makes=["Kestrel"]), explain=False).answer
    assert answer.costs.components[0].investment == 950 * answer.pumps[0].count


@pytest.mark.parametrize("sizing", ["held", "resized"])
def test_a_study_keeps_the_answers_mill_and_scales_its_price(sizing):
    prices = {MILL["name"]: 1900, TWIN["name"]: 700}
    mills = [mill | {"towers_m": [15]} for mill in (MILL, TWIN)]
    site = sold(priced(**prices), mill=mills, makes=["Kestrel"])
    today = recommend(site, explain=False).answer
    study = model(site, "water.demand_m3_per_day.mean", "option.1.investment", sizing=sizing)
    demand, investment = (variable.base for variable in study.variables)
    factors = (1, 1.1, 1.2, 1.3, 1.4, 2)
    points = study.each([[demand, factor * investment] for factor in factors], lambda: None)
    for factor, (system,) in zip(factors, (point.systems for point in points), strict=True):
        assert system.pumps[0].model == TWIN["name"]
        assert system.investment == pytest.approx(factor * today.investment)
        assert system.unmet_percent == pytest.approx(today.unmet_percent)


def test_a_report_keeps_to_the_catalogue_when_asked(tmp_path):
    site, out = tmp_path / "site.toml", tmp_path / "report.pdf"
    site.write_text(write_site(sold(sold_sizes=False, mill=[MILL], makes=["Kestrel"])))
    with pytest.raises(CommandError, match="need --recommend"):
        call_command("report", site, "--out", out, "--catalogue")
    call_command("report", site, "--out", out, "--catalogue", "--recommend")
    assert "Kestrel 5" in pdf_text(out.read_bytes())
