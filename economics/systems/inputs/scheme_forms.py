"""The form of the other works of a scenario's scheme."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from common.forms.fields import show_fallbacks
from common.forms.layout import Section, fields_of
from economics.models import SiteScheme
from economics.systems.inputs.amount_forms import put_in_currency
from economics.systems.inputs.describing import pricing_for
from projects.models import Scenario
from projects.sites.input_forms import InputForm


class SchemeForm(InputForm):
    """The form of the drilling, casing, civil works, taps, fence and contingency."""

    SECTIONS = (
        Section(
            _("The rest of the scheme"),
            fields_of(SiteScheme),
            folded=True,
            opens_when_filled=True,
            note=_(
                "These items are shown below the order list, and do not affect which system is "
                "recommended. If you leave a price empty, the price book is used."
            ),
        ),
    )

    class Meta:
        model = SiteScheme
        fields = fields_of(SiteScheme)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        super().__init__(data, instance=SiteScheme.to_edit(scenario), prefix=SiteScheme.TABLE)
        pricing = pricing_for(scenario)
        put_in_currency(self, pricing.currency)
        show_fallbacks(self, pricing.scheme_prices())
