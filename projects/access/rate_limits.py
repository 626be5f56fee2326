"""Counting requests against their rate limits, in the database that all processes share.

A period starts with its first request. django-ninja's throttles and django-ratelimit count in the
cache, where only Redis or Memcached keep simultaneous requests from being counted as one.
"""

import math
from datetime import datetime, timedelta

from allauth.account.adapter import get_adapter
from allauth.core.internal.ratelimit import truncate_ip
from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from common.engine import limits
from common.engine.limits import Rate
from common.engine.messages import Message, gettext_noop
from common.storage.prepared import first, prepared
from common.storage.write_lock import unless_locked
from common.web.tokens import digest
from projects.jobs.kinds import JobKind
from projects.models import Job, User
from projects.models.rates import Tally

_TEXTS = {
    "person": gettext_noop(
        "One person may make %(count)s requests of this kind in %(minutes)s min."
    ),
    "address": gettext_noop(
        "One network address may make %(count)s requests of this kind in %(minutes)s min."
    ),
    "link": gettext_noop("One link allows %(count)s downloads in %(minutes)s min."),
    "email": gettext_noop(
        "This request can be made %(count)s times in %(minutes)s min for one email address."
    ),
}
_FAILURES = gettext_noop(
    "Too many wrong passwords, links or keys came from your network address. The limit is "
    "%(count)s in %(minutes)s min."
)
_JOB_WAIT_SECONDS = 60


class RateLimitExceeded(Exception):
    """Raised when a caller has exceeded a rate limit."""

    def __init__(self, wait_seconds: int, reason: Message) -> None:
        super().__init__(reason)
        self.wait_seconds, self.reason = wait_seconds, reason


def stated(rate: Rate, text: str = "") -> Message:
    values = {"count": rate.count, "minutes": rate.minutes}
    return Message("too-many-requests", text or _TEXTS[rate.per], values)


def spend(rate: Rate, caller: object) -> None:
    """Count a request, or raise `RateLimitExceeded`. One that is refused isn't counted."""
    if ends_at := _count(rate, caller):
        raise RateLimitExceeded(_seconds_until(ends_at), stated(rate))


def note_failure(rate: Rate, request: HttpRequest) -> None:
    """Count a failed attempt.

    A full disk fails the request, or passwords could be guessed without being counted.
    """
    with unless_locked(or_disk_full=False):
        _add_one(rate, _key(rate, address(request)))


def note_wrong_secret(rate: Rate, request: HttpRequest, secret: str) -> None:
    """Count a wrong secret, but only once.

    A script with a revoked key then can't lock out its whole office.
    """
    if not _count(Rate(rate.name, 1, rate.minutes, rate.per), f"{address(request)} {secret}"):
        _count(rate, address(request))


def refuse_after_failures(rate: Rate, request: HttpRequest) -> None:
    """Refuse a caller who has had too many failures, without writing anything.

    Correct secrets are refused too, or the guessing could go on.
    """
    if ends_at := _full_until(rate, _key(rate, address(request))):
        raise RateLimitExceeded(_seconds_until(ends_at), stated(rate, _FAILURES))


def refuse_more_jobs(user: User) -> None:
    asked = [name for name, kind in JobKind.by_name.items() if kind.ASKED_FOR]
    unfinished = Job.objects.active().filter(created_by=user, kind__in=asked)
    if unfinished.count() >= limits.UNFINISHED_JOBS:
        text = gettext_noop(
            "One person can have at most %(count)s unfinished studies, searches and imports. Wait "
            "for one to finish, or cancel one."
        )
        reason = Message("too-many-jobs", text, {"count": limits.UNFINISHED_JOBS})
        raise RateLimitExceeded(_JOB_WAIT_SECONDS, reason)


def address(request: HttpRequest) -> str:
    """Return the caller's address as allauth sees it, with an IPv6 network as one caller."""
    return str(truncate_ip(get_adapter().get_client_ip(request)))


def _key(rate: Rate, caller: object) -> str:
    return digest(f"{rate.name} {caller}")


def _count(rate: Rate, caller: object) -> datetime | None:
    """Count one request. Return None if it is allowed, or else the time when it will be."""
    key = _key(rate, caller)
    with unless_locked():
        return _add_one(rate, key)
    return _full_until(rate, key)


def _add_one(rate: Rate, key: str) -> datetime | None:
    while True:
        now = timezone.now()
        with_room = Tally.objects.filter(key=key, ends_at__gt=now, count__lt=rate.count)
        if with_room.update(count=F("count") + 1):
            return None
        if ends_at := _full_until(rate, key):
            return ends_at
        Tally.objects.filter(ends_at__lte=now).delete()
        period = Tally(key=key, ends_at=now + timedelta(minutes=rate.minutes))
        Tally.objects.bulk_create([period], ignore_conflicts=True)


def _full_until(rate: Rate, key: str) -> datetime | None:
    ends_at: datetime | None = first(_full_period(key, timezone.now(), rate.count))
    return ends_at


@prepared
def _full_period(key: str, now: datetime, count: int) -> QuerySet[Tally, datetime]:
    full = Tally.objects.filter(key=key, ends_at__gt=now, count__gte=count)
    return full.values_list("ends_at", flat=True)


def _seconds_until(moment: datetime) -> int:
    return max(1, math.ceil((moment - timezone.now()).total_seconds()))
