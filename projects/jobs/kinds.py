"""What an app supplies to have work done in the background."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from common.engine.messages import Message
from projects.models import Job

Progress = Callable[[float], None]
"""Takes the share of the chunk that is done. It raises `Stopped` once the job has ended."""


class Stopped(Exception):
    """The job was cancelled, or has failed, while this chunk ran."""


class Later(Exception):
    """The chunk has to wait. Its worker goes on to other jobs, and it runs again afterwards."""

    def __init__(self, seconds: float, notes: dict[str, Any], why: Message | None = None) -> None:
        """`JobKind.notes_for` gives the notes back. The job's progress bar shows `why`."""
        super().__init__(seconds)
        self.seconds, self.notes, self.why = seconds, notes, why


@dataclass(frozen=True)
class JobOutcome:
    result: Any = None
    """Anything that JSON can hold."""
    arrays: bytes | None = None


class JobKind:
    name: ClassVar[str]
    ASKED_FOR: ClassVar[bool] = True
    """False where a save or a page starts it, so that it isn't among a person's unfinished jobs."""
    IN_ORDER: ClassVar[bool] = False
    """Whether each chunk waits for the one before it."""
    by_name: ClassVar[dict[str, "JobKind"]] = {}

    def __init_subclass__(cls) -> None:
        JobKind.by_name[cls.name] = cls()

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        """Work out one chunk. It may run twice, so it must change nothing that can't be repeated.

        An InputError fails the job with its message.
        """
        raise NotImplementedError

    def notes_for(self, job: Job, index: int) -> dict[str, Any]:
        """What the chunk left with `Later`, or else the "notes" in the last chunk's result."""
        chunks = job.chunks.filter(index__in=(index - 1, index), result__has_key="notes")
        return dict(chunks.values_list("result__notes", flat=True).last() or {})

    def finish(self, job: Job) -> Any:
        """Give the job's result. Runs once, in the transaction that stores the last chunk."""
        raise NotImplementedError

    def clean_up(self, job: Job) -> None:
        """Remove what the job no longer needs, however it ended."""
