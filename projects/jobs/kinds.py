"""`JobKind`, which an app subclasses to run work in the background."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from common.engine.messages import Message
from projects.models import Job

Progress = Callable[[float], None]
"""Takes the share of the chunk that is done. It raises `JobStopped` once the job has ended."""


class JobStopped(Exception):
    """Raised in a chunk whose job has been cancelled or has failed."""


class RetryLater(Exception):
    """Raised by a chunk that has to wait, so that it runs again later.

    Its worker goes on to other jobs.
    """

    def __init__(self, seconds: float, notes: dict[str, Any], why: Message | None = None) -> None:
        """Wait for `seconds`, and show `why` in the job's progress bar.

        `JobKind.notes_for` returns the notes on the next run.
        """
        super().__init__(seconds)
        self.seconds, self.notes, self.why = seconds, notes, why


@dataclass(frozen=True)
class JobOutcome:
    """The result of one chunk: JSON, and optional arrays."""

    result: Any = None
    """Anything that JSON can hold."""
    arrays: bytes | None = None


class JobKind:
    """The base class for one kind of background job, which runs in chunks."""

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
        """Return the notes left with `RetryLater`, or else those in the last chunk's result."""
        chunks = job.chunks.filter(index__in=(index - 1, index), result__has_key="notes")
        return dict(chunks.values_list("result__notes", flat=True).last() or {})

    def finish(self, job: Job) -> Any:
        """Give the job's result. Runs once, in the transaction that stores the last chunk."""
        raise NotImplementedError

    def clean_up(self, job: Job) -> None:
        """Remove what the job no longer needs, however it ended."""
