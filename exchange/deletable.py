"""Deleting and restoring bids and logos."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import Message, gettext_noop, refusal
from exchange.models.documents import Bid, Logo, Tender
from projects.deleting.kinds import Deletable, DependentKind, register
from projects.models import Project, User
from projects.models.scope import Action, organisation_ids


class Bids(Deletable):
    """The rules for deleting and restoring bids."""

    @contextmanager
    def changing(self, row: Bid, user: User | None) -> Iterator[None]:
        row.scenario.lock()
        yield

    def bring_back(self, row: Bid, user: User) -> Message | None:
        if row.scenario.bids.alive().count() >= limits.BIDS:
            text = gettext_noop("A site may have at most %(most)s bids.")
            raise refusal("too-many", text, most=limits.BIDS)
        return super().bring_back(row, user)

    def url(self, row: Bid) -> str:
        return reverse("documents", args=[row.scenario.code]) + "#tender"


class Logos(Deletable):
    """The rules for deleting and restoring an organisation's logos."""

    WAY_BACK = gettext_noop("You can restore it from the logo page.")

    def name(self, row: Logo) -> str:
        return gettext("Logo of %(name)s") % {"name": row.organisation.name}

    def permitted(self, user: User, action: Action | None = None) -> Any:
        return Logo.objects.filter(organisation__in=organisation_ids(user, action or Action.MANAGE))

    def deleted_in(self, project: Project, user: User) -> Any:
        return Logo.objects.none()

    def bring_back(self, row: Logo, user: User) -> Message | None:
        Logo.shown_by(row.organisation).update(deleted_at=timezone.now())
        return super().bring_back(row, user)

    def url(self, row: Logo) -> str:
        return reverse("logo", args=[row.organisation.code])


register(
    Bids(Bid, _("Bids")), DependentKind(Tender, _("Terms of a tender")), Logos(Logo, _("Logos"))
)
