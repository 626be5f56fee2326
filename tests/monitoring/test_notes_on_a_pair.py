"""What is noted about one pump of a pair while the other keeps the water flowing."""

import pytest

from monitoring.engine.condition import judge
from monitoring.engine.supply import MonthlyClimate
from tests.monitoring.pumps import event, history, reading


@pytest.mark.parametrize(
    ("events", "noted"),
    [([event(30, "furled")], 1), ([event(30, "breakdown", technology="wind")], 0), ([], 0)],
)
def test_only_a_furled_mill_is_noted_as_furled(events, noted):
    readings = [reading(7 * week, pumped_m3=140 * week) for week in range(6)]
    logbook = history(readings, events, second_technology="diesel")
    condition = judge(logbook, MonthlyClimate((20,) * 12, (4.5,) * 12))
    assert [note.message.code for note in condition.notes].count("furled") == noted
