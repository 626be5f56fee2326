import pytest

from common.engine.distances import close_groups, distance_km

METRE = 1 / 111_195
"""Of latitude, in degrees: a quarter of the sphere's meridian is 10,007.6 km."""


def test_a_quarter_of_the_equator_and_a_degree_at_sixty_north():
    assert distance_km((0, 0), (0, 90)) == pytest.approx(10_007.6, abs=0.1)
    ends = [(60, -179.5), (61, 179.5)]
    assert distance_km((60, 179.5), ends) == pytest.approx([111.195 / 2, 111.195], abs=0.01)


def test_points_within_30_m_are_one_group():
    points = [(0, 35), (5, 35), (29 * METRE, 35), (5 + 31 * METRE, 35), (0, 35)]
    assert close_groups(points) == [[0, 2, 4]]


def test_a_line_of_wells_does_not_become_one_place():
    assert close_groups([(20 * step * METRE, 35) for step in range(5)]) == [[0, 1], [2, 3]]
