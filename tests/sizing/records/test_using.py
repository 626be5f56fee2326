import math
from pathlib import Path

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from economics.systems.inputs.describing import describe
from exchange.sites.loading import load_site
from projects.models import Organisation, Project
from projects.sites.changes import create_project, start_scenario
from sizing.models import SiteSun, SiteWind
from sizing.models.records import WindRecord
from sizing.readers import read_wind
from sizing.records.stored import wind_data
from tests.pages import errors, submit, text_of
from tests.wind import series, weather

SAMPLES = Path(__file__).parent.parent / "readers" / "samples"
DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
YEAR = weather(365)


def use(client, scenario, record, **typed):
    url = reverse("wind-record", args=[scenario.code])
    return client.post(url, {"record": record.code, **typed}, follow=True)


def step(world, route="wind"):
    return reverse(route, args=[world.scenario.code])


def test_a_record_fills_the_wind_and_follows_the_hub(world, owner, store):
    record = store(series({10.0: YEAR, 40.0: 1.3 * YEAR}))
    use(owner, world.scenario, record)
    wind = world.scenario.result.snapshot.data["wind"]
    assert wind["monthly_mean_m_s"][0] == pytest.approx(YEAR[:744].mean(), abs=5e-4)
    assert (wind["measured_height_m"], wind["measured_years"]) == (10, 1)
    assert (wind["record_sha256"], len(set(wind["weibull_k"])) > 1) == (record.sha256, True)

    assert not errors(submit(owner, step(world, "wind-pump"), hub_height_m="30"))
    wind = world.scenario.result.snapshot.data["wind"]
    assert wind["monthly_mean_m_s"][0] == pytest.approx(1.3 * YEAR[:744].mean(), abs=5e-4)
    assert wind["measured_height_m"] == 40


@pytest.mark.parametrize(
    ("typed", "linked"),
    [
        ({"site_roughness_m": "0.5"}, True),
        ({"monthly_mean_m_s": "5"}, False),
        ({"measured_height_m": "2"}, False),
        ({"measured_roughness_m": "0.5"}, False),
    ],
)
def test_typing_other_wind_unlinks_the_record(world, owner, store, typed, linked):
    use(owner, world.scenario, store(series(YEAR)))
    assert not errors(submit(owner, step(world), **typed))
    assert ("record_sha256" in world.scenario.result.snapshot.data["wind"]) == linked
    assert [value is not None for value in statistics(world.scenario)] == [linked] * 3


def statistics(scenario):
    wind = SiteWind.of(scenario)
    return wind.measured_years, wind.weibull_k, wind.calm_percent


def test_what_is_typed_over_the_records_statistics_stays(world, owner, store):
    use(owner, world.scenario, store(series(YEAR)))
    submit(owner, step(world), weibull_k="3")
    assert not errors(submit(owner, step(world), monthly_mean_m_s="5", measured_years="7"))
    assert statistics(world.scenario) == (7, [3] * 12, None)


@pytest.mark.parametrize(("name", "years"), [("atlas.lib", None), ("daily means", 2)])
def test_another_record_inherits_no_shape(world, owner, store, name, years):
    use(owner, world.scenario, store(series(YEAR)))
    other = series(YEAR[:730], step_s=86400) if years else read_wind(SAMPLES / name)
    use(owner, world.scenario, store(other))
    assert statistics(world.scenario) == (years, None, None)


def test_a_lacking_month_is_named_and_keeps_the_sites_own_mean(world, owner, store):
    before = SiteWind.of(world.scenario)
    record = store(series({20.0: YEAR[: 24 * 339]}, roughness_m=before.measured_roughness_m))
    assert "too little data for December" in text_of(use(owner, world.scenario, record))
    z0 = before.measured_roughness_m
    raised = (
        before.monthly_mean_m_s[11] * math.log(20 / z0) / math.log(before.measured_height_m / z0)
    )
    assert SiteWind.of(world.scenario).monthly_mean_m_s[11] == pytest.approx(raised, abs=5e-4)
    assert "too little data for December" in text_of(owner.get(record.get_absolute_url()))


def test_a_new_site_gets_no_invented_month(world, owner, store):
    scenario = start_scenario(world.project.sites.create(name="New"))
    submit(
        owner, reverse("water", args=[scenario.code]), demand_m3_per_day="9", pumping_height_m="9"
    )
    page = use(owner, scenario, store(series(YEAR[: 24 * 304])))
    assert "too little data for November and December" in text_of(page)
    means = SiteWind.of(scenario).monthly_mean_m_s
    assert means[10:] == [None, None]
    typed = " ".join(map(str, [*means[:10], 4, 4]))
    submit(owner, page.request["PATH_INFO"], monthly_mean_m_s=typed)
    scenario.refresh_from_db()
    assert "record_sha256" in scenario.result.snapshot.data["wind"]


@pytest.mark.parametrize(("speeds", "cause"), [(YEAR[:48], "no month has"), (YEAR + 40, "30")])
def test_a_record_that_cannot_serve_changes_nothing(world, owner, store, speeds, cause):
    before = world.scenario.result_id
    assert cause in errors(use(owner, world.scenario, store(series(speeds))))["record"]
    assert (world.scenario.result_id, SiteWind.of(world.scenario).record) == (before, None)


def test_a_years_distribution_scales_the_typed_pattern(world, owner, store):
    data = read_wind(SAMPLES / "atlas.lib")
    record, before = store(data), np.array(SiteWind.of(world.scenario).monthly_mean_m_s)
    use(owner, world.scenario, record)
    wind = SiteWind.of(world.scenario)
    scaled = before * data.mean_m_s() * 365 / (before @ DAYS)
    assert wind.monthly_mean_m_s == pytest.approx(scaled, abs=5e-4)
    assert (wind.record, wind.measured_height_m) == (None, 10)
    empty = start_scenario(world.project.sites.create(name="New"))
    assert "Save twelve monthly means" in errors(use(owner, empty, record))["record"]


def test_sunshine_is_taken_when_asked_and_turned_onto_the_array(world, owner, store):
    sunny = store(series(YEAR, irradiance_w_m2=np.full(8760, 200.0), latitude_deg=15.0))
    before = SiteSun.to_edit(world.scenario).irradiation_kwh_m2_per_day
    use(owner, world.scenario, sunny)
    assert SiteSun.to_edit(world.scenario).irradiation_kwh_m2_per_day == before
    use(owner, world.scenario, sunny, with_sunshine="on")
    on_array = SiteSun.of(world.scenario).irradiation_kwh_m2_per_day
    assert on_array[5] < 4.8 < on_array[11]
    submit(owner, step(world), tilt_deg="0")
    use(owner, world.scenario, sunny, with_sunshine="on")
    assert SiteSun.of(world.scenario).irradiation_kwh_m2_per_day == [4.8] * 12


def test_an_import_links_only_its_own_organisations_record(world, owner, store):
    record = store(series(YEAR))
    use(owner, world.scenario, record)
    site = describe(world.scenario)
    assert SiteWind.of(load_site(world.project, site, None).chosen).record == record

    edited = site.wind.model_copy(update={"monthly_mean_m_s": (4.0,) * 12})
    copy = load_site(world.project, site.model_copy(update={"wind": edited}), None)
    assert SiteWind.of(copy.chosen).record is None
    assert statistics(copy.chosen) == (None, None, None)

    theirs = Project(organisation=Organisation.objects.get(name="Theirs"), name="Theirs")
    abroad = load_site(create_project(theirs, world.people["stranger"]), site, None)
    wind = describe(abroad.chosen).wind
    assert (wind.record_sha256, wind.monthly_mean_m_s) == (None, site.wind.monthly_mean_m_s)
    assert wind_data(theirs.organisation_id, record.sha256) is None


def test_a_deleted_record_is_hidden_but_still_serves_its_snapshots(world, owner, store):
    record = store(series(YEAR))
    use(owner, world.scenario, record)
    world.client("administrator").post(reverse("record-delete", args=[record.code]))
    assert owner.get(record.get_absolute_url()).status_code == 404
    assert "In use: Airport" in text_of(owner.get(step(world)))
    assert (wind_data(world.organisation.pk, record.sha256).lowest().speed_m_s == YEAR).all()
    with pytest.raises(TypeError):
        record.save()


def test_the_list_loads_no_readings(owner, store):
    store(series(YEAR[:48]), "Coast")
    store(series(YEAR[:72]), "Hill")
    with CaptureQueriesContext(connection) as queries:
        page = owner.get(reverse("records"), {"q": "hil"})
    assert [record.name for record in page.context["page"]] == ["Hill"]
    assert not any("windrecordcontent" in query["sql"] for query in queries)


def test_a_correction_is_a_new_record_that_names_its_parents(world, owner, store):
    station = store(series(weather(730)))
    short = store(series(1.1 * weather(730)[: 24 * 90]), "Mast")
    stranger = store(series(weather(730, seed=4)), "Far away")
    url = reverse("record-correct", args=[short.code])
    assert "correlation" in errors(submit(owner, url, station=stranger.code))["station"]
    assert WindRecord.objects.count() == 3

    page = owner.get(submit(owner, url, station=station.code).url)
    made = page.context["record"]
    assert made.mean_m_s == pytest.approx(1.1 * weather(730).mean())
    for words in ("site: Mast", "station: Airport", "for 90 days", "correlation of 1.00"):
        assert words in text_of(page)
    use(owner, world.scenario, made)
    seen = text_of(world.client("viewer").get(made.get_absolute_url()))
    assert "Flamengos" in seen
    assert "Airport" not in seen


def test_choosing_among_no_records_leads_to_the_upload(world, owner):
    response = owner.get(reverse("wind-record", args=[world.scenario.code]))
    assert "no stored record to choose from" in text_of(response)
    assert reverse("wind-upload", args=[world.scenario.code]) in response.content.decode()
