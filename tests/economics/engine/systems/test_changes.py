"""Each "what would change the answer" is tried, a little to each side of its value."""

import pytest

from economics.engine.systems.recommend import recommend
from tests.reference.sites import option, quote, short_village
from tests.sizing.engine.hourly.made import record

# Two months' fuel has to pay for a year's equipment, so it is dear.
DIESEL = option("diesel", fuel_price=12)
SITES = {
    "solar and diesel": ([option("solar", {"rate": 5}), DIESEL], {"fuel_price", "quote"}),
    "wind and solar": ([option("wind"), option("solar")], {"wind_m_s", "quote"}),
    "wind and diesel": ([option("wind"), DIESEL], {"wind_m_s", "fuel_price", "quote"}),
}


def answer_for(options, wind_scale=1, explain=False):
    means = {"monthly_mean_m_s": [4.5 * wind_scale] * 2 + [None] * 10}
    site, data = short_village(2, *options, wind=means)
    return recommend(site, record(wind_scale * data.channels[0].speed_m_s), explain=explain)


def answer_with(options, answer, change, factor):
    """The answer where the change's input is `factor` times the value that it names."""
    value = factor * change.value
    if change.input == "wind_m_s":
        return answer_for(options, value / change.today)
    changed = next(one for one in options if one["name"] == change.option)
    if change.input == "fuel_price":
        assert change.today == changed["fuel_price"]
        keys = {"fuel_price": value}
    else:
        shown = (*answer.system(change.system).pumps, *answer.answer.pumps)
        pump = next(pump for pump in shown if pump.option == change.option)
        size = pump.rotor_diameter_m or pump.peak_wp or pump.rated_kw
        part, *rest = changed["component"]
        keys = {"component": [part | quote(value, quoted_size=size), *rest]}
    return answer_for([one | keys if one is changed else one for one in options])


def beats(one, other):
    """Within 3%, the system with fewer pumps does."""
    costs = [system.annual_cost if system.ranked else float("inf") for system in (one, other)]
    counts = [sum(pump.count for pump in system.pumps) for system in (one, other)]
    if max(costs) <= 1.03 * min(costs) and counts[0] != counts[1]:
        return counts[0] < counts[1]
    return costs[0] < costs[1]


@pytest.mark.parametrize(("options", "inputs"), SITES.values(), ids=SITES)
def test_the_other_system_wins_just_beyond_each_value_and_not_before_it(options, inputs):
    answer = answer_for(options, explain=True)
    changes = *answer.changes, *answer.wind_changes
    assert {change.input for change in changes} == inputs
    for change in changes:
        further = 1.03 if change.value > change.today else 1 / 1.03
        for factor, wins in ((1 / further, False), (further, True)):
            moved = answer_with(options, answer, change, factor)
            rival, best = moved.system(change.system), moved.system(answer.best)
            assert beats(rival, best) == wins, (str(change.message), factor)


def test_cheaper_fuel_names_the_first_system_to_win_and_not_the_runner_up():
    options = [option("solar", {"rate": 1}), DIESEL | {"fuel_price": 40}]
    answer = answer_for(options, explain=True)
    assert (answer.best, answer.runner_up) == ("solar", "solar + diesel")
    [change] = [change for change in answer.changes if change.input == "fuel_price"]
    winners = [answer_with(options, answer, change, factor).best for factor in (1.03, 0.97)]
    assert winners == ["solar", change.system] == ["solar", "diesel"]


def test_a_quote_is_said_to_leave_out_the_tank_only_where_the_tank_has_its_own_price():
    solar = option("solar", {"rate": 5})
    whole = DIESEL | {"component": [DIESEL["component"][0] | quote(500)]}
    answer = answer_for([solar, whole], explain=True)
    said = {c.option: str(c.message) for c in answer.changes if c.input == "quote"}
    assert "without tank and pipe" in said["solar"]
    assert "the whole quote for diesel" in said["diesel"]
