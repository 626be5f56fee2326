"""Fetching a cell's years from NASA POWER: at its pace, and keeping each year as it arrives."""

import gzip
import io
import time
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from django.conf import settings

from common.engine import limits
from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from projects.jobs import turns
from projects.jobs.kinds import Progress, RetryLater
from projects.models import Installation
from sizing.engine.record import WindData
from sizing.models.records import FetchedYear, WindRecord
from sizing.readers import read_wind
from sizing.records import power
from sizing.records.cells import CellRecords, EmptyCell, error_of, stored_error

PACE = "nasa-power"
"""The turn that each request takes, and that a refusal for too many requests holds."""
_LANE_WAIT_SECONDS = 3
_LONGEST_HOLD_SECONDS = 3600

_CREDIT = Message(
    "power-fetched",
    gettext_noop(
        "From the POWER project of NASA's Langley Research Center. The values are a weather "
        "model's mean over about %(cell_km)s, so they do not include the effects of local hills, "
        "shores or trees."
    ),
    {"cell_km": 50},
)
_TRY_LATER = Problem(
    Message(
        "power-try-later",
        gettext_noop(
            "The data that has already arrived is kept. Start again later, or choose another "
            "source."
        ),
    )
)


def require_fetching() -> None:
    if not Installation.get().fetching_enabled:
        text = gettext_noop("An administrator has turned off fetching from NASA POWER.")
        raise refusal("fetching-off", text)


def key_of(cell: power.PowerCell) -> str:
    return f"power {cell.latitude_deg:g} {cell.longitude_deg:g}"


def lane_of(cell: power.PowerCell) -> str:
    """Return the name of the lock that a request for this cell holds until it is stored.

    A cell always has the same one, so two jobs never ask for the same year.
    """
    return f"{PACE} {zlib.crc32(key_of(cell).encode()) % power.MOST_AT_ONCE}"


class PowerCells(CellRecords):
    """Gets cells' records from NASA POWER, with pacing and retries."""

    def record_at(self, cell: power.PowerCell, progress: Progress) -> WindRecord:
        """Return a cell's record. After giving up on POWER, only stored cells are used."""
        name = f"NASA POWER {cell.latitude_deg:g}, {cell.longitude_deg:g}"
        if "gave_up" in self.notes and not self.stored(key_of(cell)):
            raise error_of(self.notes["gave_up"])
        return self.record(key_of(cell), name, partial(self._read, cell, name, progress))

    def _store(self, key: str, name: str, read: Callable[[], WindData]) -> WindRecord:
        kept = FetchedYear.objects.filter(organisation=self.job.organisation_id, cell=key)
        try:
            record = super()._store(key, name, read)
        except EmptyCell:
            kept.delete()  # POWER may send better ones another day.
            raise
        kept.delete()
        return record

    def _read(self, cell: power.PowerCell, name: str, progress: Progress) -> WindData:
        years = power.last_whole_years(self.job.created_at.date())
        kept = FetchedYear.objects.filter(
            organisation=self.job.organisation_id, cell=key_of(cell), year__in=years
        )
        while missing := sorted(set(years).difference(kept.values_list("year", flat=True))):
            self._fetch(cell, missing[0], partial(progress, 1 - len(missing) / len(years)))
        packed = kept.order_by("year").values_list("packed", flat=True)
        if len(replies := [gzip.decompress(reply) for reply in packed]) < len(years):
            raise RetryLater(0, self.notes)  # Another job has just made the record.
        try:
            data = read_wind(io.BytesIO(power.joined(replies)))
        except InputError as error:
            text = gettext_noop("“%(name)s” has no usable wind data.")
            why = Problem(Message("power-empty", text, {"name": name}))
            raise EmptyCell(why, *error.problems) from None
        return replace(data, notes=(*data.notes, _CREDIT))

    def _fetch(self, cell: power.PowerCell, year: int, while_waiting: Callable[[], None]) -> None:
        self.begin_step()
        try:
            require_fetching()
            self._ask_in_turn(cell, year, while_waiting)
        except power.CellRefused:
            raise
        except InputError as error:
            if isinstance(error, power.Unavailable):
                self._wait_to_retry(error)
            self.notes["gave_up"] = stored_error(InputError(*error.problems, _TRY_LATER))
            raise error_of(self.notes["gave_up"]) from None
        self.notes["failures"] = 0
        self.end_step()

    def _ask_in_turn(
        self, cell: power.PowerCell, year: int, while_waiting: Callable[[], None]
    ) -> None:
        self._keep_pace(while_waiting)
        if turns.take(lane_of(cell), limits.POWER_SECONDS + _LANE_WAIT_SECONDS):
            raise RetryLater(_LANE_WAIT_SECONDS, self.notes)
        row = {"organisation_id": self.job.organisation_id, "cell": key_of(cell), "year": year}
        service = power.PowerClient(
            settings.POWER_URL, limits.POWER_SECONDS, limits.POWER_ANSWER_BYTES
        )
        try:
            if FetchedYear.objects.filter(**row).exists() or self.stored(key_of(cell)):
                raise RetryLater(0, self.notes)  # Another job got it while this one waited.
            packed = gzip.compress(service.year_csv(cell, year, while_waiting), 3)
            FetchedYear.objects.bulk_create(
                [FetchedYear(**row, packed=packed)], ignore_conflicts=True
            )
        except power.Unavailable as error:
            if asked := error.retry_after_seconds or (error.why == power.BUSY and self._backoff()):
                turns.hold(PACE, min(asked, _LONGEST_HOLD_SECONDS))
            raise
        finally:
            turns.give_back(lane_of(cell))

    def _keep_pace(self, while_waiting: Callable[[], None]) -> None:
        """Wait for the next request: sleep for a short gap, or free the worker."""
        while seconds := turns.take(PACE, power.GAP_SECONDS):
            if seconds > power.LONGEST_WAIT_SECONDS:
                raise InputError(Problem(power.BUSY))
            if seconds > power.GAP_SECONDS:
                raise RetryLater(seconds, self.notes, power.BUSY)
            self.begin_step()
            while_waiting()
            time.sleep(seconds)

    def _backoff(self) -> float | None:
        """The wait after one more failure, or None when there have been too many."""
        return next(iter(power.RETRY_SECONDS[self.notes.get("failures", 0) :]), None)

    def _wait_to_retry(self, error: power.Unavailable) -> None:
        """Schedule a retry. This returns only when there is no use in trying again."""
        seconds = self._backoff()
        if seconds is not None and error.retry_after_seconds <= power.LONGEST_WAIT_SECONDS:
            self.notes["failures"] = self.notes.get("failures", 0) + 1
            raise RetryLater(max(seconds, error.retry_after_seconds), self.notes, error.why)
