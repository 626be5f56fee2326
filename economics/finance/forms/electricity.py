"""The forms of the wind electricity analysis and its tax credits."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from common.engine.messages import Problem
from common.forms.fields import PointsField
from common.forms.layout import Section, fields_of
from common.text import quantities
from economics.engine.description import SiteDescription
from economics.finance.forms.base import RowForm, TableForm
from economics.models.finance import ElectricityInputs, TaxCredit
from economics.systems.results import StoredResult
from projects.models.tables import scenario_tables
from projects.sites.input_forms import add_problem

STARTING_LIFE_YEARS = 20


class ElectricityForm(TableForm):
    """The form of a turbine, its prices, its loan and its owner's taxes."""

    SECTIONS = (
        Section("", ["owner", "investment", "life_years", "rated_kw"]),
        Section(
            _("Output"), ["output_kwh", "hub_height_m", "power_curve", "used_percent", "demand_kwh"]
        ),
        Section(
            _("Prices"),
            [
                "retail_price",
                "sell_back_price",
                "retail_escalation_percent",
                "sell_back_escalation_percent",
                "insurance_percent",
                "upkeep_percent",
                "inflation_percent",
                "break_even_by_year",
            ],
        ),
        Section(_("Loan"), ["down_payment_percent", "loan_interest_percent", "loan_term_years"]),
        Section(
            _("Taxes"),
            [
                "income_tax_percent",
                "sales_tax_percent",
                "property_tax_percent",
                "assessed_percent",
                "depreciation_years",
                "credit_cap",
            ],
            note=_(
                "Enter the tax rules that apply to this owner. Windwell does not assume any taxes."
            ),
        ),
    )

    power_curve = PointsField(
        "wind_m_s",
        "power_kw",
        label=_("Power curve"),
        required=False,
    )

    class Meta:
        model = ElectricityInputs
        fields = fields_of(ElectricityInputs)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["power_curve"].help_text = _(
            "On each line, enter a wind speed in %(speed)s and the power in kW, for air at sea "
            "level."
        ) % {"speed": quantities.symbol("wind_m_s")}

    def take_from_site(self, shown: StoredResult) -> None:
        grid = (o.fuel_price for o in shown.site.option if o.technology == "electric")
        self.start_with(
            life_years=STARTING_LIFE_YEARS,
            retail_price=next(grid, None),
            hub_height_m=shown.site.wind_pump.hub_height_m,
        )

    def check(self) -> None:
        super().check()
        self.instance.check_site(scenario_tables(self.scenario, SiteDescription))

    def note_other_problem(self, problem: Problem) -> None:
        if not add_problem(self, problem, "electricity"):
            super().note_other_problem(problem)


class CreditForm(RowForm):
    """The form of one tax credit."""

    OWNER = ElectricityInputs

    class Meta:
        model = TaxCredit
        fields = fields_of(TaxCredit)
