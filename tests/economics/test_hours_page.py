"""Flamengos draws 15 m³ a day from a 30 m³ tank, so five calm days leave three dry."""

import gzip
import subprocess
import sys

import pytest

from economics.systems.inputs.describing import describe, store
from projects.sites.changes import start_scenario
from sizing.engine.description import Hourly
from sizing.models.hourly import SiteHourly
from tests.answered import answered, hamlet, options, rated, saved
from tests.hourly_sites import give_record, gusty_wind, page, steady_wind, work
from tests.pages import errors, submit, text_of

STARTS_ITSELF = b'hx-trigger="load, submit"'


def on_record(world, owner, data, **changes):
    """A mill and a tank that are held at the handbook's sizes, with the hours drawn."""
    held = {"rotor_diameter_m": 4.3, "design_wind_speed_m_s": 2, "tank_m3": 30}
    saved(world, hamlet(option=options()[:1], wind_pump=held, **changes))
    give_record(world, data)
    work()
    owner.post(page(world, "hours-run"))
    work()


def test_the_page_shows_the_dry_days_and_where_they_fall(world, owner):
    on_record(world, owner, steady_wind())
    response = owner.get(page(world, "hours"))
    text = text_of(response)
    assert "Wind pump leaves 0.82% of the demand unmet" in text  # 3 days of 365
    assert "9.7% of the demand is unmet in August" in text  # and of 31
    assert "Longest dry spell 72 h" in text
    assert "Tank needed to meet all demand 75 m³" in text

    heat = response.context["day_by_hour_chart"].heat_map
    unmet = [name for name, _colour in heat.classes].index("Unmet demand")
    dry = [day for day, *hours in zip(heat.x, *heat.z, strict=True) if hours == [unmet] * 24]
    assert dry == ["2021-08-12", "2021-08-13", "2021-08-14"]
    [line] = response.context["tank_chart"].series
    level = dict(zip(line.x, line.y, strict=True))
    assert (level["2021-08-09 23"], level["2021-08-11 23"]) == (100, 0)


def test_a_gap_is_shown_and_is_no_calm(world, owner):
    on_record(world, owner, steady_wind(gap=slice("2021-03-01", "2021-03-11")))
    response = owner.get(page(world, "hours"))
    assert "0.82% of the demand unmet" in text_of(response)
    assert "Gaps in the record 2.7%" in text_of(response)  # 10 days of 365
    assert sum(row.count(0) for row in response.context["day_by_hour_chart"].heat_map.z) == 240
    assert None in response.context["tank_chart"].series[0].y


def test_ten_years_are_stored_small_and_sent_one_at_a_time(world, owner):
    on_record(world, owner, gusty_wind(years=10), water={"max_unmet_percent": 50})
    assert len(world.scenario.jobs.first().chunks.get().arrays) < 87_600
    response = owner.get(page(world, "hours"), {"year": "2024"})
    assert len(gzip.compress(response.content)) < 40_000
    assert len(response.context["day_by_hour_chart"].heat_map.x) == 366
    [bars] = response.context["year_chart"].series
    assert bars.x == [str(year) for year in range(2021, 2031)]
    worst = bars.x[bars.y.index(max(bars.y))]
    assert f"Tank level in {worst}" in text_of(owner.get(page(world, "hours"), {"year": "x"}))


def test_an_editor_who_opens_the_tab_starts_the_hours_and_a_price_keeps_them(world, owner):
    answered(world)
    hours = world.scenario.jobs.filter(kind="system-hours")
    seen = world.client("viewer").get(page(world, "hours"))
    assert "Solar pump leaves" in text_of(seen)
    assert "A mean year" in text_of(seen)
    assert STARTS_ITSELF not in seen.content
    assert STARTS_ITSELF in owner.get(page(world, "hours")).content
    assert not hours.exists()
    for _twice in range(2):
        sent = owner.post(page(world, "hours-run"), headers={"HX-Request": "true"})
        assert sent["HX-Refresh"] == "true"
    work()
    first = hours.get()

    answered(world, hamlet(option=options(fuel_price=3.1)))
    response = owner.get(page(world, "hours"))
    assert "Every hour of the year" in text_of(response)
    assert STARTS_ITSELF not in response.content

    answered(world, hamlet(option=[rated("Solar pump", "solar", "peak_wp", 2, tank_m3=90)]))
    assert "Every hour of the year" not in text_of(owner.get(page(world, "hours")))
    owner.post(page(world, "hours-run"))
    work()
    assert "capacity is 90 m³" in text_of(owner.get(page(world, "hours")))
    assert hours.get() != first


def test_a_new_site_has_a_warm_up_year_and_pages_that_say_what_is_missing(world, owner):
    world.site = world.project.sites.create(name="New")
    start_scenario(world.site)
    assert SiteHourly.of(world.scenario).warm_up_year
    assert owner.get(page(world, "hours-settings")).context["forms"][0]["warm_up_year"].value()
    for route in ("hours", "speed-classes"):
        assert "Inputs incomplete" in text_of(owner.get(page(world, route)))
    assert "Complete the site" in text_of(owner.post(page(world, "hours-run"), follow=True))
    assert owner.post(page(world, "speed-classes")).status_code == 200
    assert not world.scenario.jobs.exists()


def test_every_hourly_key_survives_storing_and_its_form(world, owner):
    hourly = Hourly(
        demand_profile=(0,) * 6 + (1.5,) * 18,
        warm_up_year=True,
        days_per_repair=3,
        max_month_unmet_percent=0,
        hourly_autocorrelation=0,
        daily_autocorrelation=0.4,
        daily_wind_cycle_percent=20,
        windiest_hour=0,
        yearly_wind_variation_percent=9,
        synthetic_years=3,
        seed=2**31 - 1,
    )
    assert hourly.model_fields_set == set(Hourly.model_fields)
    store(world.scenario, describe(world.scenario).model_copy(update={"hourly": hourly}))
    assert submit(owner, page(world, "hours-settings")).status_code == 302
    assert describe(world.scenario).hourly == hourly


@pytest.mark.parametrize(
    ("key", "typed", "message"),
    [
        ("demand_profile", "1; 2; 3", "Enter 24 numbers"),
        ("demand_profile", "0\n" * 24, "at least one hour"),
        ("demand_profile", "1\t" * 23 + "-1", "Must be at least 0"),
        ("hourly_autocorrelation", "1", "Must be at most 0.99"),
    ],
)
def test_bad_settings_are_refused_at_their_field(world, owner, key, typed, message):
    assert message in errors(submit(owner, page(world, "hours-settings"), **{key: typed}))[key]


def test_no_request_loads_the_engine(world, owner, monkeypatch):
    on_record(world, owner, steady_wind())
    for module in ("sizing.engine.hourly.loops", "economics.engine.systems.recommend", "numba"):
        monkeypatch.setitem(sys.modules, module, None)
    for route in ("scenario", "hours", "handbook"):
        assert owner.get(page(world, route)).status_code == 200
    assert owner.post(page(world, "hours-run")).status_code == 302
    assert submit(owner, page(world, "wind-pump"), tank_m3="40").status_code == 302
    assert submit(owner, page(world, "speed-classes")).status_code == 302


def test_the_web_process_starts_without_numba_and_a_worker_warms_it():
    script = """
import sys, threading, django
django.setup()
import config.urls
assert "numba" not in sys.modules
from celery.signals import task_prerun, worker_process_init
worker_process_init.send(None)
task_prerun.send(None)
[thread] = [thread for thread in threading.enumerate() if thread.name == "warm-up"]
thread.join()
from sizing.engine.hourly.loops import run_designs, trace_design
assert run_designs.signatures and trace_design.signatures
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
