"""A logbook's entries, and the corrections made to them."""

import datetime
from decimal import Decimal
from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from common.model_fields import money_field, number_field
from monitoring.engine import description as parts
from monitoring.models.installed import TECHNOLOGY_NAMES, InstalledPump, notes_field
from projects.models.base import Coded, Immutable, SoftDeleted
from projects.models.inputs import InputRow
from projects.models.scope import Scoped


def _tick(label: Any) -> Any:
    return models.BooleanField(label, default=False)


def pump_choices() -> dict[str, Any]:
    return {**TECHNOLOGY_NAMES, parts.BOTH: _("Both pumps, or their well, pipe or tank")}


class EntryQuerySet(Scoped):
    """Logbook entries, restricted by the user's access to their project."""

    PROJECT = "pump__site__project"
    SOFT_DELETED = ("deleted_at", "pump__site__deleted_at")


class Entry(Coded, InputRow, SoftDeleted):
    """The abstract base of a logbook's readings and events."""

    CORRECTING_ROUTE: ClassVar[str]

    pump = models.ForeignKey(InstalledPump, models.CASCADE, related_name="%(class)ss")
    at = models.DateTimeField(_("Date and time"), help_text=_("The local time at the site."))
    """The site's own clock, stored as if it were UTC."""
    utc_offset_hours = models.FloatField(null=True, editable=False)
    """Of that clock, where the entry came with a zone."""
    entered_by = models.CharField(max_length=254, blank=True, editable=False)
    """A name, so that it outlasts the account and travels in an archive."""

    objects = EntryQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["at", "pk"]
        indexes = [models.Index(fields=["pump", "at"])]

    def __str__(self) -> str:
        return f"{self.at:%F %R}"

    def as_table(self) -> dict[str, Any]:
        table = super().as_table()
        return table | {"at": self.at.replace(tzinfo=None)} if self.at else table

    @classmethod
    def values_from(cls, part: BaseModel) -> dict[str, Any]:
        return super().values_from(part) | {"at": dict(part)["at"].replace(tzinfo=datetime.UTC)}

    @property
    def part(self) -> Any:
        return self.PART.model_construct(**self.as_table())

    def measures(self) -> list[tuple[Any, str]]:
        """Return each entered number with its label and all its digits, except amounts of money."""
        return [
            (f.verbose_name, self.pump.as_given(f, value))
            for f in self._meta.concrete_fields
            if isinstance(f, models.FloatField) and f.editable
            if (value := getattr(self, f.name)) is not None
        ]

    @property
    def correcting_url(self) -> str:
        return reverse(self.CORRECTING_ROUTE, args=[self.code])


class Reading(Entry):
    """A stored reading of a pump's meters."""

    PART, CORRECTING_ROUTE = parts.Reading, "reading-correct"
    IN_OWN_UNITS = (*parts.METERS, *parts.NEW_METERS)
    """Typed as the pump's meters count, whatever the name ends in."""

    short_test = models.BooleanField(default=False, editable=False)
    wind_run_km = number_field(
        _("Wind run"), _("The total distance that the wind-run meter shows.")
    )
    pumped_m3 = number_field(_("Water meter at the pump"))
    used_m3 = number_field(_("Water meter after the tank"))
    rotor_turns = number_field(_("Rotor's turn counter"))
    running_hours = number_field(
        _("Hour meter"), _("The total running hours that the meter shows.")
    )
    electricity_kwh = number_field(_("Electricity meter"))
    fuel_l = number_field(
        _("Fuel added"), _("The fuel added since the last entry of fuel in the logbook.")
    )
    water_level_m = number_field(
        _("Water level"), _("The depth below the reference mark at the well.")
    )
    discharge_head_m = number_field(
        _("Discharge head"), _("Default: the pump's usual discharge head.")
    )
    rolled_over = models.BooleanField(_("A counter has passed through zero"), default=False)
    wind_run_rolled_over = _tick(_("The wind-run meter passed through zero"))
    pumped_rolled_over = _tick(_("The water meter at the pump passed through zero"))
    used_rolled_over = _tick(_("The water meter after the tank passed through zero"))
    rotor_rolled_over = _tick(_("The rotor's turn counter passed through zero"))
    hour_meter_rolled_over = _tick(_("The hour meter passed through zero"))
    electricity_rolled_over = _tick(_("The electricity meter passed through zero"))
    new_wind_run_km = number_field(_("Reading of the new wind-run meter"))
    new_pumped_m3 = number_field(_("Reading of the new meter at the pump"))
    new_used_m3 = number_field(_("Reading of the new meter after the tank"))
    new_running_hours = number_field(_("Reading of the new hour meter"))
    new_electricity_kwh = number_field(_("Reading of the new electricity meter"))
    note = notes_field(_("Note"))

    @property
    def has_roll_over(self) -> bool:
        return any(getattr(self, key) for key in ("rolled_over", *parts.ROLLED_OVER.values()))


class Happening(Entry):
    """A stored event, such as a breakdown or a repair, with its costs."""

    PART, CORRECTING_ROUTE = parts.Happening, "happening-correct"

    kind = models.CharField(
        _("What happened"),
        max_length=20,
        choices={
            "breakdown": _("Breakdown"),
            "repair": _("Repaired, and working again"),
            "maintenance": _("Maintenance"),
            "furled": _("Furled on purpose"),
            "unfurled": _("Unfurled"),
            "no-fuel": _("Stopped for lack of fuel"),
            "fuel": _("Fuel bought or delivered"),
            "operation": _("Wages or other running costs"),
            "dry-well": _("The well ran dry"),
            "note": _("Something else"),
        },
    )
    technology = models.CharField(
        _("Which pump"),
        max_length=20,
        blank=True,
        choices=pump_choices,
    )
    description = notes_field(
        _("Description"), _("Describe what was found, its likely cause, and what was done.")
    )
    stopped_hours = number_field(
        _("Downtime"),
        _(
            "Enter this only if the pump is running again. Leave it empty while the pump is still "
            "stopped."
        ),
    )
    work_hours = number_field(_("Working time"), _("The total hours of all the workers."))
    skilled_cost = money_field(_("Skilled labour"))
    unskilled_cost = money_field(_("Unskilled labour"))
    materials_cost = money_field(_("Materials"))
    parts_cost = money_field(_("Parts"))
    transport_cost = money_field(_("Transport"))
    replacements_cost = money_field(_("Replacements"))
    fuel_cost = money_field(_("Fuel or electricity"))

    @property
    def cost(self) -> Decimal:
        return Decimal(sum(getattr(self, item) or 0 for item in parts.COST_ITEMS))


class Correction(Coded, Immutable):
    """An entry's values before and after a change. A withdrawn entry has none after."""

    pump = models.ForeignKey(InstalledPump, models.CASCADE, related_name="corrections")
    reading = models.ForeignKey(Reading, models.CASCADE, null=True, related_name="corrections")
    happening = models.ForeignKey(Happening, models.CASCADE, null=True, related_name="corrections")
    before = models.JSONField()
    after = models.JSONField(null=True)
    reason = models.CharField(max_length=200)
    made_by = models.CharField(max_length=254, blank=True)

    class Meta:
        ordering = ["created_at", "pk"]

    def __str__(self) -> str:
        return self.reason

    def changes(self) -> list[tuple[Any, Any, Any]]:
        """Return the label of each changed value, with its old and its new value."""
        model = Reading if self.reading_id else Happening
        sides = self.before, self.after or {}

        def text(field: Any, value: Any) -> str | None:
            if field.name == "at":
                return value and str(value).replace("T", " ")
            return None if value is None else self.pump.as_given(field, value)

        return [
            (field.verbose_name, text(field, before), text(field, after))
            for field in model._meta.concrete_fields
            for before, after in [[side.get(field.name) for side in sides]]
            if before != after and field.editable
        ]
