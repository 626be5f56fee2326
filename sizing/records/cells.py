"""The records of a weather model's cells. An organisation gets each cell only once."""

import time
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from django.db import transaction

from common.engine.messages import InputError, Message, Problem, gettext_noop
from projects.jobs.kinds import RetryLater
from projects.models import Job, Organisation
from sizing.engine.record import WindData
from sizing.models import SiteWind
from sizing.models.records import WindRecord
from sizing.records.stored import RecordDraft

TURN_SECONDS = 10
"""After so long on cells, a job lets the other jobs have their turn."""
_MOST_REMEMBERED = 200
"""Of the cells that failed. Sites come in the order of their cells, so few are needed again."""
OPEN_TERRAIN_M = SiteWind.STARTING_VALUES["measured_roughness_m"]


class EmptyCell(InputError):
    """Raised when the source has answered, but has no wind for some month."""


def error_of(stored: list[dict[str, Any]]) -> InputError:
    return InputError(*(Problem(Message(**message)) for message in stored))


def stored_error(error: InputError) -> list[dict[str, Any]]:
    return [asdict(problem.message) for problem in error.problems]


class CellRecords:
    """Gets the records of a model's cells, during one run of a job's chunk.

    `notes` go with the job from each run to the next.
    """

    def __init__(self, job: Job, notes: dict[str, Any], turn_seconds: float | None = None) -> None:
        self.job, self.notes = job, notes
        self._turn_seconds = turn_seconds or TURN_SECONDS
        self._refused: dict[str, Any] = notes.setdefault("refused", {})
        self._found: dict[str, WindRecord] = {}
        self._turn_ends: float | None = None

    def record(self, key: str, name: str, read: Callable[[], WindData]) -> WindRecord:
        """Return a cell's record, or raise its InputError, or `RetryLater` if the job must wait."""
        if key in self._refused:
            raise error_of(self._refused[key])
        if key not in self._found:
            try:
                self._found[key] = self.stored(key) or self._store(key, name, read)
            except InputError as error:
                self._refused[key] = stored_error(error)
                if len(self._refused) > _MOST_REMEMBERED:
                    self._refused.clear()
                raise
        return self._found[key]

    def stored(self, key: str) -> WindRecord | None:
        own = WindRecord.objects.alive().filter(organisation=self.job.organisation_id)
        return own.filter(cell=key).first()

    def begin_step(self) -> None:
        """Begin a step of slow work, whose outcome is stored at once."""
        if self._turn_ends is not None and time.monotonic() > self._turn_ends:
            raise RetryLater(0, self.notes)

    def end_step(self) -> None:
        """End a step. Each turn has at least one, so the job always makes progress."""
        self._turn_ends = self._turn_ends or time.monotonic() + self._turn_seconds

    def _store(self, key: str, name: str, read: Callable[[], WindData]) -> WindRecord:
        self.begin_step()
        data = read()
        draft = RecordDraft.of(replace(data, roughness_m=data.roughness_m or OPEN_TERRAIN_M))
        tables = draft.fields["wind_tables"]
        means = zip(*(table["monthly_mean_m_s"] for table in tables), strict=True)
        if lacking := [month for month, found in enumerate(means, 1) if None in found]:
            text = gettext_noop("“%(name)s” has too little wind data for %(months)s.")
            raise EmptyCell(Problem(Message("empty-cell", text, {"name": name, "months": lacking})))
        job = self.job
        with transaction.atomic():
            # Another job may have stored the cell while this one read it.
            Organisation.objects.select_for_update(no_key=True).get(pk=job.organisation_id)
            record = self.stored(key) or draft.save(
                job.organisation_id, name, cell=key, created_by=job.created_by, project=job.project
            )
        self.end_step()
        return record
