"""What a site takes from each source, and what it keeps."""

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from common.engine.time_zones import standard_offset_hours
from economics.systems.inputs.describing import describe
from economics.systems.jobs import RecommendAll
from exchange.climate.jobs import GetClimate
from exchange.climate.sources import GRID, NEAREST, RECORD
from projects.jobs.kinds import JobKind
from projects.jobs.queue import submit
from projects.models import Organisation, Scenario, Site
from projects.models.assumed import SiteAssumed
from projects.sites.changes import changing
from sizing.engine.hourly.weather import Weather
from sizing.models import SiteSun, SiteWind, WindPumpDesign
from sizing.models.records import WindRecord
from sizing.records.grids import store_grid
from sizing.records.stored import readings_of, store_record
from tests.grids import grids_in_process, months, write_grid  # noqa: F401
from tests.hourly_sites import work
from tests.pages import text_of
from tests.power import mean_wind_m_s, power  # noqa: F401
from tests.wind import series

pytestmark = pytest.mark.usefixtures("power")
DODOMA = (-6.17, 35.74)
TYPED_WIND = {SiteWind: {"monthly_mean_m_s": [7.0] * 12}}
TYPED_SUN = {SiteSun: {"irradiation_kwh_m2_per_day": [3.0] * 12}}


def fresh(scenario):
    return Scenario.objects.get(pk=scenario.pk)


def causes(report):
    return {row["name"]: row["why"]["code"] for row in report["named"]}


def remarked(report):
    return {code: remark["names"] for code, remark in report["remarks"].items()}


def hourly_sunshine(scenario):
    """The mean of what the array gets in the hours that the systems are run through."""
    readings = readings_of(SiteWind.of(scenario).record)
    weather = Weather.of(describe(fresh(scenario)), readings, 0)
    return np.mean(weather.sunshine.monthly_kwh_m2_per_day(weather.hours))


@pytest.fixture
def station(world):
    def storing(name, speed, latitude=None, longitude=None, days=365, organisation=None):
        place = {"latitude_deg": latitude, "longitude_deg": longitude, "measured": True}
        data = series([speed] * days, step_s=86_400, **place)
        return store_record((organisation or world.organisation).pk, name, data)

    return storing


@pytest.mark.parametrize(
    ("point", "hours"),
    [
        (DODOMA, 3),
        ((14.93, -23.51), -1),
        ((27.7, 85.3), 5.75),
        ((-34.9, 138.6), 9.5),
        ((35.2, -101.8), -6),
        ((53.3, -6.3), 0),
        ((31.6, -8.0), 1),
    ],
    ids=["Tanzania", "Cape Verde", "Nepal", "Adelaide", "Texas", "Ireland", "Morocco"],
)
def test_the_time_zone_is_the_standard_one(point, hours):
    assert standard_offset_hours(*point) == hours


def test_an_incomplete_site_gets_all_of_it_and_a_complete_one_a_new_estimate(add, get_climate):
    bare, whole = add("Bare", *DODOMA), add("Whole", *DODOMA, complete=True, altitude_m=1100)
    assert get_climate()["done"] == 2
    bare, whole = fresh(bare), fresh(whole)
    assert (bare.result, bare.site.utc_offset_hours, bare.site.altitude_m) == (None, 3, 491)
    assert SiteAssumed.marks_of(bare.pk) == {"altitude_m": {"value": 491}}
    assert SiteSun.of(bare).as_table() == SiteSun.of(whole).as_table()

    site = describe(whole)
    assert whole.result.snapshot.data["wind"]["modelled"] is True
    assert site.wind.monthly_mean_m_s == pytest.approx([mean_wind_m_s(*DODOMA)] * 12, abs=0.002)
    assert (site.wind.measured_height_m, site.wind.site_roughness_m) == (10, 0.1)
    assert (site.altitude_m, site.assumed.inputs) == (1100, ())
    assert site.sun.air_temperature_celsius == (27,) * 12
    # So near the equator, an array tilted by 10° gets about what level ground does in a year.
    assert np.mean(site.sun.irradiation_kwh_m2_per_day) == pytest.approx(5.4, rel=0.02)
    assert hourly_sunshine(whole) == pytest.approx(5.4, rel=0.02)


def test_a_tall_tower_takes_the_upper_height_and_other_scenarios_follow_the_place(add, get_climate):
    tall = add("Tall", *DODOMA, complete=True, tables={WindPumpDesign: {"hub_height_m": 40}})
    other = tall.site.add_scenario("Second")
    get_climate()
    wind = SiteWind.of(tall)
    assert wind.measured_height_m == 50
    assert wind.monthly_mean_m_s[0] == pytest.approx(1.3 * mean_wind_m_s(*DODOMA), abs=0.003)
    assert (SiteWind.of(other), list(SiteAssumed.marks_of(other.pk))) == (None, ["altitude_m"])


def test_measured_and_typed_data_is_replaced_only_with_a_tick(
    owner, project, add, get_climate, station
):
    typed = add("Typed wind", *DODOMA, tables=TYPED_WIND, utc_offset_hours=2)
    sunny = add("Typed sun", *DODOMA, complete=True, tables=TYPED_SUN)
    mast = station("Mast", 6.0)
    linked = add("Mast", *DODOMA, tables={SiteWind: mast.wind_tables[0] | {"record": mast}})
    kept = remarked(get_climate())
    assert [kept[code] for code in ("kept-typed", "kept-record", "kept-sun")] == [
        ["Typed wind"],
        ["Mast"],
        ["Typed sun"],
    ]
    page = text_of(owner.get(project.get_absolute_url()))
    assert "The wind data that was entered or imported has been kept. Sites: 1 Typed wind" in page
    assert (SiteWind.of(typed).monthly_mean_m_s, SiteWind.of(linked).record) == ([7] * 12, mast)
    assert not SiteSun.of(typed).has_starting_sunshine
    assert hourly_sunshine(sunny) == pytest.approx(3)

    get_climate(replace_wind=True)
    assert SiteWind.of(typed).record == SiteWind.of(linked).record == SiteWind.of(sunny).record
    assert hourly_sunshine(sunny) == pytest.approx(3)
    get_climate(replace_sun=True)
    assert hourly_sunshine(sunny) == pytest.approx(5.4, rel=0.02)
    assert fresh(typed).site.utc_offset_hours == 2


def test_a_site_that_needs_nothing_causes_no_request(add, get_climate, power):  # noqa: F811
    own = TYPED_WIND | {
        SiteSun: {"clearness_index": [0.6] * 12, "irradiation_kwh_m2_per_day": None}
    }
    own[SiteSun]["air_temperature_celsius"] = [20.0] * 12
    scenario = add("Surveyed", *DODOMA, tables=own)
    assert set(remarked(get_climate())) == {"kept-typed", "kept-sun", "kept-air"}
    assert (power.asked, fresh(scenario).site.utc_offset_hours) == ([], 3)


def test_an_assumed_wind_gives_way(add, get_climate):
    marks = {SiteAssumed: {"marks": {"wind.monthly_mean_m_s": {"value": [7.0] * 12}}}}
    scenario = add("Guessed", *DODOMA, tables=TYPED_WIND | marks)
    get_climate()
    assert SiteWind.of(scenario).record.is_modelled
    assert "wind.monthly_mean_m_s" not in SiteAssumed.marks_of(scenario.pk)


def test_asking_again_changes_nothing_unless_the_site_has_moved(add, get_climate):
    scenario = add("Well", *DODOMA, complete=True)
    get_climate()
    before = fresh(scenario).result_id, SiteWind.of(scenario).version, SiteSun.of(scenario).version
    sunshine = SiteSun.of(scenario).irradiation_kwh_m2_per_day
    assert get_climate()["remarks"] == {}
    after = fresh(scenario).result_id, SiteWind.of(scenario).version, SiteSun.of(scenario).version
    assert after == before
    Site.objects.filter(pk=scenario.site_id).update(latitude_deg=6.17)
    get_climate()
    assert SiteWind.of(scenario).record.point == (6, 35.625)
    assert SiteSun.of(scenario).irradiation_kwh_m2_per_day[0] > sunshine[0] + 0.3


def test_sites_without_true_coordinates_are_named(add, get_climate, power):  # noqa: F811
    add("Nowhere"), add("Half", -6.2), add("Null Island", 0, 0)
    assert causes(get_climate()) == {
        "Nowhere": "no-coordinates",
        "Half": "no-coordinates",
        "Null Island": "zero-coordinates",
    }
    assert power.asked == []


def test_the_nearest_record_is_taken_within_the_distance(owner, project, add, get_climate, station):
    station("Theirs", 9.0, -6, 36, organisation=Organisation.objects.get(name="Theirs"))
    station("One month", 8.0, -6, 36, days=31), station("Unplaced", 7.0)
    near, _ = station("North", 4.0, -5.7, 36), station("South", 5.0, -6.4, 36)
    well, _ = add("Well", -6, 36), add("Remote", -4.7, 36)
    report = get_climate(source=NEAREST, within_km=100)
    assert (SiteWind.of(well).record, SiteWind.of(well).as_table().get("modelled")) == (near, None)
    # A degree of latitude is 111.2 km.
    assert report["farthest_km"] == pytest.approx(0.3 * 111.2, abs=0.05)
    page = text_of(owner.get(project.get_absolute_url()))
    assert "No site is more than 33.4 km from its wind record." in page
    assert "Remote: The nearest record, “North”, is 111.2 km away. The limit was 100" in page


@pytest.mark.usefixtures("grids_in_process")
def test_a_gridded_file_gives_each_cell_once_and_names_the_rest(world, add, get_climate, tmp_path):
    def speed(time, north, east):
        return np.where(east == 36.25, np.nan, east - 31) + 0 * time

    variables = {"si10": speed, "t2m": 295.15, "ssrd": 21.6e6}
    with write_grid(tmp_path / "era5.nc", variables, months()).open("rb") as file:
        grid, _ = store_grid(file, "Region", world.organisation.pk, None)
    wells = [add("A", -6.01, 35.51), add("B", -6.05, 35.45), add("C", -6.2, 36.0)]
    add("Lake", -6.25, 36.25), add("Abroad", 2, 45)
    report = get_climate(source=GRID, chosen=grid.pk)
    assert (report["done"], set(causes(report))) == (3, {"Lake", "Abroad"})
    assert len(set(causes(report).values())) == 2
    assert [SiteWind.of(well).monthly_mean_m_s[0] for well in wells] == [4.5, 4.5, 5]
    assert [record.is_modelled for record in WindRecord.objects.all()] == [True, True]
    sun = SiteSun.of(wells[0])
    assert sun.air_temperature_celsius == [22] * 12
    assert np.mean(sun.irradiation_kwh_m2_per_day) == pytest.approx(21.6 / 3.6, rel=0.02)


def test_a_site_never_loses_its_answer_to_a_record_that_lacks_months(add, get_climate, station):
    whole, windy = add("Whole", *DODOMA, complete=True), add("Windy", tables=TYPED_WIND)
    january = station("January", 5.0, days=31)
    report = get_climate(source=RECORD, chosen=january.pk, replace_wind=True)
    assert causes(report) == {"Whole": "no-wind"}
    assert (fresh(whole).result_id, SiteWind.of(whole)) == (whole.result_id, None)
    assert fresh(whole).site.utc_offset_hours is None
    assert SiteWind.of(windy).monthly_mean_m_s == [5] + [7] * 11


def test_wind_that_is_typed_while_the_job_fetches_is_kept(add, get_climate, power):  # noqa: F811
    scenario, moved = add("Well", *DODOMA), add("Moved", -6.1, 35.7)

    def edit(data):
        with changing(scenario, None):
            SiteWind.objects.create(scenario=scenario, monthly_mean_m_s=[7.0] * 12)
        Site.objects.filter(pk=moved.site_id).update(latitude_deg=20)
        return data

    with pytest.MonkeyPatch.context() as patched:
        patched.setattr("sizing.records.fetching.replace", lambda data, **more: edit(data))
        report = get_climate()
    assert (SiteWind.of(scenario).record, causes(report)) == (None, {"Moved": "edited"})


def test_more_sites_take_no_more_queries(add, get_climate):
    counts = []
    for number in (1, 1, 3):
        for _ in range(number):
            add("Well", *DODOMA, complete=True)
        with CaptureQueriesContext(connection) as queries:
            get_climate()
        counts.append(len(queries))
    assert counts[2] == counts[1]


def test_a_record_that_an_earlier_release_queued_is_assigned(world, project, add, station):
    scenario, record = add("Well", tables=TYPED_WIND), station("Mast", 6.0)
    parameters = {"scenarios": [scenario.pk], "record": record.pk}
    fields = {"organisation": world.organisation, "project": project, "parameters": parameters}
    job = submit(type(JobKind.by_name["sites-record"]), world.people["owner"], 2, **fields)
    job.chunks.filter(index=1).update(done=True, result={"done": 20, "left": 0, "named": []})
    work()
    job.refresh_from_db()
    assert (SiteWind.of(scenario).record, job.result["done"]) == (record, 21)


def test_somebody_who_has_lost_their_role_changes_nothing(world, project, add, start):
    scenario, job = add("Well", *DODOMA), start()
    project.memberships.all().delete()
    world.organisation.memberships.filter(user=world.people["owner"]).delete()
    work()
    job.refresh_from_db()
    assert (job.problems[0]["code"], SiteWind.of(scenario)) == ("not-permitted", None)


def test_answers_are_asked_for_at_the_sites_that_were_reached(world, project, add, monkeypatch):
    asked = []
    monkeypatch.setattr(RecommendAll, "for_waiting", lambda _, user, among: asked.extend(among))
    chosen, _ = add("Chosen", *DODOMA), add("Left alone", *DODOMA)
    second = chosen.site.add_scenario("Second")
    GetClimate.start(project, world.people["owner"], [chosen.pk])
    work()
    assert asked == [chosen.pk, second.pk]
