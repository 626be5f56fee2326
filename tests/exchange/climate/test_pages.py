"""The pages that start the climate action, and the label of modelled wind."""

import pytest
from django.urls import reverse

from economics.systems.inputs.describing import describe
from exchange.engine.wind_file import site_on_wind_file
from projects.models import Installation, Job, Organisation, Scenario
from sizing.models import SiteSun, SiteWind
from sizing.records.stored import store_record
from tests.hourly_sites import work
from tests.pages import Tab, errors, submit, text_of
from tests.power import power  # noqa: F401
from tests.wind import series

pytestmark = pytest.mark.usefixtures("power")
DODOMA = (-6.17, 35.74)
CAUTION = "The wind data is modelled, not measured. The true mean speed may be 25"


def url(route, row):
    return reverse(route, args=[row.code])


def daily(**fields):
    return series([5.0] * 365, step_s=86_400, **fields)


def test_one_site_gets_its_climate_and_the_label_follows_the_wind(owner, add, monkeypatch):
    followed = []
    monkeypatch.setattr("economics.systems.jobs.submit_for", lambda s, *a: followed.append(s))
    scenario = add("Well", *DODOMA, complete=True)
    assert url("wind-climate", scenario) in owner.get(url("wind", scenario)).content.decode()
    started = submit(owner, url("wind-climate", scenario))
    assert submit(owner, url("wind-climate", scenario)).url == started.url
    assert "is getting the site's climate" in text_of(owner.get(url("wind", scenario)))
    work()
    assert followed == [scenario]
    page = text_of(owner.get(started.url, follow=True))
    assert "In use: NASA POWER -6, 35.625 Modelled" in page
    # 0.17° of latitude and 0.115° of longitude are 18.9 and 12.7 km.
    assert "The centre of the record's grid cell is 22.8" in page
    assert CAUTION in page
    scenario.refresh_from_db()
    assert "km from the site. Modelled" in text_of(owner.get(scenario.get_absolute_url()))
    assert "modelled-wind" in [doubt["code"] for doubt in scenario.result.data["verdict"]["doubts"]]
    assert CAUTION in text_of(owner.get(SiteWind.of(scenario).record.get_absolute_url()))

    submit(owner, url("wind", scenario), measured_height_m="12")
    assert (SiteWind.of(scenario).record, describe(scenario).wind.modelled) == (None, True)
    assert SiteSun.of(scenario).is_from_cell("air_temperature_celsius")
    submit(owner, url("wind", scenario), modelled=None)
    assert CAUTION not in text_of(owner.get(url("wind", scenario)))


def test_other_means_end_the_label(world, owner):
    record = store_record(world.organisation.pk, "Model", daily(measured=False))
    owner.post(url("wind-record", world.scenario), {"record": record.code})
    assert describe(world.scenario).wind.modelled
    submit(owner, url("wind", world.scenario), monthly_mean_m_s="6")
    assert not describe(world.scenario).wind.modelled


@pytest.mark.parametrize("measured", [False, True, None])
def test_a_commands_wind_file_says_whether_it_is_modelled(measured):
    water = {"demand_m3_per_day": 5, "pumping_height_m": 9}
    tables = {"format": 1, "name": "Well", "water": water, "wind": {"modelled": True}}
    site, _ = site_on_wind_file(tables, daily(measured=measured))
    assert site.wind.modelled == (measured is False)


def test_a_site_without_coordinates_is_told_so_at_once(owner, add):
    scenario = add("Well")
    assert "Enter the coordinates" in text_of(owner.get(url("wind", scenario)))
    assert "no coordinates" in errors(submit(owner, url("wind-climate", scenario)))["__all__"]
    assert not Job.objects.exists()


def test_only_sources_that_are_there_and_the_callers_own_can_be_chosen(world, owner, project, add):
    add("Well", *DODOMA)
    bulk = url("sites-bulk", project) + "?action=climate&scope=all"
    place = {"latitude_deg": -6, "longitude_deg": 36}
    theirs = store_record(Organisation.objects.get(name="Theirs").pk, "Theirs", daily(**place))
    assert list(owner.get(bulk).context["forms"][0].offered) == ["power"]
    Installation.objects.update(fetching_enabled=False)
    store_record(world.organisation.pk, "Ours", daily(**place))
    for sent, field in (
        ({"source": "power"}, "source"),
        ({"source": "record"}, "record"),
        ({"source": "record", "record": theirs.code}, "record"),
        ({"source": "nearest", "within_km": "501"}, "within_km"),
    ):
        assert list(errors(owner.post(bulk, sent))) == [field]
    assert not Job.objects.exists()
    submit(owner, bulk, record="")
    work()
    assert "Getting climate data (sites: 1). Done: 1." in text_of(
        owner.get(project.get_absolute_url())
    )


def test_a_site_from_the_map_arrives_with_its_place_and_goes_on_to_its_climate(owner, project):
    tab = Tab(owner, url("site-new", project) + "?latitude_deg=27.7012&longitude_deg=85.3")
    shown = [tab.values[key] for key in ("latitude_deg", "longitude_deg", "utc_offset_hours")]
    assert shown == [["27.7012"], ["85.3"], ["5.75"]]
    following = tab.send(name="Tap", latitude_deg="26.0").url
    scenario = Scenario.objects.get(site__name="Tap")
    assert (following, scenario.site.utc_offset_hours) == (url("wind-climate", scenario), 5.5)


@pytest.mark.parametrize(
    "query", ["latitude_deg=91&longitude_deg=0", "latitude_deg=nan&longitude_deg=x"]
)
def test_a_point_that_cannot_be_is_left_out(owner, project, query):
    assert Tab(owner, f"{url('site-new', project)}?{query}").values["latitude_deg"] == [""]


def test_a_typed_time_zone_stays(owner, project):
    place = {"latitude_deg": "-6.17", "longitude_deg": "35.74"}
    submit(owner, url("site-new", project), name="Found", **place)
    submit(owner, url("site-new", project), name="Typed", utc_offset_hours="2", **place)
    assert list(project.sites.values_list("utc_offset_hours", flat=True)) == [3, 2]


def test_the_registers_facts_are_edited_with_a_line_in_the_history(owner, project, add):
    edit = url("site-edit", add("Well", district="Bahi", works="yes").site)
    assert list(errors(submit(owner, edit, seen_on="2999-01-01"))) == ["seen_on"]
    submit(owner, edit, district="Kondoa", works="no", seen_on="2024-05-31")
    assert [str(event) for event in project.events.all()[:3]] == [
        "Changed Date of last visit at “Well” from “–” to “2024-05-31”.",
        "Changed Condition at “Well” from “Working” to “Not working”.",
        "Changed District at “Well” from “Bahi” to “Kondoa”.",
    ]
    assert Tab(owner, edit).values["seen_on"] == ["2024-05-31"]
