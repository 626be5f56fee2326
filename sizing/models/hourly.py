"""What only the hour-by-hour method needs to know about a site."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import number_field, whole_field
from projects.models.tables import ScenarioTable
from sizing.engine.description import Hourly


class SiteHourly(ScenarioTable):
    """A scenario's `[hourly]` table: repairs, daily demand and synthetic wind."""

    PART, TABLE = Hourly, "hourly"
    STORED_FROM_THE_START = True
    STARTING_VALUES = {"warm_up_year": True, "days_per_repair": 2.0}

    warm_up_year = models.BooleanField(
        _("Run a warm-up year first"),
        default=False,
        help_text=_(
            "Without a warm-up year the tank starts full, which makes a large tank look more "
            "reliable than it is."
        ),
    )
    demand_profile = models.JSONField(null=True, blank=True)
    days_per_repair = number_field(
        _("Days per repair"),
        _(
            "The time from a breakdown until water flows again, for every kind of pump. If this "
            "is empty, breakdowns are simulated only for pumps that have their own breakdown "
            "inputs."
        ),
    )
    max_month_unmet_percent = number_field(
        _("Unmet demand allowed in the worst month"),
        _("As a share of that month's demand. Default: no limit."),
    )
    hourly_autocorrelation = number_field(
        _("Persistence from hour to hour"),
        _("The autocorrelation of hourly wind speeds, from 0 to 0.99. Default: 0.85."),
    )
    daily_autocorrelation = number_field(
        _("Persistence from day to day"),
        _("The autocorrelation of daily mean wind speeds, up to 0.9. Default: 0.3."),
    )
    daily_wind_cycle_percent = number_field(
        _("Daily variation of the wind"),
        _(
            "How far the wind speed rises above and falls below its mean on a typical day. "
            "Default: 0."
        ),
    )
    windiest_hour = number_field(_("Windiest hour"), _("From 0 to 24. Default: 15."))
    yearly_wind_variation_percent = number_field(
        _("Variation of the wind between years"),
        _("The standard deviation of the annual mean wind speed. Default: 6%."),
    )
    synthetic_years = whole_field(_("Length of the synthetic record"), _("Up to 50. Default: 10."))
    seed = whole_field(
        _("Seed"), _("The same seed always generates the same synthetic hours. Default: 0.")
    )
