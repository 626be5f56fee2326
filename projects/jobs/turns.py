"""Timed locks that all workers share, such as the right to send a service the next request.

Each lock, called a turn, expires by itself, so a killed worker can't keep it.
"""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from projects.models.rates import Tally


@transaction.atomic
def take(name: str, seconds: float) -> float:
    """Take the turn for `seconds` and return 0, or return the seconds until it is free."""
    turn, _ = Tally.objects.select_for_update().get_or_create(
        key=name, defaults={"ends_at": timezone.now()}
    )
    now = timezone.now()
    if turn.ends_at > now:
        return (turn.ends_at - now).total_seconds()
    turn.ends_at = now + timedelta(seconds=seconds)
    turn.save()
    return 0


def hold(name: str, seconds: float) -> None:
    """Block the turn for everybody for at least `seconds`."""
    until = timezone.now() + timedelta(seconds=seconds)
    Tally.objects.bulk_create([Tally(key=name, ends_at=until)], ignore_conflicts=True)
    Tally.objects.filter(key=name, ends_at__lt=until).update(ends_at=until)


def give_back(name: str) -> None:
    Tally.objects.filter(key=name).delete()
