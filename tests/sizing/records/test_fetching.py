"""Against a stand-in for NASA POWER on loopback. Nothing here calls the real service."""

import threading
from contextlib import suppress
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from django.urls import reverse

from projects.engine import limits
from projects.models import Installation, Job
from sizing.models import SiteSun, SiteWind
from sizing.models.records import WindRecord
from sizing.records import power
from tests.pages import errors, text_of

POINT = {"latitude_deg": "15,1", "longitude_deg": "-23.6", "roughness_m": "0.03"}
HEADER = """-BEGIN HEADER-
NASA/POWER Hourly
Dates (month/day/year): 01/01/{year} through 12/31/{year} in UTC
Location: Latitude  {latitude}   Longitude {longitude}
Parameter(s):
WS10M  Wind Speed at 10 Meters (m/s)
WD10M  Wind Direction at 10 Meters (Degrees)
WS50M  Wind Speed at 50 Meters (m/s)
WD50M  Wind Direction at 50 Meters (Degrees)
T2M  Temperature at 2 Meters (C)
ALLSKY_SFC_SW_DWN  All Sky Surface Shortwave Downward Irradiance (Wh/m^2)
-END HEADER-
YEAR,MO,DY,HR,{parameters}
"""


def table(query):
    year = int(query["start"][:4])
    hours = np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[h]").tolist()
    rows = (
        f"{t.year},{t.month},{t.day},{t.hour},{3 + t.hour % 6},45,8,50,24,"
        f"{400 * (6 <= t.hour < 18)}"
        for t in hours
    )
    return (HEADER.format(year=year, **query) + "\n".join(rows) + "\n").encode()


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        query = dict(parse_qsl(urlsplit(self.path).query))
        self.server.queries.append(query)
        with suppress(OSError):
            self.send_response(self.server.status)
            self.end_headers()
            while self.server.trickles and not self.server.ended.wait(0.05):
                self.wfile.write(b" ")
            self.wfile.write(self.server.body or table(query))

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def service(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(power, "YEARS", 2)
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.queries, server.status, server.body, server.trickles = [], 200, b"", False
        server.ended = threading.Event()
        settings.POWER_URL = f"http://127.0.0.1:{server.server_port}/api/temporal/hourly/point"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.ended.set()
        server.shutdown()


@pytest.fixture
def fetch(world, owner):
    url = reverse("wind-fetch", args=[world.scenario.code])
    return lambda **typed: owner.post(url, POINT | typed)


def test_one_press_gives_the_site_wind_and_sun(world, owner, service, fetch, work):
    started = fetch(with_sunshine="on")
    assert fetch(with_sunshine="on").url == started.url
    assert service.queries == []
    work()
    first, last = power.last_whole_years(Job.objects.get(kind="fetch-wind").created_at.date())
    assert service.queries[1] == {
        "parameters": "WS10M,WD10M,WS50M,WD50M,T2M,ALLSKY_SFC_SW_DWN",
        "community": "RE",
        "latitude": "15.1000",
        "longitude": "-23.6000",
        "start": f"{last}0101",
        "end": f"{last}1231",
        "format": "CSV",
        "time-standard": "UTC",
    }
    assert "The solar pump takes its sunshine" in text_of(owner.get(started.url, follow=True))
    wind = SiteWind.of(world.scenario)
    record = wind.record
    assert (wind.monthly_mean_m_s, wind.measured_years) == ([5.5] * 12, 2)
    assert (record.measured, record.utc_offset_hours, record.heights_m) == (False, 0, [10, 50])
    assert (record.first_day, record.horizontal_kwh_m2_per_day) == (date(first, 1, 1), [4.8] * 12)
    assert SiteSun.of(world.scenario).irradiation_kwh_m2_per_day[0] > 4.8


def test_a_year_is_asked_for_only_once_it_is_published():
    assert power.last_whole_years(date(2025, 2, 1))[-1] == 2023
    assert power.last_whole_years(date(2025, 9, 1))[-1] == 2024


@pytest.mark.parametrize(
    ("behaviour", "lowered", "cause"),
    [
        ({"status": 429}, {}, "too many requests"),
        ({"status": 422}, {}, "error 422"),
        ({"body": b"<html>Sign in</html>"}, {}, "not NASA POWER's table"),
        ({"trickles": True}, {"POWER_SECONDS": 1}, "didn't finish within 1 seconds"),
        ({}, {"POWER_ANSWER_BYTES": 400_000}, "far more than was asked"),
    ],
)
def test_a_bad_answer_is_explained(
    owner, service, monkeypatch, fetch, work, behaviour, lowered, cause
):
    vars(service).update(behaviour)
    for name, value in lowered.items():
        monkeypatch.setattr(limits, name, value)
    started = fetch()
    work()
    assert cause in text_of(owner.get(started.url))
    assert not WindRecord.objects.exists()


def test_being_offline_is_said_plainly(owner, service, fetch, work):
    service.shutdown()
    service.server_close()
    started = fetch()
    work()
    assert "this server may be offline" in text_of(owner.get(started.url))


def test_coordinates_are_checked(fetch):
    assert set(errors(fetch(latitude_deg="91", longitude_deg=""))) == {
        "latitude_deg",
        "longitude_deg",
    }
    assert not Job.objects.exists()


def test_an_administrator_can_turn_it_off_even_for_a_waiting_job(
    world, owner, service, fetch, work
):
    wind_step = reverse("wind", args=[world.scenario.code])
    assert "Fetch from NASA POWER" in text_of(owner.get(wind_step))
    started = fetch()
    Installation.objects.update(fetching_enabled=False)
    work()
    assert "turned off" in text_of(owner.get(started.url))
    assert fetch().status_code == 403
    assert service.queries == []
    for url in (wind_step, reverse("records")):
        assert "Fetch from" not in text_of(owner.get(url))
