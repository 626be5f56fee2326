"""In a steady wind with five calm days, the answers follow from the demand of 15 m³ a day."""

import math

import numpy as np
import pytest

from economics.systems.jobs import left_to_a_batch
from sizing.engine.record import Channel, Distribution, Kind, WindData
from tests.hourly_sites import give_record, page, steady_wind, work
from tests.pages import errors, submit, text_of

HUB_M_S = 6 * math.log(60 / 0.03) / math.log(10 / 0.03) * math.log(12 / 0.1) / math.log(60 / 0.1)


@pytest.fixture
def windy(world):
    with left_to_a_batch():
        give_record(world, steady_wind())
    return world


def ask(world, route, **typed):
    client = world.client("editor")
    assert errors(submit(client, page(world, route), **typed)) == {}
    work()
    response = client.get(page(world, route))
    assert response.context["job"].status == "done", response.context["job"].problems
    return response


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [("highest_m_s", "2", "below the lowest"), ("lowest_m_s", "99", "at most 60")],
)
def test_a_bad_question_starts_nothing(windy, owner, field, typed, message):
    assert message in errors(submit(owner, page(windy, "speed-classes"), **{field: typed}))[field]
    assert not windy.scenario.jobs.exists()


def rotor_for(demand_m3, hours, speed_m_s):
    joules_m2 = 0.16 * 0.5 * 1.2 * speed_m_s**3 * hours * 3600
    return math.sqrt(4 / math.pi * demand_m3 * 9810 * 24 / joules_m2)


def test_speed_classes_size_the_rotor_and_the_reservoir(windy):
    response = ask(windy, "speed-classes")
    critical = response.context["answer"].critical
    assert 5 < HUB_M_S < 6
    assert critical.required_rotor_diameter_m == pytest.approx(rotor_for(31 * 15, 26 * 24, 5.5))
    assert "August needs the largest rotor" in text_of(response)
    assert "needs a tank of 75 m³" in text_of(response)


def test_speed_classes_take_a_record_that_is_a_table_of_hours(world, owner):
    assert "This method needs a wind record" in text_of(owner.get(page(world, "speed-classes")))
    edges, shares = np.array([0, 0, 5.5, 6]), np.array([0.5, 0, 0.5])
    months = tuple(Distribution(edges, shares, month) for month in range(1, 13))
    with left_to_a_batch():
        channel = Channel("", 10, distributions=months)
        give_record(world, WindData("Test", Kind.DISTRIBUTION, (channel,)))
    response = ask(world, "speed-classes")
    rotor_m = response.context["answer"].critical.required_rotor_diameter_m
    assert rotor_m == pytest.approx(rotor_for(15, 12, 5.5))
    assert "the tank cannot be sized" in text_of(response)


def test_a_question_that_has_no_answer_says_why(windy, owner):
    submit(owner, page(windy, "speed-classes"), lowest_m_s="8")
    work()
    text = text_of(owner.get(page(windy, "speed-classes")))
    assert "Water is needed in January, but that month has no useful wind" in text
