"""Asking NASA POWER's hourly point API for one year of one cell."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from common.engine import limits
from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal

YEARS = 10
PARAMETERS = "WS10M,WD10M,WS50M,WD50M,T2M,ALLSKY_SFC_SW_DWN"
CELL_DEG = (0.5, 0.625)
"""The height and width of MERRA-2's cells, whose centres lie on the multiples of these."""
GAP_SECONDS = 2.0
"""From one request's start to the next. POWER has refused more than 30 in a minute."""
MOST_AT_ONCE = 5
"""As POWER's tutorial asks."""
RETRY_SECONDS: Sequence[float] = (5, 20, 60, 180)
"""The waits after each failure in a row. Model-estimated, as POWER states none."""
LONGEST_WAIT_SECONDS = 900
_CONNECT_SECONDS = 10
_PUBLISHED_AFTER = timedelta(days=150)
"""Hourly sunshine appears some months late."""
_HEADINGS = b"YEAR,MO,DY,HR,"
_LEAST_ROWS = 365 * 24
_UNPROCESSABLE, _TOO_MANY = 422, 429

BUSY = Message("power-busy", gettext_noop("NASA POWER has had too many requests."))
_OFFLINE = Message(
    "power-offline", gettext_noop("NASA POWER can't be reached: this server may be offline.")
)
_CUT_SHORT = Message(
    "power-cut-short", gettext_noop("The response from NASA POWER was incomplete.")
)


class PowerCell(NamedTuple):
    """A cell of NASA POWER's grid, identified by its centre."""

    latitude_deg: float
    longitude_deg: float

    @classmethod
    def of(cls, latitude_deg: float, longitude_deg: float) -> "PowerCell":
        height, width = CELL_DEG
        row, column = (
            math.floor(latitude_deg / height + 0.5),
            math.floor(longitude_deg / width + 0.5),
        )
        return cls(row * height, (column * width + 180) % 360 - 180)


class Unavailable(InputError):
    """Raised for a temporary failure, after which the request is worth sending again."""

    def __init__(self, why: Message, retry_after_seconds: float = 0) -> None:
        super().__init__(Problem(why))
        self.why, self.retry_after_seconds = why, retry_after_seconds


class CellRefused(InputError):
    """Raised when NASA POWER refuses this cell, though it may answer for others."""


def last_whole_years(today: date) -> range:
    end = (today - _PUBLISHED_AFTER).year
    return range(end - YEARS, end)


@dataclass(frozen=True)
class PowerClient:
    """A client for NASA POWER, with limits on the time and size of a reply."""

    url: str
    limit_seconds: float
    limit_bytes: int

    def year_csv(self, cell: PowerCell, year: int, while_waiting: Callable[[], None]) -> bytes:
        """Fetch one year of one cell as CSV.

        A socket's timeout can't bound a slow trickle or a name look-up, so a thread fetches.
        """
        deadline, given_up = time.monotonic() + self.limit_seconds, threading.Event()
        reply: Future[bytes] = Future()

        def fetch() -> None:
            try:
                reply.set_result(self._get(_query(cell, year), given_up))
            except Exception as error:  # It is raised again in the caller's thread.
                reply.set_exception(error)

        threading.Thread(target=fetch, daemon=True).start()
        try:
            while not wait([reply], 0.1).done:
                while_waiting()
                if time.monotonic() > deadline:
                    raise self._too_slow()
        finally:
            given_up.set()
        if _rows(reply.result()).count(b"\n") + 1 < _LEAST_ROWS:
            raise Unavailable(_CUT_SHORT)
        return reply.result()

    def _get(self, query: dict[str, str], given_up: threading.Event) -> bytes:
        import requests

        timeout, body = (_CONNECT_SECONDS, self.limit_seconds), bytearray()
        try:
            with requests.get(self.url, query, timeout=timeout, stream=True) as response:
                _check_status(response.status_code, response.headers.get("Retry-After", "0"))
                for block in response.iter_content(1 << 16):
                    body += block
                    if given_up.is_set():
                        raise self._too_slow()
                    if len(body) > self.limit_bytes:
                        raise self._too_large()
        except requests.ReadTimeout:
            raise self._too_slow() from None
        except requests.exceptions.ChunkedEncodingError:
            raise Unavailable(_CUT_SHORT) from None
        except requests.RequestException:
            raise Unavailable(_OFFLINE) from None
        return bytes(body)

    def _too_large(self) -> InputError:
        text = gettext_noop("NASA POWER sent far more than was asked for: over %(limit)s MB.")
        return refusal("power-too-large", text, limit=self.limit_bytes // limits.MB)

    def _too_slow(self) -> Unavailable:
        text = gettext_noop("NASA POWER didn't finish within %(limit)s seconds.")
        return Unavailable(Message("power-too-slow", text, {"limit": round(self.limit_seconds)}))


def joined(replies: Sequence[bytes]) -> bytes:
    """Several years as one file, under the first one's header."""
    return b"\n".join([replies[0].rstrip(), *map(_rows, replies[1:])])


def _query(cell: PowerCell, year: int) -> dict[str, str]:
    return {
        "parameters": PARAMETERS,
        "community": "RE",
        "latitude": f"{cell.latitude_deg:.4f}",
        "longitude": f"{cell.longitude_deg:.4f}",
        "start": f"{year}0101",
        "end": f"{year}1231",
        "format": "CSV",
        "time-standard": "UTC",
    }


def _check_status(status: int, retry_after: str) -> None:
    if status == 200:
        return
    text = gettext_noop("NASA POWER answered with error %(status)s.")
    why = BUSY if status == _TOO_MANY else Message("power-error", text, {"status": str(status)})
    if status == _TOO_MANY or status >= 500:
        raise Unavailable(why, _seconds_in(retry_after))
    raise (CellRefused if status == _UNPROCESSABLE else InputError)(Problem(why))


def _seconds_in(retry_after: str) -> float:
    """Parse a Retry-After header, which holds seconds or a date."""
    from urllib3 import Retry
    from urllib3.exceptions import InvalidHeader

    try:
        return Retry().parse_retry_after(retry_after)
    except (InvalidHeader, ValueError, OverflowError):
        return 0


def _rows(answer: bytes) -> bytes:
    """What lies below the headings."""
    if rows := answer.partition(_HEADINGS)[2].partition(b"\n")[2].strip():
        return rows
    raise refusal(
        "power-not-a-table",
        gettext_noop(
            "The response was not a table from NASA POWER. The server's network may require a "
            "sign-in."
        ),
    )
