"""Annuity tables: rates across, lives down, and any factors that a lender prescribes."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from economics.engine.annuity import OfficialFactor
from economics.models.published import Published, PublishedQuerySet, WithoutDeleted
from projects.models import Organisation, User
from projects.models.base import Coded

LONGEST_NAME = 200


class TableQuerySet(PublishedQuerySet):
    """Annuity tables, filtered by who may read or manage them."""

    ORGANISATION, PERMISSION = "organisation", "economics.change_annuitytable"


TableManager = WithoutDeleted.from_queryset(TableQuerySet)


class AnnuityTable(Coded, Published):
    """A table of annuity factors, with any official factors that a lender prescribes."""

    organisation = models.ForeignKey(
        Organisation, models.CASCADE, null=True, editable=False, related_name="annuity_tables"
    )
    """None for the installation's tables, which every project may use."""
    slug = models.SlugField(blank=True, editable=False)
    """Names a table that ships with Windwell."""
    name = models.CharField(_("Name"), max_length=LONGEST_NAME)
    source = models.CharField(
        _("Source"),
        max_length=500,
        blank=True,
        help_text=_(
            "If there are official factors, name the lender and the document that they come from."
        ),
    )
    rates_percent = models.JSONField(_("Real interest rates"), default=list)
    lives_years = models.JSONField(_("Service lives"), default=list)
    factors = models.JSONField(_("Official factors"), default=list, blank=True)
    """Each is a table of `interest_percent`, `life_years` and `factor`."""
    changed_at = models.DateTimeField(_("Changed"), default=timezone.now, editable=False)
    changed_by = models.ForeignKey(
        User,
        models.SET_NULL,
        null=True,
        editable=False,
        related_name="+",
        verbose_name=_("Changed by"),
    )

    objects = TableManager()

    class Meta:
        ordering = ["name", "-pk"]
        verbose_name = _("annuity table")
        verbose_name_plural = _("annuity tables")

    def __str__(self) -> str:
        return gettext(self.name) if self.slug else self.name

    def get_absolute_url(self) -> str:
        return reverse("annuity-table", args=[self.code])

    def as_table(self) -> dict[str, Any]:
        """Return the table as a site file has it under `money.annuity_table`."""
        return {"name": self.name, "entry": self.factors}

    def official(self) -> list[OfficialFactor]:
        return [OfficialFactor(**entry) for entry in self.factors]

    def doubtful(self) -> list[OfficialFactor]:
        return [entry for entry in self.official() if entry.doubtful]

    def note_change(self, user: User) -> None:
        self.changed_at, self.changed_by = timezone.now(), user

    def unsaved_copy(self, organisation: Organisation | None) -> "AnnuityTable":
        return AnnuityTable(
            organisation=organisation,
            name=(gettext("Copy of %(name)s") % {"name": self})[:LONGEST_NAME],
            source=self.source,
            rates_percent=self.rates_percent,
            lives_years=self.lives_years,
            factors=self.factors,
        )
