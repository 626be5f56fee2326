"""A programme's figures, against its sites' own answers and sums done by hand."""

from dataclasses import replace
from datetime import date

import pytest

from common.engine.messages import Message
from economics.engine.systems.order import order_of
from exchange.programme.engine.compiling import AnsweredSite, compile_programme
from exchange.programme.engine.orders import combined_order
from exchange.programme.engine.programme import Programme, WaterPoint
from tests.exchange.documents.systems import pair, solar
from tests.exchange.programme.shortlisted import mill


def compiled(*answers):
    sites = (
        AnsweredSite(WaterPoint(rank=1, name="A"), s.site, s.recommendation, s.result.system)
        for s in answers
    )
    return compile_programme(sites, made_on=date(2026, 1, 1), currency="USD")


def test_the_order_list_adds_up_to_the_investment_and_loses_no_item():
    answers = solar(), mill(), pair(), solar()
    programme = compiled(*answers)
    systems = [shown.recommendation.answer for shown in answers]
    invested = sum(system.investment for system in systems)
    assert sum(each.item.price for each in programme.order) == pytest.approx(invested)
    for key in {item.key for system in systems for item in order_of(system)}:
        own = sum(i.quantity for system in systems for i in order_of(system) if i.key == key)
        merged = sum(each.item.quantity for each in programme.order if each.item.key == key)
        assert merged == pytest.approx(own), key


def test_like_items_are_merged_and_other_sizes_and_pumps_are_not():
    twice = compiled(solar(), solar())
    assert len(twice.order) == len(order_of(solar().recommendation.answer))
    assert {each.sites for each in twice.order} == {(1, 2)}
    mixed = compiled(solar(), mill()).order
    assert [each.sites for each in mixed if each.item.key == "tank"] == [(1,), (2,)]
    sets = [(each.technology, each.sites) for each in mixed if each.item.item == "Set"]
    assert sets == [("solar", (1,)), ("wind", (2,))]


def test_panels_of_one_size_are_one_item_however_they_are_wired():
    system = solar().recommendation.answer
    (pump,) = system.pumps
    (panel,) = (part for part in pump.parts if part.key == "panel")
    wiring = panel.size.values | {"in_series": 7, "strings": 3}
    rewired = replace(panel, size=replace(panel.size, values=wiring), quantity=21)
    other = replace(system, pumps=(replace(pump, parts=(rewired, *pump.parts[1:])),))
    (merged,) = (e for e in combined_order({1: system, 2: other}) if e.item.key == "panel")
    assert merged.item.quantity == panel.quantity + 21


def test_parts_are_replaced_when_their_lives_end():
    """The mill lasts 8 years. The tank's 20 years end with the last year, so it is bought once."""
    outlook = compiled(mill(), mill()).outlook
    renewals = [(r.year, r.name, r.count, round(r.cost, 6)) for r in outlook.renewals]
    assert renewals == [(8, "Set", 2, 4000), (16, "Set", 2, 4000)]


@pytest.mark.parametrize("answer", [solar, mill, pair])
def test_the_years_discounted_come_to_the_answers_annual_cost(answer):
    programme, rate = compiled(answer()), answer().site.money.real_rate
    outlook, running = programme.outlook, programme.total("running_cost")
    present = programme.total("investment") - outlook.value_left / (1 + rate) ** 20
    present += sum((running + outlook.replacement_cost(y)) / (1 + rate) ** y for y in range(1, 21))
    annual = present * rate / (1 - (1 + rate) ** -20)
    assert annual == pytest.approx(outlook.spread_cost)
    assert annual == pytest.approx(answer().recommendation.answer.annual_cost)


def test_repairs_go_by_a_pumps_own_breakdowns_or_its_kinds_and_add_no_cost():
    """The mill states 3 a year. A solar pump has 1, and a diesel pump 3."""
    programme = compiled(mill(), pair())
    repairs = {kind.kind: kind.repairs for kind in programme.fleet.kinds}
    assert repairs == {"windmill": 3, "solar": 1, "diesel": 3}
    assert programme.fleet.leather_sets == 1
    assert programme.lines[0].running_cost == 120 + 300
    assert programme.fleet.total("maintenance_cost") == programme.total("maintenance_cost")


def test_the_rest_of_the_schemes_stands_apart_from_the_investment():
    programme = compiled(mill(), mill())
    works = [(e.item.item, e.item.quantity, e.item.price) for e in programme.rest_of_schemes]
    assert works == [("Drilling", 100, 6000), ("Trough", 2, 0)]
    assert programme.total("investment") == 2 * (2000 + 40 * 75)


def test_a_stored_programme_is_read_back_as_it_was():
    programme = replace(compiled(mill(), pair()), criteria=(Message("a", "%(n)s", {"n": 2}),))
    assert Programme.from_json(programme.to_json()) == programme
