"""Trees and buildings, from their form to the answer, the history and a site file."""

import numpy as np
import pytest
from django.urls import reverse

from common.engine import limits
from economics.systems.inputs.describing import describe
from exchange.engine.sitefile import read_site, write_site
from exchange.sites.loading import copy_scenario, load_site
from sizing.models.siting import SiteObstacle, SiteSiting
from tests.pages import errors, submit, text_of
from tests.wind import series

TREES = {"name": "<b>Elms", "height_m": "6", "distance_m": "60", "direction_deg": "90"}


def url(world, route):
    return reverse(route, args=[world.scenario.code])


def add(world, client, **typed):
    return errors(submit(client, url(world, "wind-obstacle-new"), **TREES | typed))


def use(world, client, record):
    client.post(url(world, "wind-record"), {"record": record.code})


def blowing_from(direction_deg):
    return series(np.resize([4.0, 5.0, 7.0], 8760), directions=np.full(8760, direction_deg))


def test_an_obstacle_reaches_the_answer_the_inputs_and_the_history(world, owner, tmp_path):
    assert not add(world, owner)
    answer = text_of(owner.get(url(world, "handbook")))
    assert "On a tower of 12.0 m, the trees and buildings reduce the wind speed" in answer
    assert "the wind is assumed to come equally from all directions" in answer
    assert "Direction from the tower90" in text_of(owner.get(url(world, "inputs")))
    history = owner.get(reverse("history", args=[world.scenario.code]))
    assert b"Trees and buildings: &lt;b&gt;Elms" in history.content

    site = describe(world.scenario)
    (tmp_path / "site.toml").write_text(write_site(site))
    loaded = load_site(world.project, read_site(tmp_path / "site.toml"), None)
    assert describe(loaded.scenarios.get()).siting == site.siting


def test_the_rose_follows_the_record_even_in_a_copy(world, owner, store):
    use(world, owner, store(blowing_from(90.0)))
    assert "siting" not in world.scenario.result.snapshot.data
    add(world, owner)
    assert describe(world.scenario).siting.rose_percent[3] == 100
    copy = copy_scenario(world.scenario, "Copy", world.people["owner"])
    assert (SiteSiting.of(copy).rose_percent, describe(copy).siting.rose_percent[3]) == (None, 100)

    assert not errors(submit(owner, url(world, "wind-siting"), rose_percent="100" + " 0" * 11))
    assert describe(world.scenario).siting.rose_percent[0] == 100
    use(world, owner, store(blowing_from(180.0), "Other"))
    assert describe(world.scenario).siting.rose_percent[6] == 100


@pytest.mark.parametrize("typed", ["50 50", "5 " * 12, "200" + " 0" * 11])
def test_a_bad_rose_is_refused_at_its_field(world, owner, typed):
    assert list(errors(submit(owner, url(world, "wind-siting"), rose_percent=typed))) == [
        "rose_percent"
    ]


def test_a_full_site_takes_no_more(world, owner):
    assert list(add(world, owner, direction_deg="400")) == ["direction_deg"]
    add(world, owner)
    more = {"siting": SiteSiting.of(world.scenario), "height_m": 1, "distance_m": 90}
    SiteObstacle.objects.bulk_create(
        SiteObstacle(direction_deg=n, **more) for n in range(limits.OBSTACLES - 1)
    )
    assert "at most 30 obstacles" in add(world, owner)["__all__"]
