"""The form of a well test."""

from django.utils.translation import gettext_lazy as _

from common.forms.layout import Section, fields_of
from projects.sites.input_forms import InputForm
from sizing.engine.well import PUMP_KEYS
from sizing.models.demand import SiteWellTest


class WellTestForm(InputForm):
    """The form for the readings of a pumping test or a refill test."""

    SECTIONS = (
        Section(
            _("Pumping test"),
            PUMP_KEYS,
            note=_(
                "Pump at a steady rate to lower the water level. Then stop, and measure the time "
                "until the level has recovered."
            ),
        ),
        Section(
            _("Or a refill test"),
            ["diameter_m", "refill_hours", "start_depth_m", "end_depth_m"],
            note=_(
                "For a round, open well. Lower the water level by any method, then measure how "
                "far it rises in a known time."
            ),
        ),
    )

    class Meta:
        model = SiteWellTest
        fields = fields_of(SiteWellTest)

    def check(self) -> None:
        """Validate the readings, unless every field is empty, which removes the test."""
        if self.instance.as_table():
            super().check()
