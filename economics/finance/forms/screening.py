"""The screening page's forms, whose values are kept in its address and not stored.

A submitted form states the units that it was filled in with. Any other address has plain metric
numbers, so it means the same to every reader.
"""

from contextlib import suppress
from typing import Any, ClassVar

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from common.engine.messages import InputError
from common.engine.numbers import parse_number
from common.engine.validation import validate
from common.forms.fields import NumberField
from common.forms.layout import Section, Sectioned
from common.text import quantities
from common.text.preferences import TYPED_IN
from economics.engine.screening import FUTURE_PRICES, GeneralPrices, Screening
from economics.systems.inputs.amount_forms import follow_choice, typed
from projects.sites.input_forms import add_problem

PRESETS = {"handbook": GeneralPrices(), "future": FUTURE_PRICES}


class PartForm(Sectioned, forms.Form):
    """Base form that reads an engine table from the page's query string."""

    PART: ClassVar[type[BaseModel]]
    part: Any = None

    def fill(self, usual: dict[str, Any], query: dict[str, Any]) -> None:
        """Bind the form to the query, after its fields have their units."""
        self.usual, data = usual, usual | query
        for name, field in self.fields.items():
            if isinstance(field, NumberField) and name in data:
                if name in query and TYPED_IN not in query:
                    with suppress(InputError):
                        data[name] = parse_number(query[name])
                data[name] = field.prepare_value(data[name])
        self.data, self.is_bound = data, True

    def address(self) -> dict[str, Any]:
        """Return a valid form's values that differ from the defaults, for the address."""
        given = self.part.model_dump(exclude_none=True).items()
        return {name: value for name, value in given if value != self.usual.get(name)}

    def clean(self) -> None:
        if self.errors:
            return
        given = {key: value for key, value in self.cleaned_data.items() if value is not None}
        try:
            self.part = validate(self.PART, given)
        except InputError as error:
            for problem in error.problems:
                if not add_problem(self, problem):
                    self.add_error(None, quantities.say(problem.message))


class BreakEvenForm(PartForm):
    """The form of the prices and site conditions for the break-even wind speed."""

    PART = Screening
    STARTING_VALUES = {
        "investment_per_m2": 400,
        "months": 12,
        "energy_price": 0.7,
        "efficiency": 0.05,
        "electric": False,
        "use": "water-supply",
    }
    SECTIONS = (
        Section(
            _("Prices"),
            ["investment_per_m2", "months", "energy_price", "efficiency", "electric"],
            note=_(
                "You can use any currency, but use the same one in all fields. The initial values "
                "are examples, in US dollars of 1989."
            ),
        ),
        Section(_("Site conditions, if known"), ["mean_m_s", "use", "demand_m3_per_day", "head_m"]),
    )

    investment_per_m2 = NumberField(
        "investment_per_m2",
        label=_("Price of the wind pump"),
        help_text=_("The installed price per unit of rotor area, including the tank and pipes."),
    )
    months = NumberField("", label=_("Months of use in a year"))
    energy_price = NumberField("", label=_("Energy price"))
    efficiency = NumberField(
        "",
        label=_("Efficiency of the engine pump"),
        help_text=_("About 0.05 for kerosene, 0.1 for diesel and 0.3 for grid electricity."),
    )
    electric = forms.BooleanField(label=_("The other pump runs on the grid"), required=False)
    mean_m_s = NumberField(
        "mean_m_s",
        label=_("Mean wind speed"),
        required=False,
        help_text=_("Enter the value for the month in which the demand is hardest to meet."),
    )
    use = forms.ChoiceField(
        label=_("Use"), choices={"water-supply": _("Water supply"), "irrigation": _("Irrigation")}
    )
    demand_m3_per_day = NumberField("demand_m3_per_day", label=_("Demand"), required=False)
    head_m = NumberField("head_m", label=_("Total head"), required=False)

    def __init__(self, query: QueryDict) -> None:
        super().__init__()
        price = typed(self, "energy_price")
        electric = self.fields["electric"].widget.value_from_datadict(query, {}, "electric")
        follow_choice(price, "price_per_kwh" if electric else "price_per_l")
        price.help_text = _("The price of fuel (%(fuel)s) or of grid electricity (%(grid)s).") % {
            "fuel": quantities.symbol("price_per_l"),
            "grid": quantities.symbol("price_per_kwh"),
        }
        self.fill(self.STARTING_VALUES, query.dict())


_PRICE_LABELS = {
    "real_interest_percent": _("Real interest rate"),
    "life_years": _("Service life of wind and solar pumps"),
    "upkeep_per_year": _("Fixed annual maintenance of wind and solar pumps"),
    "wind_price_per_m2": _("Wind: price per unit of rotor area"),
    "wind_upkeep_percent": _("Wind: annual maintenance"),
    "quality_factor": _("Wind: quality factor"),
    "solar_price_per_wp": _("Solar: price"),
    "solar_upkeep_percent": _("Solar: annual maintenance"),
    "solar_upkeep_per_1000_hours": _("Solar: maintenance for running hours"),
    "subsystem_efficiency": _("Solar: efficiency of motor and pump"),
    "irradiation_kwh_m2_per_day": _("Solar: irradiation"),
    "diesel_price_per_kw": _("Diesel: price"),
    "kerosene_price_per_kw": _("Kerosene: price"),
    "low_fuel_price": _("Low fuel price"),
    "high_fuel_price": _("High fuel price"),
    "low_upkeep_per_1000_hours": _("Low engine maintenance cost"),
    "high_upkeep_per_1000_hours": _("High engine maintenance cost"),
}


class GeneralPricesForm(PartForm):
    """The form of the prices behind the general cost curves."""

    PART = GeneralPrices
    SECTIONS = (Section(_("Prices used in the cost curves"), list(_PRICE_LABELS), folded=True),)

    def __init__(self, query: QueryDict) -> None:
        super().__init__()
        for key, label in _PRICE_LABELS.items():
            quantity = "price_per_l" if key.endswith("fuel_price") else key
            self.fields[key] = NumberField(quantity, label=label)
        self.fill(GeneralPrices().model_dump(), self._prices(query))

    def _prices(self, query: QueryDict) -> dict[str, Any]:
        preset = PRESETS.get(query.get("preset", ""))
        return {key: str(price) for key, price in preset} if preset else query.dict()
