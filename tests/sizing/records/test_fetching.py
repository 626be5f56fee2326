"""Fetching the record of a typed point, from a stand-in for NASA POWER on loopback."""

import pytest
from django.urls import reverse

from projects.models import Installation, Job
from sizing.models import SiteSun, SiteWind
from sizing.models.records import WindRecord
from tests.pages import errors, text_of
from tests.power import mean_wind_m_s, power  # noqa: F401

pytestmark = pytest.mark.usefixtures("power")
POINT = {"latitude_deg": "15,1", "longitude_deg": "-23.6", "roughness_m": "0.03"}


@pytest.fixture
def fetch(world, owner):
    url = reverse("record-fetch", args=[world.organisation.code])
    return lambda **typed: owner.post(url, POINT | typed)


def test_a_cell_is_fetched_once_whatever_its_terrain(owner, fetch, work, power):  # noqa: F811
    started = fetch()
    assert fetch().url == started.url
    fetch(latitude_deg="14.9"), fetch(roughness_m="0.25")
    work()
    record = owner.get(started.url, follow=True).context["record"]
    assert (record.measured, record.utc_offset_hours, record.heights_m) == (False, 0, [10, 50])
    assert record.mean_m_s == pytest.approx(mean_wind_m_s(15.1, -23.6), abs=0.002)
    assert sorted(WindRecord.objects.values_list("roughness_m", flat=True)) == [0.03, 0.25]
    assert len(power.asked) == 1


def test_the_former_address_still_gives_a_site_wind_and_sun(world, owner, work):
    url = reverse("wind-fetch", args=[world.scenario.code])
    started = owner.post(url, POINT | {"with_sunshine": "on"})
    work()
    assert "also uses the record's solar irradiation" in text_of(
        owner.get(started.url, follow=True)
    )
    assert SiteWind.of(world.scenario).record.horizontal_kwh_m2_per_day == [5.4] * 12
    assert SiteSun.of(world.scenario).irradiation_kwh_m2_per_day[0] > 5.4


def test_a_failure_is_explained(owner, fetch, work, power):  # noqa: F811
    power.then = 429
    started = fetch()
    work()
    assert "too many requests" in text_of(owner.get(started.url))
    assert not WindRecord.objects.exists()


def test_coordinates_are_checked(fetch):
    assert set(errors(fetch(latitude_deg="91", longitude_deg=""))) == {
        "latitude_deg",
        "longitude_deg",
    }
    assert not Job.objects.exists()


def test_an_administrator_can_turn_it_off(owner, fetch):
    assert "Fetch from NASA POWER" in text_of(owner.get(reverse("records")))
    Installation.objects.update(fetching_enabled=False)
    assert fetch().status_code == 403
    assert "Fetch from" not in text_of(owner.get(reverse("records")))
