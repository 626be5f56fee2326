"""Tanks in the sizes that are sold."""

import numpy as np
import pytest

from economics.engine.systems.order import order_of
from economics.engine.systems.recommend import recommend
from economics.engine.systems.tanks import TankRange
from sizing.engine.catalogue import shipped_catalogue
from tests.reference.sites import option, short_village

GALLON_M3 = 0.003785411784


def system(water, tank_m3=None, **changes):
    """A pump that needs no more than the least storage."""
    grid = option("electric", tank_m3=tank_m3)
    site, data = short_village(1, grid, water=water, **changes)
    return recommend(site, data, catalogue=shipped_catalogue(), explain=False).answer


def tank_order(found):
    item = next(item for item in order_of(found) if item.key == "tank")
    return item.quantity, item.size.values["tank_m3"], item.price


@pytest.mark.parametrize(
    ("water", "changes", "count", "each_m3"),
    [
        ({}, {}, 1, 24),
        ({"trade_sizes": "us"}, {}, 1, 6500 * GALLON_M3),
        ({}, {"owned": {"tank_m3": 15.5}}, 1, 8),
        ({"min_storage_days": 14}, {}, 2, 150),
        ({}, {"use": "irrigation"}, 1, 22),
        ({}, {"tank_m3": 333}, 1, 333),
    ],
    ids=["metric", "us", "beside an owned one", "two", "dug", "stated"],
)
def test_a_tank_is_the_next_size_that_is_sold(water, changes, count, each_m3):
    found = system({"min_storage_days": 1.1} | water, **changes)
    assert tank_order(found) == pytest.approx((count, each_m3, count * (300 + 200 * each_m3)))
    assert found.tank_m3 == pytest.approx(found.owned_tank_m3 + count * each_m3)


def test_every_single_size_is_tried_and_then_several_of_one():
    storage = TankRange(None, 0, 50, 1, 0, (2, 5, 10))
    assert storage.on(np.array([0.5, 11, 21])).tolist() == [0, 2, 5, 10, 20, 30, 50]
