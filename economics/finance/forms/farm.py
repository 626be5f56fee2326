"""The forms of the farm analysis and its crops, loans, adjustments and overhauls."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.forms.layout import Section, fields_of
from common.text import quantities
from economics.finance.forms.base import RowForm, TableForm
from economics.models.finance import FarmCrop, FarmInputs, FarmLoan, FarmOverhaul, FarmPlan
from economics.prices.crop_margins import crop_margins


class FarmForm(TableForm):
    """The form of the farm's situation, household and price changes."""

    SECTIONS = (
        Section("", ["situation", "income_given_up_per_year", "margins_follow_water"]),
        Section(_("The household"), ["own_means", "minimum_cash_per_year"]),
        Section(
            _("Price changes over the years"),
            [
                "inflation_percent",
                "energy_change_percent",
                "upkeep_change_percent",
                "benefit_change_percent",
            ],
        ),
    )

    class Meta:
        model = FarmInputs
        fields = fields_of(FarmInputs)


class CropForm(RowForm):
    """The form of one crop, which can start from the price book."""

    OWNER = FarmInputs
    SECTIONS = (Section("", ["book_crop", "option", "name", "area_ha", "margin_per_ha"]),)

    class Meta:
        model = FarmCrop
        fields = ["option", *fields_of(FarmCrop)]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.margins: dict[str, float] = {}
        if self.instance._state.adding:
            shown = self.shown()
            self.initial["area_ha"] = shown.site.water.area_ha if shown else None
            self._offer_book_crops()

    def _offer_book_crops(self) -> None:
        self.margins = crop_margins(self.scenario)
        if not self.margins:
            return
        crops = [
            (name, f"{name}: {quantities.money_per('ha', margin, self.currency)}")
            for name, margin in self.margins.items()
        ]
        self.fields["book_crop"] = forms.ChoiceField(
            label=_("Start from the price book"),
            choices=[("", _("None: enter my own crop")), *crops],
            required=False,
            help_text=_(
                "If you leave the name or the gross margin empty, the value from the price book "
                "is used."
            ),
        )
        self.fields["name"].required = self.fields["margin_per_ha"].required = False

    def clean(self) -> dict[str, Any] | None:
        typed = self.cleaned_data
        if crop := typed.get("book_crop"):
            from_book = {"name": crop, "margin_per_ha": Decimal(f"{self.margins[crop]:.2f}")}
            typed |= {key: from_book[key] for key in from_book if typed.get(key, 0) in (None, "")}
        return super().clean()


class LoanForm(RowForm):
    """The form of one loan."""

    OWNER = FarmInputs

    class Meta:
        model = FarmLoan
        fields = ["option", *fields_of(FarmLoan)]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance._state.adding:
            bank_rate = self.money and self.money.nominal_interest_percent
            self.initial.update(name=gettext("Bank loan"), interest_percent=bank_rate)


class PlanForm(RowForm):
    """The form of the subsidies and adjustments for one pump."""

    OWNER = FarmInputs
    SECTIONS = (
        Section("", ["option"]),
        Section(
            _("Additional amounts"),
            ["subsidy", "subsidy_percent", "extra_investment", "other_benefits_per_year"],
        ),
        Section(
            _("Amounts that replace the calculated ones"),
            ["investment", "life_years", "maintenance_per_year", "energy_cost_per_year"],
            note=_(
                "If you leave these fields empty, they are calculated from the pump's size and "
                "prices."
            ),
        ),
    )

    class Meta:
        model = FarmPlan
        fields = ["option", *fields_of(FarmPlan)]


class OverhaulForm(RowForm):
    """The form of one overhaul."""

    OWNER = FarmInputs

    class Meta:
        model = FarmOverhaul
        fields = ["option", *fields_of(FarmOverhaul)]
