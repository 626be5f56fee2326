"""Grid lines, scales and labels of a map of 400 by 320, worked by hand."""

import numpy as np
import pytest

from exchange.programme.engine.maps import Box, SiteMap, View, maps_of, round_length

KM_PER_DEG = 111.195


def view(latitude, longitude, across_deg=4):
    """A degree is 100 units, unless told."""
    return View(latitude, longitude, across_deg * KM_PER_DEG)


def test_the_scale_bar_is_the_longest_round_length_that_fits():
    room = (0.3, 1, 1.99, 2, 4.99, 5, 9.99, 10, 240, 700)
    assert list(map(round_length, room)) == pytest.approx([0.2, 1, 1, 2, 2, 5, 5, 10, 200, 500])


def test_grid_lines_lie_at_round_degrees_and_go_on_past_180():
    assert view(10.5, 0).parallels() == pytest.approx(np.array([(10, 210), (11, 110)]), abs=0.01)
    meridians = np.array([(178, 50), (179, 150), (180, 250), (-179, 350)])
    assert view(0, 179.5).meridians() == pytest.approx(meridians, abs=0.01)
    assert [degrees for degrees, _ in view(90, 0).parallels()] == [89, 90]


@pytest.mark.parametrize("step", [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60])
def test_grid_lines_are_at_least_a_sixth_of_the_width_apart(step):
    meridians = [degrees for degrees, _ in view(0, 0, 5.99 * step).meridians()]
    assert meridians == pytest.approx(step * np.arange(-2, 3))
    assert step not in [degrees for degrees, _ in view(0, 0, 6.01 * step).meridians()]


def test_no_grid_line_lies_within_32_units_of_the_edge():
    assert [len(view(latitude, 0).parallels()) for latitude in (0.275, 0.285)] == [3, 2]


@pytest.mark.parametrize(
    ("points", "middle", "across_deg"),
    [
        ([(59, 10), (61, 30)], (60, 20), 20 / 2),
        ([(-4, -178), (12, 176)], (4, 179), 16 * 400 / 320),
    ],
)
def test_sites_fill_72_percent_of_the_width_or_of_the_height(points, middle, across_deg):
    found = View.around(points, 2)
    assert (found.latitude_deg, found.longitude_deg) == pytest.approx(middle)
    assert found.width_km == pytest.approx(across_deg * KM_PER_DEG / 0.72, rel=1e-5)


def test_land_is_drawn_only_where_it_reaches_into_the_map():
    island = np.array([[0.0, 0], [1, 1]])
    far = [island + shift for shift in ((170, 0), (-170, 0), (178, 1.7), (178, -2.7))]
    [drawn] = view(0, 179).land([island + np.array([-180, 0]), *far])
    assert drawn == pytest.approx(np.array([[300, 160], [400, 60]]), abs=0.01)
    [drawn] = view(0, -179).land([island + np.array([179, 0])])
    assert drawn == pytest.approx(np.array([[0, 160], [100, 60]]), abs=0.01)


def test_boxes_that_only_touch_do_not_overlap():
    box = Box(10, 20, 4, 6)
    assert box.middle == (12, 23)
    for x, y in ((14, 20), (8, 20), (10, 26), (10, 17)):
        assert not box.overlaps(Box(x, y, 2, 3))
    for x, y in ((13.9, 20), (8.1, 20), (10, 25.9), (10, 17.1)):
        assert box.overlaps(Box(x, y, 2, 3))


def test_a_lone_site_has_its_label_on_its_right_in_a_map_of_1200_km():
    [found] = maps_of({12: (5, 30)})
    assert (found.view.width_km, found.dots) == (1200, {12: (200, 160)})
    box = found.labels[0].box
    assert (box.x, box.middle[1], box.width, box.height) == pytest.approx((206, 160, 20.2, 15))


@pytest.mark.parametrize(("apart_km", "maps"), [(26, 2), (28, 1)])
def test_sites_whose_dots_touch_get_a_closer_map(apart_km, maps):
    """Nine units are 27 km of the first map."""
    assert len(maps_of({1: (0, 30), 2: (apart_km / KM_PER_DEG, 30)})) == maps


def test_the_closest_map_is_2_km_wide_and_borders_are_drawn_from_300_km():
    assert maps_of({1: (0, 30), 2: (0.001, 30)})[1].view.width_km == 2
    assert [SiteMap(View(0, 0, km), {}, ()).has_outline for km in (299.9, 300)] == [False, True]
