"""What only the hour-by-hour method needs to know about a site."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import number_field, whole_field
from projects.models.tables import ScenarioTable
from sizing.engine.description import Hourly


class SiteHourly(ScenarioTable):
    PART, TABLE = Hourly, "hourly"
    STORED_FROM_THE_START = True
    STARTING_VALUES = {"warm_up_year": True, "days_per_repair": 2.0}

    warm_up_year = models.BooleanField(
        _("Run a warm-up year first"),
        default=False,
        help_text=_("Without it the tank starts full, which flatters a large tank."),
    )
    demand_profile = models.JSONField(null=True, blank=True)
    days_per_repair = number_field(
        _("Days that a repair takes"),
        _(
            "From a breakdown until water flows again, for every kind of pump. Left empty, a pump "
            "breaks down only if its own inputs say so."
        ),
    )
    max_month_unmet_percent = number_field(
        _("Shortfall allowed in the worst month"),
        _("The share of that month's demand. Empty sets no limit."),
    )
    hourly_autocorrelation = number_field(
        _("Persistence from hour to hour"),
        _("The autocorrelation of speeds, from 0 to 0.99. Empty is 0.85."),
    )
    daily_autocorrelation = number_field(
        _("Persistence from day to day"), _("The same for daily means, up to 0.9. Empty is 0.3.")
    )
    daily_wind_cycle_percent = number_field(
        _("Daily swing of the wind"), _("Above and below the mean, on a usual day. Empty is 0.")
    )
    windiest_hour = number_field(_("Windiest hour"), _("From 0 to 24. Empty is 15."))
    yearly_wind_variation_percent = number_field(
        _("Swing of the wind from year to year"),
        _("One standard deviation of a year's mean wind. Empty is 6%."),
    )
    synthetic_years = whole_field(_("Wind to draw"), _("Up to 50. Empty is 10."))
    seed = whole_field(_("Seed"), _("The same number gives the same hours. Empty is 0."))
