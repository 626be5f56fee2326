"""The forms of the village tariff and life-cycle cost analyses."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.forms.fields import show_fallbacks
from common.forms.layout import Section, fields_of
from common.text import quantities
from economics.engine.lifecycle.costs import longest_life_years
from economics.engine.lifecycle.inputs import NATIONAL_KEYS
from economics.engine.systems.answers import system_choices
from economics.finance.forms.base import TableForm
from economics.models.finance import LifeCycleInputs, TariffInputs
from economics.systems.results import StoredResult
from sizing.engine.hydraulics import DAYS_PER_YEAR

HOUSEHOLD_M3_PER_DAY = 0.2


class TariffForm(TableForm):
    """The form of the village tariff analysis."""

    class Meta:
        model = TariffInputs
        fields = fields_of(TariffInputs)

    def take_from_site(self, shown: StoredResult) -> None:
        show_fallbacks(self, {"lost_percent": 0, "unpaid_percent": 0, "other_costs_per_year": 0})
        if self.instance._state.adding and shown.site.use == "water-supply":
            m3_per_day = shown.appraisal.required_m3 / DAYS_PER_YEAR
            self.start_with(households=max(1, round(m3_per_day / HOUSEHOLD_M3_PER_DAY)))
            self.fields["households"].help_text = _(
                "This is a first guess, calculated from the site's demand at %(each)s for each "
                "household."
            ) % {"each": quantities.quantity("m3_per_day", HOUSEHOLD_M3_PER_DAY)}


class LifeCycleForm(TableForm):
    """The form of the life-cycle cost analysis."""

    SECTIONS = (
        Section("", fields_of(LifeCycleInputs, but=NATIONAL_KEYS)),
        Section(
            gettext_lazy("Economic analysis"),
            NATIONAL_KEYS,
            folded=True,
            note=gettext_lazy(
                "Fill in any of these fields to see the costs to the national economy, without "
                "taxes and subsidies. A shadow factor is the value of an item to the national "
                "economy, divided by its price before tax."
            ),
            opens_when_filled=True,
        ),
    )

    class Meta:
        model = LifeCycleInputs
        fields = fields_of(LifeCycleInputs)

    def take_from_site(self, shown: StoredResult) -> None:
        self.start_with(residual="annuity")
        changes = {"energy_change_percent": 0, "upkeep_change_percent": 0}
        factors = {key: 1 for key in NATIONAL_KEYS if key.endswith("_factor")}
        show_fallbacks(self, changes | factors)
        if shown.recommendation:
            choices = system_choices(shown.site, shown.recommendation)
            show_fallbacks(self, {"period_years": longest_life_years(choices)})
