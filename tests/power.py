"""A stand-in for NASA POWER's hourly point API, on loopback.

Import the fixture `power` into a test module. It points Windwell at the stand-in, takes away the
pauses between requests, and has it ask for one year. `power.ask_for(years=3)` changes that.
"""

import json
import threading
import time
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

FILL = -999.0
STALL, TRICKLE, CUT = "stall", "trickle", "cut"
ALTITUDE_M, AIR_CELSIUS = 490.59, 27.0
SUN_KWH_M2_PER_DAY = 5.4
_SUN_WH_M2 = [0] * 6 + [50, 200, 400, 600, 700, 750, 750, 700, 600, 400, 200, 50] + [0] * 6
_DESCRIBED = {
    "WS10M": "MERRA-2 Wind Speed at 10 Meters (m/s)",
    "WD10M": "MERRA-2 Wind Direction at 10 Meters (Degrees)",
    "WS50M": "MERRA-2 Wind Speed at 50 Meters (m/s)",
    "WD50M": "MERRA-2 Wind Direction at 50 Meters (Degrees)",
    "T2M": "MERRA-2 Temperature at 2 Meters (C)",
    "ALLSKY_SFC_SW_DWN": "CERES SYN1deg All Sky Surface Shortwave Downward Irradiance (Wh/m^2)",
}


def mean_wind_m_s(latitude_deg, longitude_deg):
    """At 10 m in every month, from 3 to 6.5 by the cell that holds the point."""
    return 3 + (3 * round(latitude_deg / 0.5) + round(longitude_deg / 0.625)) % 8 / 2


@cache
def _year(year):
    """Each hour's stamp, hour and month, and its wind as a multiple of the month's mean."""
    hours = np.arange(f"{year}-01-01", f"{year + 1}-01-01", dtype="datetime64[h]").tolist()
    months, random = np.array([t.month for t in hours]), np.random.default_rng(year)
    gusts = np.repeat(random.uniform(0.6, 1.4, len(hours) // 24), 24)
    gusts *= random.weibull(3, len(hours))
    gusts /= (np.bincount(months - 1, gusts) / np.bincount(months - 1))[months - 1]
    stamps = [f"{t.year},{t.month},{t.day},{t.hour}" for t in hours]
    return stamps, np.array([t.hour for t in hours]), months, gusts


def table(query, filled=lambda query: {}, monthly_wind_m_s=None):
    """One year. `filled(query)` gives parameters, each with the months that hold the fill value.

    Twelve `monthly_wind_m_s` take the place of the cell's `mean_wind_m_s`.
    """
    latitude, longitude = float(query["latitude"]), float(query["longitude"])
    start, end = (datetime.strptime(query[key], "%Y%m%d") for key in ("start", "end"))
    stamps, hours, months, gusts = _year(start.year)
    means = monthly_wind_m_s or [mean_wind_m_s(latitude, longitude)] * 12
    wind = np.array(means)[months - 1] * gusts
    columns = {
        "WS10M": wind,
        "WD10M": np.full(hours.size, 45.0),
        "WS50M": 1.3 * wind,
        "WD50M": np.full(hours.size, 50.0),
        "T2M": AIR_CELSIUS + 4.0 * (-1) ** (hours // 12),
        "ALLSKY_SFC_SW_DWN": np.array(_SUN_WH_M2, float)[(hours + round(longitude / 15)) % 24],
    }
    for name, empty in filled(query).items():
        columns[name] = np.where(np.isin(months, list(empty)), FILL, columns[name])
    names = query["parameters"].split(",")
    header = [
        "-BEGIN HEADER-",
        "NASA/POWER Source Native Resolution Hourly Data ",
        f"Dates (month/day/year): {start:%m/%d/%Y} through {end:%m/%d/%Y} in UTC",
        f"Location: Latitude  {latitude}   Longitude {longitude} ",
        f"Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = {ALTITUDE_M} "
        "meters",
        "The value for missing source data that cannot be computed or is outside of the sources "
        "availability range: -999 ",
        "Parameter(s): ",
        *(f"{name:<21} {_DESCRIBED[name]} " for name in names),
        "-END HEADER-",
        f"YEAR,MO,DY,HR,{query['parameters']}",
    ]
    cells = (map(str, columns[name].round(2).tolist()) for name in names)
    rows = map(",".join, zip(stamps, *cells, strict=True))
    return ("\r\n".join(header) + "\n" + "\n".join(rows) + "\n").encode()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, query = self.server, dict(parse_qsl(urlsplit(self.path).query))
        server.queries.append(query)
        server.times.append(time.monotonic())
        reply = server.script.pop(0) if server.script else server.then
        with suppress(OSError):
            if reply == STALL:
                server.ended.wait(30)
            elif isinstance(reply, int | tuple):
                status, retry_after = reply if isinstance(reply, tuple) else (reply, None)
                self._begin(status, retry_after)
                self.wfile.write(json.dumps({"messages": ["The request failed."]}).encode())
            else:
                self._begin(200)
                while reply == TRICKLE and not server.ended.wait(0.05):
                    self.wfile.write(b" ")
                body = reply if isinstance(reply, bytes) else server.table(query)
                self.wfile.write(body[: len(body) // 2] if reply == CUT else body)

    def _begin(self, status, retry_after=None):
        self.send_response(status)
        if retry_after is not None:
            self.send_header("Retry-After", str(retry_after))
        self.end_headers()

    def log_message(self, *_):
        pass


class StandIn(ThreadingHTTPServer):
    """It gives the replies in `script` in turn, and after them always `then`.

    A reply is None for the table, a status, a status with its Retry-After, a body, STALL, TRICKLE
    or CUT.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/api/temporal/hourly/point"
        self.queries, self.times, self.script, self.then = [], [], [], None
        self.filled, self.ended = lambda query: {}, threading.Event()
        self.monthly_wind_m_s = None

    def table(self, query):
        return table(query, self.filled, self.monthly_wind_m_s)

    @property
    def asked(self):
        """Each request's latitude, longitude and year."""
        return [
            (float(q["latitude"]), float(q["longitude"]), int(q["start"][:4])) for q in self.queries
        ]


@contextmanager
def serving():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.ended.set()
            server.shutdown()


@pytest.fixture
def power(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("sizing.records.power.GAP_SECONDS", 0)
    monkeypatch.setattr("sizing.records.power.RETRY_SECONDS", (0, 0, 0, 0))
    with serving() as server:
        settings.POWER_URL = server.url
        server.ask_for = lambda years: monkeypatch.setattr("sizing.records.power.YEARS", years)
        server.ask_for(years=1)
        yield server
