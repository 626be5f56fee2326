"""Restoring a logbook's entries, which are withdrawn on the page that corrects them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.messages import Message
from monitoring.logbooks import logbook
from monitoring.models import Happening, InstalledPump, Reading
from projects.deleting.kinds import Deletable, DependentKind, register
from projects.models import User


class Entries(Deletable):
    """The rules for restoring withdrawn logbook entries."""

    @contextmanager
    def changing(self, row: Any, user: User | None) -> Iterator[None]:
        logbook.lock(row.pump)
        yield

    def bring_back(self, row: Any, user: User) -> Message | None:
        logbook.reinstate(row, gettext("Restored"), user)
        return None

    def url(self, row: Any) -> str:
        return str(row.pump.get_absolute_url())


register(
    DependentKind(InstalledPump, _("Installed pumps, with their logbooks")),
    Entries(Reading, _("Meter readings")),
    Entries(Happening, _("Logged events")),
)
