"""Price books. A version is a draft until it is published, and then never changes."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Self
from uuid import UUID

from django.db import models, transaction
from django.db.models import F, Max, Q, QuerySet
from django.dispatch import receiver
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.messages import Message
from common.model_fields import money_field, number_field
from common.storage.prepared import first, prepared
from economics.engine.conversion import MoneyOf
from economics.engine.description import Component
from economics.models.annuities import AnnuityTable
from economics.models.published import (
    DraftOnly,
    DraftsOnly,
    Published,
    PublishedQuerySet,
    WithoutDeleted,
    managed_by,
    open_to,
)
from economics.models.upkeep import Upkeep
from economics.prices.items import (
    BOOK_ITEMS,
    CROP,
    EXCHANGE_RATE,
    INSTALLED,
    MODEL_SIZES,
    PRICE_INDEX,
    TERMS,
    item_labels,
    price_quantity,
)
from projects.models import Organisation, Project, User
from projects.models.base import Coded, Immutable, SoftDeleted, Versioned
from projects.models.inputs import InputRow
from projects.models.scope import Action, Caller, Scoped
from projects.signals import us_sizes_asked

Key = tuple[str, ...]
_PLACES = {item: place for place, item in enumerate(BOOK_ITEMS)}
_VERSIONS = "economics.change_pricebookversion"


class BookQuerySet(Scoped["PriceBook"]):
    """Price books, filtered by who may read or manage them."""

    def allowed(self, user: Caller, action: Action) -> Q:
        if action is Action.VIEW:
            return open_to(user, "organisation")
        return managed_by(user, "organisation", _VERSIONS)


BookManager = WithoutDeleted.from_queryset(BookQuerySet)


class PriceBook(Coded, Versioned, SoftDeleted):
    """A named price list of the installation or of one organisation, kept in versions."""

    organisation = models.ForeignKey(
        Organisation, models.CASCADE, null=True, editable=False, related_name="price_books"
    )
    """None for the installation's books, which every project may use."""
    slug = models.SlugField(blank=True, editable=False)
    """Names a book that ships with Windwell."""
    name = models.CharField(_("Name"), max_length=150)
    description = models.TextField(_("Description"), blank=True, max_length=2000)
    is_default = models.BooleanField(_("New projects start with this book"), default=False)

    objects = BookManager()

    class Meta:
        ordering = ["-is_default", "name"]
        verbose_name = _("price book")
        verbose_name_plural = _("price books")

    def __str__(self) -> str:
        return gettext(self.name) if self.slug else self.name

    @property
    def about(self) -> str:
        return gettext(self.description) if self.slug and self.description else self.description

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.is_default:
            PriceBook.objects.filter(organisation=self.organisation).update(is_default=False)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("price-book", args=[self.code])

    def lock(self) -> None:
        """Keep others from starting or restoring a draft until the transaction ends."""
        list(PriceBook._base_manager.filter(pk=self.pk).select_for_update(no_key=True))

    def next_number(self) -> int:
        return int(self.versions.aggregate(last=Max("number"))["last"] or 0) + 1


class VersionQuerySet(PublishedQuerySet):
    """Price book versions, filtered by who may read or manage them."""

    ORGANISATION, PERMISSION = "book__organisation", _VERSIONS

    def open_in(self, organisation_id: int | None) -> Self:
        """Return the published versions, with the default book's newest first."""
        own_first = F("book__organisation").asc(nulls_last=True)
        versions = super().open_in(organisation_id).select_related("book")
        return versions.order_by("-book__is_default", own_first, "book__name", "book", "-number")


VersionManager = WithoutDeleted.from_queryset(VersionQuerySet)


class PriceBookVersion(Coded, Published):
    """One version of a price book, in one currency and price year."""

    book = models.ForeignKey(
        PriceBook, models.CASCADE, related_name="versions", verbose_name=_("Price book")
    )
    number = models.PositiveIntegerField(_("Version"), editable=False)
    currency = models.CharField(
        _("Currency"),
        max_length=3,
        help_text=_("The costs of new sites are in this currency, at the prices of this year."),
    )
    price_year = models.PositiveSmallIntegerField(_("Price year"))

    objects = VersionManager()

    class Meta:
        ordering = ["-book__is_default", "book__name", "-number"]
        constraints = [
            models.UniqueConstraint(
                fields=["book", "number"], condition=Q(deleted_at=None), name="one_version_each"
            )
        ]
        verbose_name = _("version of a price book")
        verbose_name_plural = _("versions of price books")

    def __str__(self) -> str:
        names = {"book": self.book, "number": self.number}
        return gettext("%(book)s, version %(number)s") % names

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.number is None:
            self.number = self.book.next_number()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("price-version", args=[self.code])

    @property
    def reference(self) -> str:
        """Return the version's name for storage, which is the same in every language."""
        return f"{self.book.name}, version {self.number}"

    @property
    def money(self) -> MoneyOf:
        return MoneyOf(self.currency, self.price_year)

    def prices_to_read(self) -> Sequence["Price"]:
        """Return its rows. A published version never changes, so all callers share those."""
        if self.published_at is None:
            return list(self.prices.all())
        return _published_prices(self.code, self.published_at)

    def is_in(self, currency: str, price_year: int | None) -> bool:
        return self.money == (currency, price_year)

    @transaction.atomic
    def copy_as_draft(self, book: PriceBook | None = None) -> "PriceBookVersion":
        """Copy this version as the next draft of its own book, or of another."""
        versions = (book or self.book).versions
        draft = versions.create(currency=self.currency, price_year=self.price_year)
        Price.objects.bulk_create(
            Price(book_version=draft, **price.stated()) for price in self.prices.all()
        )
        return draft


class PriceRow(Coded, InputRow, Upkeep):
    """Base for one row of a price book, or a project's own price that replaces it."""

    PART = Component
    STATED = (
        *("item", "name", "rate", "currency", "per_currency", "priced_on", "fixed", "size"),
        *("terms", "life_years", "life_hours", "maintenance_per_year", "maintenance_percent"),
        *("maintenance_per_1000_hours", "estimated", "source"),
    )

    item = models.CharField(_("Item"), max_length=30, choices=item_labels)
    name = models.CharField(_("Model or crop"), max_length=100, blank=True, default="")
    rate = money_field(_("Price"), required=True)
    currency = models.CharField(_("Currency"), max_length=3, default="USD")
    per_currency = models.CharField(
        _("For one unit of"),
        max_length=3,
        blank=True,
        default="",
        help_text=_(
            "The other currency of an exchange rate. For example, enter USD if the rate is 129 "
            "KES for one USD."
        ),
    )
    priced_on = models.DateField(
        _("Date"),
        default=timezone.localdate,
        help_text=_("The year of this date is used as the price year."),
    )
    fixed = money_field(
        _("Fixed part"), _("An additional amount that does not depend on the size.")
    )
    size = number_field(_("Size of the model"), _("The rotor diameter, the power or the volume."))
    terms = models.CharField(
        _("Terms"),
        max_length=10,
        choices=TERMS,
        default=INSTALLED,
        help_text=_(
            "The price book's freight, duty and installation are added to an ex-factory price."
        ),
    )
    source = models.CharField(_("Source"), max_length=500)
    estimated = models.BooleanField(_("An estimate"), default=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        year = {"currency": self.currency, "other": self.per_currency, "year": self.priced_on.year}
        if self.item == EXCHANGE_RATE:
            return gettext("%(currency)s for one %(other)s, %(year)s") % year
        if self.item == PRICE_INDEX:
            return gettext("Price index of %(currency)s, %(year)s") % year
        if self.item == CROP:
            return self.name
        label = str(BOOK_ITEMS[self.item].label)
        return f"{label}: {self.name}" if self.name else label

    def quantity_of(self, field: str) -> str:
        """Return a field's quantity name, which for a price or size depends on the row."""
        if field == "rate":
            return price_quantity(self.item, self.name)
        return MODEL_SIZES.get(self.item, "") if field == "size" else field

    @property
    def money(self) -> MoneyOf:
        return MoneyOf(self.currency, self.priced_on.year)

    @property
    def key(self) -> Key:
        """Return the key of what the row prices. A book has one row for each key."""
        if self.item in (EXCHANGE_RATE, PRICE_INDEX):
            currencies = sorted(filter(None, (self.currency, self.per_currency)))
            return (self.item, *currencies, str(self.priced_on.year))
        return (self.item, self.name.casefold())

    @property
    def place(self) -> tuple[int, Key]:
        return _PLACES[self.item], self.key

    def stated(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.STATED}


class PriceQuerySet(DraftsOnly):
    """Price book rows, filtered by who may read or manage their version."""

    PUBLISHED_AT = "book_version__published_at"

    def allowed(self, user: Caller, action: Action) -> Q:
        return Q(book_version__in=PriceBookVersion.objects.permitted(user, action))


PriceManager = WithoutDeleted.from_queryset(PriceQuerySet)


class Price(DraftOnly, PriceRow, SoftDeleted):
    """One row of a price book version."""

    book_version = models.ForeignKey(
        PriceBookVersion, models.CASCADE, related_name="prices", verbose_name=_("Version")
    )

    objects = PriceManager()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("price")
        verbose_name_plural = _("prices")
        constraints = [
            models.UniqueConstraint(
                fields=["book_version", "item", "name", "currency", "per_currency", "priced_on"],
                condition=Q(deleted_at=None),
                name="one_price_each",
            )
        ]

    def refuse_if_published(self) -> None:
        self.book_version.refuse_if_published()


class OverrideQuerySet(Scoped["PriceOverride"]):
    """Projects' own prices, filtered by who may use the project."""

    PROJECT = "project"
    SOFT_DELETED = ("deleted_at",)


class PriceOverride(PriceRow, SoftDeleted):
    """A project's own price, which applies to all its sites with any price book."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="price_overrides")

    objects = OverrideQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]


class PriceChange(Coded, Immutable):
    """A history entry: who changed a book or a project's prices, when, and how."""

    book = models.ForeignKey(PriceBook, models.CASCADE, null=True, related_name="changes")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="price_changes")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    message = models.JSONField(default=dict)
    differences = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(Message(**self.message))


class ProjectPrices(Versioned):
    """The price book version, and any annuity table, that a project uses (its pin)."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="prices")
    book_version = models.ForeignKey(PriceBookVersion, models.PROTECT, related_name="pins")
    annuity_table = models.ForeignKey(
        AnnuityTable, models.PROTECT, null=True, blank=True, related_name="pins"
    )
    revision = models.PositiveIntegerField(default=0, editable=False)
    """Rises with each move and each change of an override. Scenarios catch up with it."""

    def __str__(self) -> str:
        return f"{self.project}: {self.book_version}"

    @classmethod
    def of(cls, project: Project) -> "ProjectPrices":
        """Return the project's pin, which starts at the default book's newest version."""
        pin: ProjectPrices | None = first(_pin_of(project.pk))
        if pin is None:
            default = {"book_version": PriceBookVersion.objects.usable_by(project).first()}
            pin = cls.objects.get_or_create(project=project, defaults=default)[0]
        return pin

    @classmethod
    def locked(cls, project: Project) -> "ProjectPrices":
        """Return the project's pin, locked until the transaction ends."""
        list(cls.objects.select_for_update().filter(project=project).values("pk"))
        return cls.of(project)

    def overrides(self) -> list[PriceOverride]:
        return _overrides_of(self.project_id)


@prepared
def _pin_of(project_id: int) -> QuerySet[ProjectPrices]:
    pins = ProjectPrices.objects.select_related("book_version__book", "annuity_table")
    return pins.filter(project=project_id)


@prepared
def _overrides_of(project_id: int) -> QuerySet[PriceOverride]:
    return PriceOverride.objects.alive().filter(project=project_id)


@lru_cache(maxsize=16)
def _published_prices(code: UUID, published_at: Any) -> tuple[Price, ...]:
    return tuple(Price.objects.filter(book_version__code=code))


@receiver(us_sizes_asked)
def has_us_book(project: Project, **_: Any) -> bool:
    """Return whether the project uses the US ranch prices, or would start with them."""
    pinned = PriceBookVersion.objects.filter(pins__project=project).select_related("book").first()
    version = pinned or PriceBookVersion.objects.usable_by(project).first()
    return version is not None and version.book.slug == "us-ranch"
