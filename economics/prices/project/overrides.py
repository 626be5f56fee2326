"""A project's own prices, which replace the price book's at all its sites."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from common.engine.messages import gettext_noop
from economics.models import ProjectPrices
from economics.prices.books.differences import compare
from economics.prices.history import record
from economics.prices.price_list import PriceList
from economics.prices.project.repricing import prices_changed
from projects.models import Project, User
from projects.models.base import EditConflict


def prices_of(pin: ProjectPrices) -> PriceList:
    return PriceList(pin.book_version.prices.all(), pin.overrides())


@contextmanager
def overriding(project: Project, user: User) -> Iterator[None]:
    """Record a change to a project's own prices, and then reprice its sites.

    Wrap every such change in this.
    """
    with transaction.atomic():
        pin = ProjectPrices.locked(project)
        before, own_before = prices_of(pin).in_order(), set(pin.overrides())
        yield
        own = pin.overrides()
        if len({row.key for row in own}) < len(own):
            raise EditConflict
        differences = compare(before, prices_of(pin).in_order())
        if differences or set(own) != own_before:
            record(project, user, gettext_noop("Changed the project's own prices."), differences)
            prices_changed(project, user)
