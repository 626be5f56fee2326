"""Village tariffs and life-cycle cost."""

from django.utils.translation import gettext as _

from economics.engine.lifecycle.assets import main_life_years
from economics.engine.lifecycle.costs import costed_options
from economics.forms.amounts import show_fallbacks
from economics.forms.finance.base import TableForm
from economics.models.finance import LifeCycleInputs, TariffInputs
from economics.results import Shown
from projects import quantities
from projects.forms.layout import fields_of
from sizing.engine.hydraulics import DAYS_PER_YEAR

HOUSEHOLD_M3_PER_DAY = 0.2


class TariffForm(TableForm):
    class Meta:
        model = TariffInputs
        fields = fields_of(TariffInputs)

    def take_from_site(self, shown: Shown) -> None:
        show_fallbacks(self, {"lost_percent": 0, "unpaid_percent": 0, "other_costs_per_year": 0})
        if self.instance._state.adding and shown.site.use == "water-supply":
            m3_per_day = shown.findings.appraisal.required_m3 / DAYS_PER_YEAR
            self.start_with(households=max(1, round(m3_per_day / HOUSEHOLD_M3_PER_DAY)))
            self.fields["households"].help_text = _(
                "A first guess, from the site's demand at %(each)s for a household."
            ) % {"each": quantities.quantity("m3_per_day", HOUSEHOLD_M3_PER_DAY)}


class LifeCycleForm(TableForm):
    class Meta:
        model = LifeCycleInputs
        fields = fields_of(LifeCycleInputs)

    def take_from_site(self, shown: Shown) -> None:
        costed = costed_options(shown.site, shown.findings.appraisal)
        longest = max((main_life_years(assets) for *_costs, assets in costed), default=None)
        changes = {"energy_change_percent": 0, "upkeep_change_percent": 0}
        show_fallbacks(self, {"period_years": longest, **changes})
