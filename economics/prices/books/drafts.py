"""Starting, changing and publishing a price book's draft. Each step goes into its history."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils.text import get_text_list
from django.utils.translation import gettext as _

from common.engine.messages import gettext_noop
from economics.models import Price, PriceBook, PriceBookVersion
from economics.prices.books.differences import Difference, compare, fingerprint
from economics.prices.history import record
from economics.prices.items import ITEMS, PARTS, PARTS_OF, SCHEME_ITEMS
from economics.prices.price_list import PriceList
from projects.models import User
from projects.models.base import EditConflict
from sizing.engine.pump_choice import ENGINES


@transaction.atomic
def start_draft(book: PriceBook, source: PriceBookVersion, user: User) -> PriceBookVersion:
    """Return the book's draft, creating it as a copy of `source` if there is none."""
    book.lock()
    if draft := book.versions.filter(published_at=None).first():
        return draft
    draft = source.copy_as_draft(book)
    text = gettext_noop("Started version %(number)s as a copy of “%(source)s”.")
    record(book, user, text, number=draft.number, source=source.reference)
    return draft


@contextmanager
def editing(
    draft: PriceBookVersion, user: User | None, summary: str = "", **values: Any
) -> Iterator[None]:
    """Lock a draft while its rows are changed, and record the change in its history.

    Wrap every change to a draft's rows in this. Raises AlreadyPublished if the draft has been
    published.
    """
    with transaction.atomic():
        draft.lock_draft()
        before = list(draft.prices.all())
        yield
        after = list(draft.prices.all())
        if len({row.key for row in after}) < len(after):
            raise EditConflict
        if differences := compare(before, after):
            summary = summary or gettext_noop("Changed version %(number)s.")
            record(draft.book, user, summary, differences, number=draft.number, **values)


def note_money(draft: PriceBookVersion, user: User) -> None:
    text = gettext_noop("Set version %(number)s to %(currency)s at the prices of %(year)s.")
    record(draft.book, user, text, number=draft.number, **draft.money._asdict())


def note_details(book: PriceBook, user: User) -> None:
    record(book, user, gettext_noop("Changed the name, description or use of the price book."))


def state_of(draft: PriceBookVersion) -> str:
    return fingerprint(draft.prices.all(), draft.money)


def change_rows(
    draft: PriceBookVersion,
    differences: list[Difference],
    user: User | None,
    summary: str,
    **values: Any,
) -> None:
    """Set each row of the draft to the `after` side of its difference.

    A changed row keeps its address, and a form that is open on it gets a warning.
    """
    with editing(draft, user, summary, **values):
        ids = {row.key: row.pk for row in draft.prices.all()}
        draft.prices.filter(pk__in=[ids[d.row.key] for d in differences if not d.after]).delete()
        for change in differences:
            if change.before and change.after:
                row = draft.prices.filter(pk=ids[change.row.key])
                row.update(**dict(change.after), version=F("version") + 1)
        added = (d.after for d in differences if d.after and not d.before)
        Price.objects.bulk_create(Price(book_version=draft, **dict(row)) for row in added)


def previous_of(version: PriceBookVersion) -> PriceBookVersion | None:
    published = version.book.versions.exclude(published_at=None)
    return published.filter(number__lt=version.number).first()


def news_in(version: PriceBookVersion) -> list[Difference]:
    previous = previous_of(version)
    return compare(previous.prices.all() if previous else (), version.prices.all())


def gaps_in(version: PriceBookVersion) -> list[str]:
    """Describe the prices that a site in the version's own currency and year would lack."""
    prices, gaps = PriceList(version.prices.all()), []
    in_parts = {key for key, parts in PARTS_OF.items() if all(map(prices.find, parts))}
    optional = PARTS.keys() | SCHEME_ITEMS.keys() | in_parts - set(ENGINES)
    needed = (key for key in ITEMS if key not in optional)
    if unpriced := [str(ITEMS[key].label) for key in needed if not prices.find(key)]:
        gaps.append(_("This version has no price for: %(items)s.") % {"items": "; ".join(unpriced)})
    held: dict[tuple[str, ...], list[str]] = {}
    for offer in prices.withheld_from(version.money):
        held.setdefault(offer.missing, []).append(str(offer.row))
    for missing, rows in held.items():
        values = {"facts": get_text_list([*missing], _("and")), "items": "; ".join(rows)}
        gaps.append(_("These prices cannot be converted without %(facts)s: %(items)s.") % values)
    return gaps


@transaction.atomic
def publish(draft: PriceBookVersion, user: User, seen: str | None = None) -> None:
    draft.lock_draft()
    draft.refresh_from_db()
    if draft.deleted_at or (seen is not None and state_of(draft) != seen):
        raise EditConflict
    # They can't come back any more, and the history has their values.
    Price._base_manager.filter(book_version=draft).exclude(deleted_at=None).delete()
    draft.publish(user)
    record(draft.book, user, gettext_noop("Published version %(number)s."), number=draft.number)
