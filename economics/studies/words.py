"""The labels and units of a study's inputs and results."""

import math
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.charts import Axis
from common.engine.units import decimals_for
from common.text import quantities
from common.text.default_names import named
from economics.engine.description import SiteDescription
from economics.engine.priced_by import energy_quantity
from economics.engine.ranking.inputs import BUILT_IN, Criterion, Pair, Score
from economics.engine.studies import keys
from economics.engine.studies.keys import Key, row_name, value_at
from economics.engine.studies.outputs import Output, options_of, system_name
from economics.engine.studies.plan import LARGEST_END
from economics.engine.studies.units import is_money, quantity_of
from projects.models.inputs import stored_fields
from sizing.engine.siting import Obstacle
from sizing.pumps.wording import obstacle_label

SIZINGS = {
    "as-given": _("Keep the sizes that are entered for the site, and calculate the others"),
    "held": _("Fix all sizes as they are in today's design"),
    "resized": _("Resize every pump and tank at each point"),
}
QUESTIONS = {
    "held": _("How would the system perform once it is built? All sizes are fixed."),
    "resized": _("Would another system be the better choice? Every system is resized."),
}
"""The sizings of a study of systems."""
METHODS = {
    "systems": _("Every system hour by hour, as in the site's answer"),
    "monthly": _("The handbook's monthly method"),
    "hourly": _("Hour by hour, with the tank (slower)"),
}
KINDS = {"tornado": _("Tornado"), "sweep": _("Sweep"), "risk": _("Risk")}
TABLES = {
    "water": _("Water"),
    "demand_plan": _("Demand"),
    "well": _("Well"),
    "well_test": _("Well test"),
    "wind": _("Wind"),
    "siting": _("Trees and buildings"),
    "sun": _("Sun"),
    "wind_pump": _("Wind pump's design"),
    "hourly": _("Hour by hour"),
    "money": _("Money"),
    "owned": _("Existing equipment"),
    "scheme": _("The rest of the scheme"),
    "farm": _("Farm"),
    "tariff": _("Tariff"),
    "lifecycle": _("Life cycle"),
    "electricity": _("Turbine"),
    "ranking": _("Criteria"),
}
_NAMED_BY_TABLE = (
    "siting",
    "demand_plan",
    "well_test",
    "farm",
    "tariff",
    "lifecycle",
    "electricity",
    "ranking",
)
# A form's label leans on its neighbours. These stand alone.
_LABELS = {
    "monthly_mean_m_s": _("Wind speed"),
    "demand_m3_per_day": _("Demand"),
    "measured_height_m": _("Anemometer's height"),
    "measured_roughness_m": _("Roughness at the anemometer"),
    "site_roughness_m": _("Roughness at the pump"),
    "clearness_index": _("Clearness index"),
    "nominal_interest_percent": _("Nominal interest rate"),
    "rated_speed_m_s": _("Wind speed at which furling starts"),
    "cut_out_m_s": _("Wind speed at which the rotor is fully furled"),
    "downtime_days_per_year": _("Downtime for repairs"),
    "investment": _("Investment"),
    "maintenance_percent": _("Maintenance as a share of the investment"),
}
_FORMS = {
    keys.MEAN: _("%(label)s, annual mean"),
    keys.YEARLY: _("%(label)s, annual volume"),
    keys.SCALE: _("%(label)s, as a multiple of today's value"),
    "": _("%(label)s, the same in every month"),
}


@dataclass(frozen=True)
class QuantityLabel:
    """The label and unit of a study's input or result.

    Its methods take metric values, and write them in the reader's units.
    """

    label: str
    quantity: str = ""
    """A name that ends in the unit, or in what a price is for."""
    currency: str = ""
    step: float | None = None
    """The least gap between a sweep's values, which are to be told apart."""

    @property
    def unit(self) -> str:
        return quantities.symbol(self.quantity, self.currency) or self.currency

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def axis(self) -> Axis:
        label = self.label if quantities.symbol(self.quantity) else self.title
        return Axis(label, self.quantity, from_zero=False, currency=self.currency)

    def unit_axis(self) -> Axis:
        """Return an axis that shows only the unit, for a chart whose title has the label."""
        label = "" if quantities.symbol(self.quantity) else self.currency
        return replace(self.axis(), label=label) if self.unit else self.axis()

    def number(self, value: float | None) -> str:
        """Format a value with at least three significant digits."""
        if value is None or math.isnan(value):
            return quantities.UNKNOWN
        value = quantities.shown(self.quantity, value)
        if abs(value) > LARGEST_END:
            return f"{value:.3g}".replace(".", quantities.separators()[0]).replace("-", "−")
        # A whole number of feet isn't quite whole once it has been metric.
        whole = math.isclose(value, round(value), rel_tol=1e-8)
        decimals = 0 if whole else decimals_for(value, self._decimals, 3)
        if not whole and quantities.rounds_a_share_away(self.quantity, value, decimals):
            return quantities.percent_digits(value)
        return quantities.digits(value, decimals)

    @property
    def _decimals(self) -> int:
        step = 1 if self.step is None else quantities.shown(self.quantity, self.step)
        return math.ceil(round(-math.log10(min(max(step, 1e-10), 1)), 6))

    def show(self, value: float | None) -> str:
        number = self.number(value)
        if number == quantities.UNKNOWN:
            return number
        if self.currency:
            return f"{number} {self.unit}".replace(" ", "\u00a0")
        return quantities.with_unit(self.quantity, number)


def input_wording(site: SiteDescription, key: Key) -> QuantityLabel:
    fields = stored_fields(value_at(site, key.table).__class__)
    labels = {name: field.verbose_name for name, field in fields.items()}
    label = str(_LABELS.get(key.name) or labels.get(key.name) or key.name)
    if key.path[:2] == ("ranking", "criterion"):
        label = gettext("Weight (%(way)s)") % {"way": label.lower()}
    if key.limits.monthly:
        label = str(_FORMS[key.form]) % {"label": label}
    if owners := _owners(site, key.table):
        label = f"{', '.join(owners)}: {label}"
    return QuantityLabel(
        label, quantity_of(site, key), _currency(site) if is_money(site, key) else ""
    )


def _owners(site: SiteDescription, path: keys.Path) -> list[str]:
    rows = [
        _row_label(value_at(site, path[: depth + 1])) or str(step + 1)
        for depth, step in enumerate(path)
        if isinstance(step, int)
    ]
    if len(rows) == 2 and rows[0] == rows[1]:
        rows[1] = gettext("the pump alone")
    return [str(TABLES[str(path[0])]), *rows] if path and path[0] in _NAMED_BY_TABLE else rows


def _row_label(row: Any) -> str:
    def criterion(name: str) -> str:
        return gettext(BUILT_IN[name].label) if name in BUILT_IN else name

    if isinstance(row, Criterion):
        return criterion(row.name)
    if isinstance(row, Score):
        return f"{named(row.option)}, {criterion(row.criterion)}"
    if isinstance(row, Pair):
        return f"{criterion(row.first)} / {criterion(row.second)}"
    if isinstance(row, Obstacle):
        return obstacle_label(row)
    return named(row_name(row))


def input_group(site: SiteDescription, key: Key) -> str:
    if key.path[0] == "option":
        return named(value_at(site, key.path[:2]).name)
    return str(TABLES.get(str(key.path[0]), _("Place")))


def result_wording(site: SiteDescription, output: Output, alone: bool = False) -> QuantityLabel:
    """Return a result's label and unit. `alone` leaves out the option's name."""
    measure = output.measure
    label, (kind, _slash, per) = gettext(measure.label), measure.unit.partition("/")
    option = None if output.option is None else site.option[options_of(output.option)[0]]
    if output.option is not None and not alone:
        label = f"{named(system_name(site, output.option))}: {label}"
    if kind != "money":
        return QuantityLabel(label, kind)
    if option and per == "energy":
        per = energy_quantity(option.technology)
    return QuantityLabel(label, f"cost_per_{per}" if per else "", _currency(site))


def _currency(site: SiteDescription) -> str:
    return site.money.currency if site.money else ""
