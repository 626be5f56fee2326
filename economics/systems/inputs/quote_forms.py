"""The short form in which a pump's quote is entered."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.engine.messages import gettext_noop, refusal
from common.engine.validation import validate
from economics.engine.description import Component
from economics.engine.priced_by import size_quantity
from economics.engine.systems.results import SystemPump
from economics.models import CostComponent
from economics.prices.pricing import Pricing
from economics.systems.answer.choices import SIZES
from economics.systems.inputs import quoting
from economics.systems.inputs.amount_forms import put_in_currency, typed
from projects.sites.input_forms import InputForm


def date_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class QuoteForm(InputForm):
    """The form of a supplier's quote for a pump.

    `pump` is the pump as the Answer page shows it, and a new quote starts at its size.
    """

    class Meta:
        model = CostComponent
        fields = quoting.QUOTE_FIELDS
        widgets = {"quoted_on": date_input()}

    def __init__(
        self, data: Any, row: CostComponent, pricing: Pricing, pump: SystemPump | None
    ) -> None:
        super().__init__(data, instance=row, auto_id=f"quote-{row.code}-%s")
        self.pricing, self.pump, self._stored = pricing, pump, self._quote()
        put_in_currency(self, pricing.currency)
        size, key = typed(self, "quoted_size"), size_quantity(row.option.technology)
        size.quantity, size.label = key, SIZES[key]
        if row.quoted_size is None:
            self.initial["quoted_size"] = quoting.size_to_quote(pump)
        if pump and pump.technology == "wind" and pump.count > 1:
            self.fields["investment"].help_text = _("Enter the price of one pump.")
        else:
            self.fields["investment"].help_text = ""
        size.help_text = ""

    def _quote(self) -> list[Any]:
        return [getattr(self.instance, name) for name in quoting.QUOTE_FIELDS]

    def check(self) -> None:
        row = self.instance
        if row.investment is None:
            if self._stored[0] is None and (row.supplier or row.quoted_on):
                raise refusal("missing", gettext_noop("Enter the quoted price."), "investment")
            return
        if row.quoted_size is None:
            text = gettext_noop("Enter the size that the quote is for.")
            raise refusal("missing", text, "quoted_size")
        if size_quantity(row.option.technology) == "count" and row.quoted_size % 1:
            raise refusal("not-whole", gettext_noop("Enter a whole number."), "quoted_size")
        validate(Component, self.pricing.component(row))

    def save(self, commit: bool = True) -> Any:
        row = self.instance
        if self._quote() == self._stored or (row.investment, self._stored[0]) == (None, None):
            return row
        if row.investment is None:
            quoting.withdraw(row)
        else:
            quoting.allow_its_mills(row.option, self.pump)
            quoting.replace_held_size(row)
        return super().save(commit)
