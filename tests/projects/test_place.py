from datetime import date, datetime

import pytest

from projects.engine.place import known_point, latest_date_seen


@pytest.mark.parametrize("point", [(None, 3.0), (3.0, None), (0.0, 0.0)])
def test_a_missing_coordinate_or_two_zeros_is_no_point(point):
    assert known_point(*point) is None


@pytest.mark.parametrize("point", [(0.0, 32.6), (5.6, 0.0)])
def test_the_equator_and_the_prime_meridian_have_sites(point):
    assert known_point(*point) == point


def test_a_site_may_have_been_seen_on_the_date_that_it_is_furthest_east():
    # It is then 01:00 on 3 March in Kiribati, at UTC+14.
    night_in_hawaii = datetime.fromisoformat("2025-03-02T01:00-10:00")
    assert latest_date_seen(night_in_hawaii) == date(2025, 3, 3)
