"""The report, workbook, tender and bids of a site's answer."""

import json
import re
from copy import copy
from dataclasses import replace

import pytest
from django.core.management import CommandError
from django.urls import reverse

from common.text.quantities import money, money_per, quantity
from exchange.documents import plots
from exchange.documents.edition import edition
from exchange.documents.paper import Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.tender import tender_pdf, why_no_tender
from exchange.documents.workbook import workbook
from exchange.engine.sitefile import read_example, write_site
from exchange.models.documents import Tender
from tests.answered import answered, hamlet, options, rated
from tests.exchange.documents.reading import book_of, pdf_text, poppler
from tests.exchange.documents.systems import pair, pair_site, shown_of, solar
from tests.exchange.documents.test_report import command
from tests.exchange.documents.test_workbook import (
    assert_formulas_give_the_stored_values,
    cell,
    live,
)
from tests.hourly_sites import page
from tests.pages import errors, form_values, submit, text_of
from tests.routes.people import share

HEAD = Letterhead("Flamengos")
PAIR = "Solar pump + Diesel pump"


def pages_of(pdf):
    text = poppler("pdftotext", pdf, "-", "-").stdout.decode()
    return [" ".join(one.split()) for one in text.split("\f")[:-1]]


def plain(text):
    return " ".join(text.split())


@pytest.fixture
def drawn(monkeypatch):
    """The charts that are printed."""
    charts, draw = [], plots.draw
    monkeypatch.setattr(
        plots, "draw", lambda chart, wide: charts.append(chart) or draw(chart, wide)
    )
    return charts


def test_the_first_page_has_the_picked_pair_and_the_appendix_is_a_first_estimate():
    answer = pair().recommendation.answer
    first, *others = pages_of(report_pdf(pair(), HEAD, worksheets=True))
    for words in (
        f"{PAIR} was selected instead",
        "Solar array of 400 Wp",
        "Diesel pump Already owned",
        money(answer.investment, "USD"),
        money(answer.annual_cost, "USD"),
        money_per("m3", answer.unit_cost, "USD"),
        f"Unmet demand in a mean year {quantity('unmet_percent', answer.unmet_percent)}",
        "The tank must store at least 1",
        "synthetic hours",
    ):
        assert plain(words) in first
    assert others[0].startswith("1 The design")
    body, _heading, appendix = " ".join(others).partition("Appendix: the handbook’s first estimate")
    assert "Worksheets" in appendix
    assert "Worksheets" not in body


def test_every_money_question_fits_twelve_pages_with_no_chart_of_an_unfit_pump(drawn):
    crops = [{"name": "Onions", "area_ha": 1, "margin_per_ha": 3000}]
    asked = {
        "farm": {"situation": "no-irrigation", "crop": crops},
        "tariff": {"households": 80, "household_income_per_month": 90},
        "lifecycle": {"social_interest_percent": 3},
        "electricity": read_example("turbine-home").electricity.model_dump(exclude_unset=True),
        "ranking": {"criterion": [{"name": "unit-cost"}, {"name": "capital-cost"}]},
    }
    shown = shown_of(pair_site(**asked))
    found = shown.recommendation
    unfit = {system.name for system in found.systems if not system.ranked}
    assert {"Wind pump", "Petrol pump"} <= unfit
    assert not shown.answers.failures
    with edition("fr", "us"):
        assert len(pages_of(report_pdf(shown, HEAD))) <= 12
    drawn.clear()
    text = pdf_text(report_pdf(shown, HEAD))
    for heading in ("Farm", "Village tariff", "Life-cycle cost", "Wind electricity", "criteria"):
        assert heading in text
    named = {str(x) for chart in drawn for s in chart.series for x in (s.name, *s.x, *s.y)}
    assert PAIR in named
    assert not named & unfit
    assert "Monthly output against demand" not in [chart.title for chart in drawn]
    book = book_of(workbook(shown, HEAD))
    tariffs, cycles = book["Village tariff"], book["Life-cycle cost"]
    assert not unfit & {row[0] for row in tariffs.values}
    jerrican = cell(tariffs, PAIR, "Full cost: Jerrican of 20 litres (USD)").value
    assert jerrican == pytest.approx(found.answer.unit_cost / 50)
    owner, nation = (f"{who}Life-cycle cost (USD)" for who in ("", "Cost to the nation: "))
    assert cell(cycles, PAIR, owner).value < cell(cycles, PAIR, nation).value


def test_without_wind_or_a_system_that_meets_the_target_the_closest_is_shown():
    small = rated("Solar pump", "solar", "peak_wp", 2, peak_wp=100, tank_m3=5)
    tables = hamlet(option=[small]).model_dump(exclude_unset=True, exclude={"wind"})
    shown = shown_of(type(pair().site)(**tables))
    first = pages_of(report_pdf(shown, HEAD))[0]
    for words in (
        "No system meets the reliability target",
        "Closest to the target • Solar pump",
        "no wind data",
    ):
        assert words in first
    assert "What to build" not in first
    assert "These sizes do not meet the reliability target" in pdf_text(
        tender_pdf(shown, Tender(), HEAD)
    )
    costs = book_of(workbook(shown, HEAD))["Costs"]
    # 700 for ten years and 375 for twenty, at 10%.
    assert live(costs, "Solar pump", "Annual cost") == pytest.approx(157.97, abs=0.01)


def test_a_site_without_pumps_or_with_all_that_it_needs_has_nothing_to_tender_for():
    empty = shown_of(hamlet(option=[], money=None))
    assert "no pumps to compare" in pdf_text(report_pdf(empty, HEAD))
    assert book_of(workbook(empty, HEAD)).sheetnames == ["Summary", "Inputs"]
    assert "No system" in why_no_tender(empty)
    diesel = options(owned=True, rated_kw=3, tank_m3=20)[2]
    assert "nothing to buy" in why_no_tender(shown_of(hamlet(option=[diesel])))


@pytest.mark.parametrize("units", ["metric", "us"])
def test_the_formulas_give_every_systems_cost(units):
    with edition("en", units):
        content = workbook(pair(), HEAD)
    assert_formulas_give_the_stored_values(content)
    sheet = book_of(content)["Costs"]
    heading, per_m3 = ("USD/m³", 1) if units == "metric" else ("USD/1000 gal", 3.785411784)
    costed = [system for system in pair().recommendation.systems if system.costs]
    assert {PAIR, "Wind pump + Hand pump"} <= {system.name for system in costed}
    for system in costed:
        assert live(sheet, system.name, "Annual cost") == pytest.approx(system.annual_cost)
        cost = live(sheet, system.name, f"Cost of water ({heading})")
        assert cost == pytest.approx(system.unit_cost * per_m3)
        unmet = cell(sheet, system.name, "Unmet demand in a mean year (%)").value
        assert unmet == pytest.approx(system.unmet_percent)


def test_the_formulas_price_a_pipe_by_its_bore_and_several_tanks():
    array = rated("Solar pump", "solar", "peak_wp", 2)
    array["component"][1] |= {"fixed": 300}
    pipe = {"name": "Pipe", "rate": 4, "per": "pipe_m", "pipe_bore_mm": 100, "life_years": 25}
    water = {"pipe_length_m": 900, "pipe_bore_mm": 50, "min_storage_days": 19}
    shown = shown_of(
        hamlet(
            option=[array | {"component": [*array["component"], pipe]}],
            water=water,
            owned={"pipe_length_m": 200},
            catalogue={"sold_sizes": True},
        )
    )
    with edition("en", "us"):
        content = workbook(shown, HEAD)
    assert_formulas_give_the_stored_values(content)
    sheet = book_of(content)["Costs"]
    assert live(sheet, "Pipe", "Investment") == pytest.approx(700 * 4 / 2.8)
    assert live(sheet, "Tank", "Investment") == pytest.approx(2 * (300 + 75 * 150))


def test_a_price_is_changed_once_for_every_system():
    sheet, found = book_of(workbook(pair(), HEAD))["Costs"], pair().recommendation
    cell(sheet, "Diesel pump", "Energy price").value = 2.5
    for system in map(found.system, (PAIR, "Diesel pump")):
        # A litre costs 1 more, and upkeep is a tenth of the fuel.
        expected = system.annual_cost + 1.1 * system.pumps[-1].energy
        assert live(sheet, system.name, "Annual cost") == pytest.approx(expected)
    sheet["B3"] = 0
    # A new diesel costs 3,200. It is needed for the last 16 of 20 years.
    owned = "Already owned: Set"
    life = live(sheet, owned, "Service life used (years)")
    assert live(sheet, owned, "Annuity of the investment") == pytest.approx(3200 / life * 16 / 20)


def test_the_tender_is_for_what_the_pair_lacks_and_has_no_price():
    assert pair().recommendation.answer.tank_m3 == 15
    text = pdf_text(tender_pdf(pair(), Tender(), HEAD))
    supplied, _heading, owned = text.partition("Already owned, and not to be supplied")
    for words in (
        "Bids are invited for: Solar pump The demand is up to 15.0 m³/day",
        "Solar array 400 Wp",
        "Tank and pipe Tank 5 m³",
        "at most 5% of the year’s demand to be unmet",
        "The tank must store at least 1",
    ):
        assert words in supplied
    assert re.match(r" • Diesel pump • Tank: 10 m³ • Pipe: ", owned)
    for absent in ("Rated power", "Pipe length", "USD", "otor and head", "Wind at the hub"):
        assert absent not in text


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        (
            "Wind pump + Hand pump",
            ("Number 2 Rotor diameter 1.84 m", "Wind at the hub"),
            "Solar array",
        ),
        ("Diesel pump", ("Bids are invited for: Diesel pump", "Rated power", "Flow"), "Rotor"),
    ],
)
def test_a_tender_follows_the_pick(name, present, absent):
    shown = pair() if "+" in name else solar()
    picked = copy(shown)
    vars(picked)["recommendation"] = replace(shown.recommendation, chosen=name)
    text = pdf_text(tender_pdf(picked, Tender(), HEAD))
    assert [words for words in present if words not in text] == []
    assert absent not in text


def test_the_command_rests_on_the_answer_only_when_asked(tmp_path):
    site, out = tmp_path / "site.toml", tmp_path / "a.xlsx"
    site.write_text(write_site(hamlet(option=options()[2:])), "utf-8")
    for flags, heading in (([], "Pump"), (["--recommend"], "System")):
        verdict = json.loads(command(site, out, "--json", *flags))["verdict"]
        assert ("meets the reliability target" in verdict) == bool(flags)
        assert book_of(out.read_bytes())["Costs"]["A5"].value == heading
    with pytest.raises(CommandError, match="--recommend"):
        command(site, tmp_path / "a.pdf", "--worksheets")


def test_a_first_estimates_downloads_have_no_figures(world, owner):
    world.scenario.bids.create(
        supplier="Mills", currency="USD", price=50, life_years=9, upkeep_per_year=1, peak_wp=9
    )
    texts = [pdf_text(owner.get(page(world, n)).content) for n in ("report", "tender", "bids")]
    book = book_of(owner.get(page(world, "workbook")).content)
    assert book.sheetnames == ["Summary", "Inputs"]
    texts += [str(list(book["Summary"].values)), text_of(owner.get(page(world, "documents")))]
    for text in texts:
        assert "The answer is being calculated" in text
        assert "USD/m³" not in text
    assert "Mills" in texts[-1]


def test_downloads_links_and_bids_follow_the_stored_answer(world, owner, client):
    answer = answered(world, hamlet(option=options()[1:2])).answer
    cost = plain(money(answer.annual_cost, "USD"))
    token = share(world, allows_downloads=True)[1]
    shared = pdf_text(client.get(reverse("shared-report", args=[token, 1])).content)
    assert f"{cost} a year" in shared
    assert "Appendix" not in shared
    assert "Appendix" in pdf_text(owner.get(page(world, "report"), {"worksheets": 1}).content)

    new, peak_wp = page(world, "bid-new"), answer.pumps[0].peak_wp
    assert "rotor_diameter_m" not in form_values(owner.get(new))
    offer = {"price": str(500 + 2 * peak_wp), "life_years": "10", "upkeep_per_year": "0"}
    assert "or both" in errors(submit(owner, new, supplier="A", **offer))["guaranteed_m3_per_day"]
    submit(owner, new, supplier="Same", peak_wp=str(peak_wp), **offer)
    submit(owner, new, supplier="Other", peak_wp="90", guaranteed_m3_per_day="12", **offer)
    unmet = quantity("unmet_percent", answer.unmet_percent)
    for text in (
        text_of(owner.get(page(world, "documents"))),
        pdf_text(owner.get(page(world, "bids")).content),
    ):
        assert f"Same has the lowest cost: {cost} a year" in plain(text)
        assert unmet in text
        assert "from the guaranteed monthly output" in text


def test_the_summary_of_a_picked_pair_keeps_to_one_page_of_letter_paper_in_french():
    head = Letterhead("Forage du village de Flamengos, " * 5)
    with edition("fr", "us"):
        first, second, *_others = pages_of(report_pdf(pair(), head))
    assert "heures synthétiques" in first
    assert second.startswith("1 ")
