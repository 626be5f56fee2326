"""The form of the `[hourly]` table."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.forms.layout import Section, fields_of
from sizing.inputs.fields import PackedListField, blaming_whole_lists
from sizing.inputs.forms import HOURLY_TARGET, PhysicalForm
from sizing.models.hourly import SiteHourly

HOURS_IN_DAY = 24


class ProfileField(PackedListField):
    """A field for the 24 hourly weights of the daily demand profile."""

    def read(self, text: str) -> Any:
        weights = super().read(text)
        if len(weights) != HOURS_IN_DAY:
            raise ValidationError(
                gettext(
                    "Enter 24 numbers, with 0 for an hour without demand. You entered %(count)d."
                ),
                params={"count": len(weights)},
            )
        return weights


class HourlyForm(PhysicalForm):
    """The form for the settings of the hourly method."""

    demand_profile = ProfileField(
        "",
        label=_("Hours of water use"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_(
            "Enter 24 numbers, one for each hour from midnight in standard time. Only their "
            "proportions matter. Default: the same demand in every hour."
        ),
    )

    SECTIONS = (
        Section("", ["warm_up_year", "demand_profile"]),
        Section(
            _("Synthetic hours"),
            [
                *("hourly_autocorrelation", "daily_autocorrelation"),
                *("daily_wind_cycle_percent", "windiest_hour", "yearly_wind_variation_percent"),
                *("synthetic_years", "seed"),
            ],
            note=_("These settings are used only when no wind record supplies hourly readings."),
        ),
    )

    class Meta:
        model = SiteHourly
        fields = fields_of(SiteHourly, but=HOURLY_TARGET)

    def check(self) -> None:
        with blaming_whole_lists():
            super().check()
