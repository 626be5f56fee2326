from html import unescape

import pytest
from django.urls import reverse
from django.utils import timezone

from common.text.preferences import units
from economics.systems.results import read_snapshot
from exchange.engine.sitefile import read_example
from exchange.sites.loading import load_scenario, load_site
from monitoring.engine.summary import summaries
from monitoring.installations.example import add_annex_example
from monitoring.installations.stored import history_of
from monitoring.logbooks import logbook
from monitoring.models import InstalledPump
from projects.models import Site, User
from projects.people import invitations
from sizing.models.catalogue import CataloguePump
from tests.exchange.test_archive import export, imported
from tests.imports import send
from tests.monitoring import pumps
from tests.pages import errors, form_values, submit, text_of


@pytest.fixture
def pump(world):
    installed = pumps.install(world, windmill_cost=7777)
    logbook.add_readings(installed, [pumps.reading(0, wind_run_km=100, pumped_m3=9950)], None)
    return installed


@pytest.fixture
def measured(world):
    installed = pumps.install(world, windmill_cost=9000)
    logbook.add_readings(installed, pumps.weekly_readings(0.22, 2.6), None)
    broke = pumps.event(9, "breakdown", stopped_hours=240, parts_cost=364)
    logbook.add_happening(installed, broke, None)
    return installed


def at(name, row):
    return reverse(name, args=[row.code])


def test_a_site_is_tendered_then_built_and_keeps_its_prediction(world, owner):
    here, predicted = at("installation", world.scenario), world.scenario.result
    owner.post(here, {"status": "tendered"})
    assert "Tendered" in str(world.project.events.first())
    form = owner.post(here, {"status": "installed"}).url
    assert "installed_on" in errors(submit(owner, form))
    assert submit(owner, form, installed_on="2020-01-01", windmill_cost="5000,5").url == here
    pump = InstalledPump.objects.get()
    assert (pump.site.status, pump.built.total_head_m) == ("installed", 24)
    assert (pump.rotor_diameter_m, pump.built.investment) == (4.3, 5000.5)

    load_scenario(world.scenario, read_example("sao-filipe"), None)
    submit(owner, form, make="Local", currency="kes", relabel="on")
    pump.refresh_from_db()
    assert (pump.prediction, pump.make, pump.currency) == (predicted, "Local", "KES")
    assert "No installation" not in text_of(owner.get(here))


def test_a_reading_that_runs_backwards_is_questioned(world, pump):
    field, url = world.client("field"), at("reading-new", pump)
    typed = {"at": "2020-01-13T09:00", "pumped_m3": "30"}
    assert "less than the 9,950" in errors(submit(field, url, **typed))["pumped_m3"]
    assert pump.readings.count() == 1
    assert submit(field, url, **typed, pumped_rolled_over="on").status_code == 302
    assert (
        "has the same date and time"
        in errors(submit(field, url, **typed, pumped_rolled_over="on"))["at"]
    )

    typed = {"at": "2020-01-20T09:00", "pumped_m3": "99000"}
    assert "Save them anyway" in text_of(submit(field, url, **typed))
    submit(field, url, **typed, insist="on")
    assert "Doubtful" in text_of(field.get(at("logbook", pump)))
    whole = world.client("viewer").get(at("installation", world.scenario)).context["whole"]
    assert whole.pumped_m3 == 80


def test_a_roll_over_is_asked_for_on_the_later_of_two_readings(world, pump):
    typed = {"at": "2020-01-02T09:00", "pumped_m3": "9990"}
    found = errors(submit(world.client("field"), at("reading-new", pump), **typed))
    assert "mark the later reading" in found["__all__"]
    assert "pumped_rolled_over" not in found


def test_a_short_tests_reading_starts_from_the_second(owner, pump, monkeypatch):
    Site.objects.update(utc_offset_hours=-1)
    now = timezone.now().replace(second=47)
    monkeypatch.setattr(timezone, "now", lambda: now)
    url = at("reading-new", pump)
    assert form_values(owner.get(f"{url}?test=short"))["at"].endswith(":47")
    assert form_values(owner.get(url))["at"].endswith(":00")


@pytest.mark.parametrize(
    ("moment", "words"),
    [
        ("2199-01-01T09:00", "in the future"),
        ("2019-01-01T09:00", "not installed until"),
        ("", "required"),
    ],
)
def test_an_entry_at_an_impossible_time(owner, pump, moment, words):
    assert words in errors(submit(owner, at("reading-new", pump), at=moment, used_m3="1"))["at"]
    assert words in errors(submit(owner, at("happening-new", pump), at=moment, kind="note"))["at"]


def test_a_stop_that_is_over_cannot_end_in_the_future(owner, pump):
    Site.objects.update(utc_offset_hours=-1)
    url, typed = at("happening-new", pump), {"kind": "breakdown", "reason": "Bill"}
    assert "future" in errors(submit(owner, url, **typed, stopped_hours="240"))["stopped_hours"]
    submit(owner, url, **typed)
    url = pump.happenings.get().correcting_url
    assert "future" in errors(submit(owner, url, **typed, stopped_hours="240"))["stopped_hours"]


def test_corrections_keep_their_history(world, owner, pump):
    url = pump.readings.get().correcting_url
    stale = form_values(owner.get(url))
    assert "reason" in errors(submit(owner, url, pumped_m3="9850"))
    submit(owner, url, pumped_m3="9850", reason="Misread")
    late = owner.post(url, stale | {"pumped_m3": "1", "reason": "Late"})
    assert "Somebody else" in errors(late)["pumped_m3"]
    submit(owner, url, withdraw="on", reason="Wrong pump")
    first, second = pump.corrections.all()
    assert (first.before["pumped_m3"], first.after["pumped_m3"], second.after) == (9950, 9850, None)
    assert not pump.readings.alive()
    page = text_of(world.client("viewer").get(at("corrections", pump)))
    assert all(words in page for words in ("Misread", "9950", "Withdrawn", "owner@example.org"))


def test_the_field_role_gets_from_its_invitation_to_a_logbook_without_costs(world, client, pump):
    token = invitations.invite(world.project, "new@example.org", "field", world.people["owner"])[1]
    password = {"password1": "a long enough phrase", "password2": "a long enough phrase"}
    landed = client.post(reverse("invitation", args=[token]), password, follow=True)
    assert landed.request["PATH_INFO"] == reverse("logbooks")
    assert pump.get_absolute_url() in landed.text
    assert client.get("/").url == reverse("logbooks")
    typed = {"kind": "repair", "at": "2020-02-01T10:00", "parts_cost": "654", "insist": "on"}
    submit(client, at("happening-new", pump), **typed)
    assert "already" in errors(submit(client, at("happening-new", pump), **typed))["at"]
    assert "654" in text_of(world.client("viewer").get(at("logbook", pump)))
    page = text_of(client.get(at("logbook", pump)))
    assert "Repaired" in page
    assert not any(words in page for words in ("654", "777", "Summary", "Download"))
    assert "Flamengos" not in text_of(world.client("stranger").get(reverse("logbooks")))


def test_the_summary_sets_the_record_beside_the_plan(world, owner, measured):
    context = owner.get(at("installation", world.scenario)).context
    # Flamengos: 4943 over 10 years and 3618 over 15, at 10%.
    capital = 9000 * (4943 * 0.162745 + 3618 * 0.131474) / (4943 + 3618)
    pumped = measured.readings.last().pumped_m3
    assert context["real_unit_cost"] == pytest.approx(
        (capital * 364 / 365 + 364) / pumped, rel=1e-5
    )
    in_time, _, costs = context["charts"]
    assert [len(series.y) for series in in_time.series] == [52, 52]
    assert costs.marks[0].value == context["plan"].appraisal.wind.unit_cost


def test_the_cost_chart_counts_the_years_of_an_unrepaired_breakdown(world, owner, measured):
    logbook.add_happening(measured, pumps.event(364, "breakdown"), None)
    context = owner.get(at("installation", world.scenario)).context
    (bars,) = context["charts"][-1].series
    assert list(bars.x) == ["2020", "Whole logbook"]
    assert bars.y[1] == context["real_unit_cost"] > 3 * bars.y[0]


def test_the_fleet_lists_installed_pumps_that_need_a_visit(world, owner, pump):
    logbook.add_happening(pump, pumps.event(3, "breakdown"), None)
    page = text_of(owner.get(at("fleet", world.project)))
    assert all(words in page for words in ("1 of 1", "broke down on Jan. 9, 2020", "no reading"))
    logbook.set_status(world.site, "retired", None)
    assert "No pump is installed" in text_of(owner.get(at("fleet", world.project)))


def test_a_calibration_becomes_a_new_scenario(world, owner, measured):
    target = load_site(world.project, read_example("sao-filipe"), None)
    elsewhere = world.organisation.projects.create(name="Other")
    foreign = load_site(elsewhere, read_example("flamengos"), None)
    url = at("calibration", measured)
    assert owner.post(url, {"scenario": foreign.chosen.code}).context["form"].errors
    assert owner.post(url, {"scenario": target.chosen.code}).status_code == 302
    design = read_snapshot(target.scenarios.last().result.snapshot)
    assert design.wind_pump.peak_power_coefficient == pytest.approx(0.22, rel=0.1)
    assert design.wind_pump.design_wind_speed_m_s == pytest.approx(2.6, rel=0.1)
    assert design.wind_pump.downtime_days_per_year == 10
    upkeep = [(c.maintenance_per_year, c.maintenance_percent) for c in design.option[0].component]
    assert upkeep[0] == (365, 0)
    assert set(upkeep[1:]) <= {(0, 0)}


def test_only_staff_can_take_an_entry_to_the_catalogue(world, owner, measured):
    url = at("calibration", measured)
    assert owner.get(url).context["catalogue_link"] == ""
    User.objects.filter(email="owner@example.org").update(is_staff=True, is_superuser=True)
    link = unescape(owner.get(url).context["catalogue_link"])
    assert not any(name in link for name in ("Flamengos", "Santiago", "Ours"))
    # The link's numbers are in metres, whatever its reader has chosen since.
    User.objects.update(units="us")
    page = owner.get(link)
    assert b'name="typed_in" value="metric"' in page.content
    form = page.context["adminform"].form
    owner.post(link, {"typed_in": "metric"} | {f.name: f.value() for f in form if f.value()})
    entry = CataloguePump.objects.get(name__contains="as measured").entry
    assert entry.peak_power_coefficient == pytest.approx(0.22, rel=0.1)


def test_a_projects_archive_keeps_the_whole_logbook(world, owner, measured):
    user, broke = world.people["owner"], measured.happenings.get()
    logbook.correct(broke, broke.part.model_copy(update={"parts_cost": 1.5}), "Bill", user)
    logbook.correct(measured.readings.last(), None, "Wrong pump", user)
    imported(world, export(owner, world.project))
    copy = InstalledPump.objects.exclude(pk=measured.pk).get()
    assert (copy.site.status, copy.built) == ("installed", measured.built)
    assert copy.prediction.snapshot.scenario.site == copy.site
    assert copy.prediction.data == measured.prediction.data
    assert (copy.readings.alive().count(), copy.readings.count()) == (52, 53)
    assert summaries(history_of(copy)) == summaries(history_of(measured))
    kept, made = ([c.changes() for c in pump.corrections.all()] for pump in (copy, measured))
    assert kept == made


def test_the_annex_ships_as_an_example_whose_pages_all_open(world, owner):
    add_annex_example(world.organisation, world.people["owner"])
    pages = ""
    for pump in InstalledPump.objects.all():
        pages += text_of(owner.get(at("installation", pump.site.chosen)))
        for name in ("logbook", "long-test", "short-test", "calibration", "blank-sheets"):
            response = owner.get(at(name, pump))
            assert response.status_code == 200
            pages += text_of(response)
    assert all(words in pages for words in ("4,302", "Summary of 1987", "0.132", "Rotor speed"))


def test_meters_are_copied_in_their_own_unit_and_levels_in_the_readers(world, owner):
    pump = pumps.install(world, wind_run_unit="mi", water_unit="gal")
    url = at("reading-new", pump)
    submit(owner, url, at="2020-01-06T09:00", pumped_m3="990000", wind_run_km="100")
    User.objects.update(units="us")
    typed = {"at": "2020-01-13T09:00", "pumped_m3": "10567", "water_level_m": "50"}
    assert "10,567 is less than the 990,000" in errors(submit(owner, url, **typed))["pumped_m3"]
    submit(owner, url, **typed, pumped_rolled_over="on")
    first, second = pump.readings.all()
    assert (first.wind_run_km, second.water_level_m) == (160.9344, 15.24)
    # The meter passed zero at a million gallons: 20,567 gal of 3.785411784 l.
    assert history_of(pump).long.periods[0].pumped_m3 == pytest.approx(77.854564161528)

    with units("us"):
        submit(owner, second.correcting_url, reason="Nothing changes")
    assert not pump.corrections.exists()
    exported = owner.get(at("readings-export", pump)).content
    assert b"2020-01-13,09:00:00,,10567,,,50," in exported
    User.objects.update(units="metric")
    preview = send(owner, at("readings-import", pump), exported)
    assert "Already in the logbook: 2. Left out: 0." in text_of(preview)
    page = text_of(owner.get(at("logbook", pump)))
    assert all(words in page for words in ("10567 gal", "100 mi", "15.24 m"))
