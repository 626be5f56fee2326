"""The models of catalogue entries: their shared fields, and the installation's list."""

import json
from functools import lru_cache
from typing import Any

from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import validate
from common.model_fields import number_field
from projects.models.base import Coded, SoftDeleted
from projects.models.inputs import InputRow
from sizing.engine.catalogue import CatalogueEntry, shipped_catalogue
from sizing.engine.pump_types import PUMP_TYPES


@lru_cache(maxsize=limits.CATALOGUE_ENTRIES)
def _entry_from(table: str) -> CatalogueEntry:
    return validate(CatalogueEntry, json.loads(table))


class CatalogueQuerySet(models.QuerySet["CataloguePump"]):
    """Catalogue entries, with a filter for those that are not deleted."""

    def alive(self) -> "CatalogueQuerySet":
        return self.filter(deleted_at=None)


class EntryRow(Coded, InputRow, SoftDeleted):
    """The abstract model for one windmill in a catalogue."""

    PART = CatalogueEntry

    name = models.CharField(_("Name"), max_length=200)
    make = models.CharField(_("Make"), max_length=200, blank=True, default="")
    prototype = models.BooleanField(
        _("Prototype"),
        default=False,
        help_text=_("A prototype is not compared unless a site's inputs ask for it."),
    )
    source = models.CharField(
        _("Source"), max_length=500, help_text=_("The product sheet, test or publication.")
    )
    estimated = models.BooleanField(
        _("Some figures are estimates"),
        default=False,
        help_text=_("State in the source which figures are estimates."),
    )
    type = models.CharField(
        _("Type"),
        max_length=30,
        choices={key: _(kind.label) for key, kind in PUMP_TYPES.items()},
        default=CatalogueEntry.model_fields["type"].default,
    )
    rotor_diameter_m = number_field(_("Rotor diameter"), required=True)
    towers_m = models.JSONField(_("Towers"))
    strokes_mm = models.JSONField(_("Strokes"), null=True, blank=True)
    cylinders_mm = models.JSONField(_("Cylinder bores"), null=True, blank=True)
    pumping_table = models.JSONField(_("Pumping table"), null=True, blank=True)
    table_wind_m_s = number_field(_("Wind speed for the flows in the table"))
    rated_speed_m_s = number_field(
        _("Starts to furl at"),
        _("If both furling speeds are empty, the site's furling speeds are used."),
    )
    cut_out_m_s = number_field(_("Fully furled at"))
    peak_power_coefficient = number_field(
        _("Peak power coefficient"), _("Default: the usual value for this type.")
    )
    tip_speed_ratio = number_field(
        _("Tip speed ratio"), _("Default: 1 for a classical wind pump, and 2 for other types.")
    )
    transmission_ratio = number_field(
        _("Strokes for each turn of the rotor"),
        _("Default: 0.3 for a classical wind pump, and 1 for other types."),
    )
    curve = models.JSONField(_("Measured curve"), null=True, blank=True)
    curve_head_m = number_field(_("Total head of the measured curve"))

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("catalogue")

    @property
    def entry(self) -> CatalogueEntry:
        return _entry_from(json.dumps(self.as_table()))

    def neighbours(self) -> Any:
        """Return the entries of the catalogue that this entry belongs to."""
        return CataloguePump.objects.alive()

    def refuse_if_no_place(self) -> None:
        names = self.neighbours().exclude(pk=self.pk).values_list("name", flat=True)
        if self.name.casefold() in map(str.casefold, names):
            raise refusal("same-name", gettext_noop("Another entry has this name."), "name")
        if len(names) >= limits.CATALOGUE_ENTRIES:
            text = gettext_noop(
                "The catalogue can have at most %(count)s entries. Delete an entry first."
            )
            raise refusal("catalogue-full", text, count=limits.CATALOGUE_ENTRIES)


class CataloguePump(EntryRow):
    """One windmill in the installation's catalogue."""

    shipped_as = models.CharField(max_length=200, blank=True, default="", editable=False)
    """The name under which it came with Windwell."""

    objects = CatalogueQuerySet.as_manager()

    class Meta:
        ordering = ["rotor_diameter_m", "name"]
        verbose_name = _("catalogue entry")
        verbose_name_plural = _("catalogue entries")


@transaction.atomic
def install_seed_catalogue(**unused: Any) -> None:
    """Add and update this release's windmills, except those edited or deleted by staff.

    One that is no longer shipped isn't sold, and so becomes a prototype.
    """
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    rows = CataloguePump.objects.all()
    untouched = rows.alive().filter(version=0).exclude(shipped_as="")
    known = {*rows.values_list("shipped_as", flat=True), *(row.name for row in rows.alive())}
    shipped = shipped_catalogue(prototypes=True)
    for entry in shipped:
        values = CataloguePump.values_from(entry)
        if entry.name in known:
            untouched.filter(shipped_as=entry.name).update(**values)
        else:
            rows.create(shipped_as=entry.name, **values)
    withdrawn = untouched.exclude(shipped_as__in=[entry.name for entry in shipped])
    withdrawn.update(prototype=True)
