"""Deleting and restoring what isn't published: books, drafts, their rows and annuity tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext

from common.engine import limits
from common.engine.messages import Message, gettext_noop, refusal
from economics.models import Price, PriceBook, PriceBookVersion
from economics.models.annuities import AnnuityTable
from economics.models.published import AlreadyPublished
from economics.prices.books import drafts
from economics.prices.history import record
from projects.deleting.kinds import Deletable
from projects.models import Project, User
from projects.models.scope import Action


class Unpublished(Deletable):
    """Base for deleting unpublished rows, which only their administrators can see.

    The default managers of these models leave deleted rows out.
    """

    WAY_BACK = gettext_noop("You can restore it from the list of price books.")

    def permitted(self, user: User, action: Action | None = None) -> Any:
        kept = self.model.objects.all().allowed(user, Action.MANAGE)
        return self.model._base_manager.filter(kept)

    def deleted_in(self, project: Project, user: User) -> Any:
        return self.model.objects.none()

    @contextmanager
    def changing(self, row: Any, user: User | None) -> Iterator[None]:
        try:
            with self.holding(row, user):
                yield
        except AlreadyPublished:
            text = gettext_noop(
                "This has been published, so it cannot be changed. Edit a copy instead."
            )
            raise refusal("published", text) from None

    @contextmanager
    def holding(self, row: Any, user: User | None) -> Iterator[None]:
        """Lock the row, so that nobody publishes it in the meantime."""
        row.lock_draft()
        yield

    def bring_back(self, row: Any, user: User) -> Message | None:
        self.model._base_manager.filter(pk=row.pk).update(deleted_at=None)
        row.deleted_at = None
        return None

    def url(self, row: Any) -> str:
        return reverse("price-books") if row.deleted_at else super().url(row)


class Books(Unpublished):
    """Deletes and restores a price book together with its draft."""

    @contextmanager
    def holding(self, row: PriceBook, user: User | None) -> Iterator[None]:
        row.lock()
        for version in row.versions.all():
            version.lock_draft()
        yield

    def remarks(self, row: PriceBook) -> list[str]:
        return [
            gettext("This price book has no published version. Its history is deleted with it.")
        ]

    def hide(self, row: PriceBook, user: User | None) -> None:
        row.soft_delete()
        row.versions.update(deleted_at=row.deleted_at)
        record(row, user, gettext_noop("Deleted the price book."))

    def bring_back(self, row: PriceBook, user: User) -> Message | None:
        others = PriceBook.objects.filter(organisation=row.organisation)
        if others.filter(name__iexact=row.name).exists():
            text = gettext_noop(
                "Another price book is now called “%(book)s”. Rename that one first."
            )
            raise refusal("same-name", text, book=row.name)
        if others.filter(is_default=True).exists():
            PriceBook._base_manager.filter(pk=row.pk).update(is_default=False)
        gone_with_it = PriceBookVersion._base_manager.filter(book=row, deleted_at=row.deleted_at)
        gone_with_it.update(deleted_at=None)
        record(row, user, gettext_noop("Restored the price book."))
        return super().bring_back(row, user)


class Drafts(Unpublished):
    """Deletes and restores the draft version of a price book."""

    def permitted(self, user: User, action: Action | None = None) -> Any:
        return super().permitted(user).filter(book__deleted_at=None)

    @contextmanager
    def holding(self, row: PriceBookVersion, user: User | None) -> Iterator[None]:
        row.book.lock()
        row.lock_draft()
        yield

    def remarks(self, row: PriceBookVersion) -> list[str]:
        return [gettext("The published versions of the price book do not change.")]

    def hide(self, row: PriceBookVersion, user: User | None) -> None:
        text = gettext_noop("Discarded the draft of version %(number)s.")
        record(row.book, user, text, drafts.news_in(row), number=row.number)
        row.soft_delete()

    def bring_back(self, row: PriceBookVersion, user: User) -> Message | None:
        if row.book.versions.filter(published_at=None).exists():
            text = gettext_noop(
                "This price book already has a draft. Publish or discard that draft first."
            )
            raise refusal("another-draft", text)
        former, number = row.number, row.book.next_number()
        PriceBookVersion._base_manager.filter(pk=row.pk).update(deleted_at=None, number=number)
        row.refresh_from_db()
        record(
            row.book, user, gettext_noop("Restored the draft of version %(number)s."), number=number
        )
        text = gettext_noop(
            "Another version was published in the meantime, and this draft does not include its "
            "changes. Check the differences before you publish."
        )
        return None if number == former else Message("draft-overtaken", text)


class DraftRows(Unpublished):
    """Deletes and restores a row of a draft."""

    WAY_BACK = gettext_noop(
        "You can restore it from the draft’s page until the draft is published."
    )

    @contextmanager
    def holding(self, row: Price, user: User | None) -> Iterator[None]:
        with drafts.editing(row.book_version, user):
            yield

    def bring_back(self, row: Price, user: User) -> Message | None:
        others = list(row.book_version.prices.all())
        if any(other.key == row.key for other in others):
            text = gettext_noop(
                "The draft now has another row for this item. Delete that row first."
            )
            raise refusal("same-row", text)
        if len(others) >= limits.PRICE_ROWS:
            text = gettext_noop("There may be at most %(most)s rows.")
            raise refusal("too-many-rows", text, most=limits.PRICE_ROWS)
        return super().bring_back(row, user)

    def url(self, row: Price) -> str:
        return row.book_version.get_absolute_url()


class DraftTables(Unpublished):
    """Deletes and restores an unpublished annuity table."""

    def remarks(self, row: AnnuityTable) -> list[str]:
        text = gettext("Official factors that are deleted with the table: %(count)s.")
        return [text % {"count": len(row.factors)}] if row.factors else []
