from django.utils.translation import gettext_lazy as _

from common.forms.layout import Section, fields_of
from projects.sites.input_forms import InputForm
from sizing.engine.well import PUMP_KEYS
from sizing.models.demand import SiteWellTest


class WellTestForm(InputForm):
    SECTIONS = (
        Section(
            _("A pump test"),
            PUMP_KEYS,
            note=_("Pump the level down at a steady rate, stop, and time its return."),
        ),
        Section(
            _("Or a refill test"),
            ["diameter_m", "refill_hours", "start_depth_m", "end_depth_m"],
            note=_("For a round, open well: lower the water by any means, and time its rise."),
        ),
    )

    class Meta:
        model = SiteWellTest
        fields = fields_of(SiteWellTest)

    def check(self) -> None:
        """Emptying every field withdraws the test."""
        if self.instance.as_table():
            super().check()
