"""A site's installation, as it was built."""

import datetime
from decimal import Decimal
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import formats, timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.named_units import from_stored
from common.engine.time_zones import standard_offset_hours
from common.model_fields import money_field, number_field, whole_field
from common.text import quantities
from economics.prices.items import technology_names
from monitoring.engine import description as parts
from projects.models import Result, Site
from projects.models.base import Coded
from projects.models.inputs import InputRow
from projects.models.scope import Scoped
from sizing.engine.pump_types import PUMP_TYPES

TECHNOLOGY_NAMES = technology_names()


def _text(label: Any, help_text: Any = "") -> Any:
    return models.CharField(label, max_length=200, blank=True, help_text=help_text)


def notes_field(label: Any, help_text: Any = "") -> Any:
    return models.TextField(label, max_length=2000, blank=True, help_text=help_text)


class _Applying:
    def __init__(self, built: parts.Built) -> None:
        self._built = built

    def __getitem__(self, key: str) -> bool:
        return self._built.has(key)


class PumpQuerySet(Scoped["InstalledPump"]):
    """Installed pumps, restricted by the user's access to their project."""

    PROJECT = "site__project"
    SOFT_DELETED = ("site__deleted_at",)


class InstalledPump(Coded, InputRow):
    """The record of what was built at a site, to which its logbook belongs."""

    PART = parts.Built

    site = models.OneToOneField(Site, models.CASCADE, related_name="pump")
    prediction = models.ForeignKey(
        Result, models.RESTRICT, null=True, editable=False, related_name="+"
    )
    """The result that stood when the installation was recorded."""
    retired_at = models.DateTimeField(null=True, editable=False)
    phone_offset_hours = models.FloatField(null=True, editable=False)
    """The zone of the first entry that came with one, while the site had none."""

    installed_on = models.DateField(_("Installed on"))
    technology = models.CharField(
        _("Kind of pump"), max_length=20, choices=technology_names, default="wind"
    )
    second_technology = models.CharField(
        _("Second pump"),
        max_length=20,
        blank=True,
        choices=technology_names,
        help_text=_("Only for a pair of pumps that fill the same tank."),
    )
    make = _text(_("Make and model"))
    supplier = _text(_("Supplier"))
    owner = _text(_("Owner"))
    people = notes_field(
        _("Responsible persons"),
        _("Names, tasks and telephone numbers. These are shown in the logbook."),
    )

    source = models.CharField(
        _("Water source"),
        max_length=20,
        blank=True,
        choices={
            "tube-well": _("Tube well"),
            "dug-well": _("Dug well"),
            "surface": _("River, canal or pond"),
        },
    )
    well_depth_m = number_field(_("Depth of the well"))
    well_diameter_m = number_field(_("Diameter of the well"))
    well_yield_m3_per_hour = number_field(_("Well yield"))
    water_level_m = number_field(
        _("Usual water level"),
        _(
            "The depth below the reference mark from which levels are measured, such as the rim "
            "of the well."
        ),
        required=True,
    )
    discharge_head_m = number_field(
        _("Discharge head"),
        _("The height from the reference mark up to the outlet, plus the friction losses."),
        required=True,
    )

    type = models.CharField(
        _("Type"),
        max_length=30,
        choices={key: _(kind.label) for key, kind in PUMP_TYPES.items()},
        default=parts.Built.model_fields["type"].default,
    )
    wind_pumps = whole_field(_("Number of wind pumps"), _("Default: 1."))
    rotor_diameter_m = number_field(_("Rotor diameter"))
    hub_height_m = number_field(_("Tower height"), _("Mount the wind-run meter at this height."))
    cylinder_mm = number_field(_("Cylinder bore"), _("The inside diameter of the pump."))
    stroke_mm = number_field(_("Stroke"), _("How far the piston travels."))
    tank_m3 = number_field(_("Tank"))
    rated_speed_m_s = number_field(
        _("Starts to furl at"),
        _("The wind speed at which the rotor begins to turn out of the wind."),
    )
    cut_out_m_s = number_field(_("Fully furled at"))
    air_density_kg_m3 = number_field(_("Air density"))
    peak_wp = number_field(_("Peak power of the solar array"))
    rated_kw = number_field(_("Rated power of the engine or motor"))
    flow_m3_per_hour = number_field(_("Flow when running"))
    count = whole_field(_("Number of hand pumps or animals"), _("Default: 1."))
    notes = notes_field(
        _("Notes"), _("The instruments, obstacles to the wind, water quality, earlier history.")
    )

    currency = models.CharField(
        _("Currency"),
        max_length=3,
        default="USD",
        help_text=_("The costs in the logbook are also in this currency."),
    )
    windmill_cost = money_field(_("Windmill, tower and pump"))
    pump_cost = money_field(_("Pump, with its solar array, engine or motor"))
    piping_cost = money_field(_("Piping"))
    tank_cost = money_field(_("Tank and pump house"))
    works_cost = money_field(_("Labour, transport and other costs"))
    duties_cost = money_field(_("Duties, taxes and handling"))
    subsidy_cost = money_field(_("Subsidies to deduct"))
    life_years = number_field(_("Service life"), _("Default: the value in the prediction."))
    real_interest_percent = number_field(
        _("Real interest rate"), _("The interest rate after inflation is deducted.")
    )

    reading_interval_days = models.IntegerField(
        _("Interval between readings"),
        default=7,
        help_text=_(
            "If there is no reading for twice this interval, the Fleet page shows “No recent "
            "reading”."
        ),
    )
    maintenance_interval_days = models.IntegerField(
        _("Interval between maintenance visits"), default=180
    )
    wind_run_unit = models.CharField(
        _("Unit of the wind-run meter"),
        max_length=3,
        choices={"km": _("Kilometres"), "mi": _("Miles")},
        default="km",
    )
    water_unit = models.CharField(
        _("Unit of the water meters"),
        max_length=3,
        choices={
            "m3": _("Cubic metres"),
            "l": _("Litres"),
            "gal": _("US gallons"),
            "ft3": _("Cubic feet"),
        },
        default="m3",
        help_text=_(
            "Readings are always entered in the meter's unit, whichever units the user has chosen."
        ),
    )
    wind_run_wraps_at = number_field(
        _("Wind-run meter returns to zero at"), _("Default: the next power of ten.")
    )
    water_wraps_at = number_field(
        _("Water meters return to zero at"), _("Default: the next power of ten.")
    )

    objects = PumpQuerySet.as_manager()

    def __str__(self) -> str:
        return self.site.name

    def get_absolute_url(self) -> str:
        return reverse("logbook", args=[self.code])

    @property
    def built(self) -> parts.Built:
        return parts.Built.model_construct(**self.as_table())

    @property
    def shows(self) -> "_Applying":
        """Return which figures apply, for templates that test `pump.shows.fuel_l`."""
        return _Applying(self.built)

    @property
    def system_name(self) -> str:
        """Return the name of the system, such as “Solar pump + Diesel pump”."""
        return " + ".join(str(TECHNOLOGY_NAMES[each]) for each in self.built.technologies)

    @property
    def form_shape(self) -> tuple[str, ...]:
        """Return everything about the pump that its blank entry forms depend on."""
        return (*self.built.technologies, self.wind_run_unit, self.water_unit, self.currency)

    def as_given(self, field: Any, value: Any) -> str:
        """Format a value of the installation or of an entry, with all its digits and its unit."""
        if isinstance(value, bool):
            return gettext("Yes") if value else gettext("No")
        if isinstance(value, datetime.date):
            return formats.date_format(value)
        if not isinstance(value, int | float | Decimal):
            return str(next((label for key, label in field.choices or () if key == value), value))
        name, unit = field.name, quantities.symbol(field.name)
        if name in (*parts.METERS, *parts.NEW_METERS):
            value, unit = from_stored(value, self.built.count_size(name)), self.meter_symbol(name)
            name = ""
        elif name.endswith("_cost"):
            unit = self.currency
        return f"{quantities.to_typed(name, value)}\u00a0{unit}".strip()

    def meter_symbol(self, meter: str) -> str:
        return self.built.unit_of(meter).symbol

    @property
    def utc_offset_hours(self) -> float | None:
        """Return the logbook's time zone: the site's, that of its coordinates, or a phone's."""
        site, offset = self.site, self.site.utc_offset_hours
        if offset is None and site.latitude_deg is not None and site.longitude_deg is not None:
            offset = standard_offset_hours(site.latitude_deg, site.longitude_deg)
        return self.phone_offset_hours if offset is None else float(offset)

    def clock(self, to_the_second: bool = False) -> datetime.datetime:
        """Return the site's local time, or UTC (not for display) if its zone is unknown."""
        ahead = datetime.timedelta(hours=self.utc_offset_hours or 0)
        now = (timezone.now() + ahead).replace(tzinfo=None, microsecond=0)
        return now if to_the_second else now.replace(second=0)
