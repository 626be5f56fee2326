"""The forms of a scenario's money, options and components."""

from contextlib import suppress
from typing import Any

from django import forms
from django.utils.html import escape
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.messages import InputError, Problem, gettext_noop, refusal
from common.engine.validation import validate
from common.forms.default_names import DefaultNameForm
from common.forms.fields import show_fallbacks
from common.forms.layout import Section, fields_of
from common.text import quantities
from economics.engine.description import BASIS_ONLY_FOR, Component, Option
from economics.engine.priced_by import energy_price_quantity, rate_quantity, size_quantity
from economics.engine.systems.equipment import quoted_sizes
from economics.models import CostComponent, PumpOption, SiteMoney, SiteOwned
from economics.prices.items import BASES, EQUIPMENT, STANDARD_OPTIONS
from economics.prices.project.catching_up import has_own_amounts
from economics.systems.inputs import quoting
from economics.systems.inputs.amount_forms import follow_choice, put_in_currency, typed
from economics.systems.inputs.describing import pricing_for
from economics.systems.inputs.quote_forms import date_input
from economics.systems.results import last_recommendation, read_snapshot
from projects.models import Scenario
from projects.models.tables import scenario_tables
from projects.sites.input_forms import InputForm
from sizing.engine.description import PhysicalSite
from sizing.engine.duty import DEFAULTS
from sizing.engine.pump_choice import MILL_SIZES
from sizing.engine.wind_options import check_wind_options, wind_pump_of
from sizing.inputs.fields import TableField, blaming_whole_lists
from sizing.inputs.forms import STAND_INS
from sizing.models.inputs import SEARCHED_OR_HELD


def _folded(title: Any, fields: list[str], note: Any = "") -> Section:
    return Section(title, fields, folded=True, note=note, opens_when_filled=True)


class MoneyForm(InputForm):
    """The form of a scenario's interest rate, currency and price year."""

    SECTIONS = (
        Section(
            _("Interest"),
            [
                "real_interest_percent",
                "nominal_interest_percent",
                "inflation_percent",
                "keep_table",
            ],
        ),
        Section(
            _("Currency and year"),
            ["currency", "price_year", "relabel"],
            note=_(
                "Amounts from the price book are converted to this currency and year with the "
                "book's exchange rates and price index. Amounts that were entered for this site "
                "are not converted."
            ),
        ),
    )

    class Meta:
        model = SiteMoney
        fields = fields_of(SiteMoney)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if table := self.instance.annuity_table:
            label = gettext("Keep the annuity factors of “%(name)s” that came with the site file")
            self.fields["keep_table"] = forms.BooleanField(
                label=label % {"name": escape(table["name"])}, required=False, initial=True
            )
        if self.instance.pk and has_own_amounts(self.instance.scenario):
            self.fields["relabel"] = forms.BooleanField(
                label=gettext(
                    "Treat the amounts already entered as being in the new currency and year"
                ),
                help_text=gettext("This is needed only if you change the currency or the year."),
                required=False,
            )

    def check(self) -> None:
        """Require a confirmation before entered amounts take another currency or year.

        A quote in dollars must not silently become a quote in shillings.
        """
        super().check()
        before, money = self.initial, self.instance
        other_year = before["price_year"] not in (None, money.price_year)
        unconfirmed = "relabel" in self.fields and not self.cleaned_data.get("relabel")
        if unconfirmed and (other_year or money.currency != before["currency"]):
            text = gettext_noop(
                "This site has amounts that were entered in %(money)s, and they will not be "
                "converted. Tick this box to continue, and then correct any amounts that are "
                "still in the old currency or year."
            )
            was = f"{before['currency']} {before['price_year'] or ''}".strip()
            raise refusal("other-money", text, "relabel", money=was)

    def clean_keep_table(self) -> None:
        if not self.cleaned_data["keep_table"]:
            self.instance.annuity_table = None

    def clean_currency(self) -> str:
        return str(self.cleaned_data["currency"]).upper()


class OwnedForm(InputForm):
    """The form of a site's existing tank and pipe."""

    SECTIONS = (
        Section(
            _("Existing tank or pipe"),
            [
                *("tank_m3", "pipe_length_m", "tank_repair_cost", "pipe_repair_cost"),
                *("tank_remaining_life_years", "pipe_remaining_life_years"),
            ],
            note=_(
                "Every system uses the existing tank and pipe, and its investment includes only "
                "what must be added."
            ),
        ),
    )

    class Meta:
        model = SiteOwned
        fields = fields_of(SiteOwned)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        super().__init__(data, instance=SiteOwned.to_edit(scenario), prefix=SiteOwned.TABLE)
        put_in_currency(self, pricing_for(scenario).currency)


class NewOptionForm(forms.Form):
    """The form that adds a pump of a chosen technology."""

    technology = forms.ChoiceField(choices=[(key, key) for key in STANDARD_OPTIONS])


class OptionForm(DefaultNameForm, InputForm):
    """The form of one pump, with the fields that apply to its technology."""

    power_curve = TableField(
        _("Turbine's power curve"),
        _(
            "If you enter a power curve, this pump is treated as a wind turbine with an electric "
            "pump. On each line, enter a wind speed and the power: %(wind)s; %(power)s."
        ),
        wind="wind_m_s",
        power="power_kw",
    )
    pump_table = TableField(
        _("Electric pump's table"),
        _(
            "The table is used instead of the efficiency. On each line, enter a total head, a "
            "power and the flow: %(head)s; %(power)s; %(flow)s."
        ),
        head="head_m",
        power="power_w",
        flow="flow_m3_per_hour",
    )

    SECTIONS = (
        Section("", ["name", "grid_distance_km", "available"]),
        Section(
            _("Running costs"),
            [
                "fuel_price",
                "labour_per_day",
                "operation_per_year",
                "source",
                "uses_book",
                "estimated",
            ],
        ),
        _folded(
            _("Already owned"),
            ["owned", "repair_cost", "remaining_life_years"],
            _("Enter an existing tank or pipe on the Inputs page, under “Money”."),
        ),
        _folded(
            _("Sizes"),
            [
                *("wind_pump_type", "hub_height_m", "rotor_diameter_m", "count"),
                *("cylinder_mm", "stroke_mm", "design_wind_speed_m_s"),
                *("peak_wp", "rated_kw", "tank_m3"),
            ],
            _(
                "A size is fixed if you enter it, if it is shown in grey, or if a quote states "
                "it. Windwell chooses the other sizes for the lowest cost."
            ),
        ),
        _folded(
            _("Performance"),
            [
                *("flow_m3_per_hour", "hours_per_day", "derating", "pump_efficiency"),
                *("fuel_l_per_hour", "m3_per_l", "m3_per_kwh", "overall_efficiency"),
                *("electric_pump_type", "subsystem_efficiency", "power_curve", "pump_table"),
            ],
        ),
        _folded(
            _("Breakdowns"),
            [
                *("breakdowns_per_year", "days_per_repair", "downtime_days_per_year"),
                *("no_fuel_days_per_year", "repairs_source"),
            ],
        ),
        _folded(_("Starting and stopping"), ["start_level_percent", "stop_level_percent"]),
        Section(
            _("Limits"),
            ["max_head_m", "max_suction_m", "max_hours_per_day", "max_count"],
            folded=True,
        ),
    )

    class Meta:
        model = PumpOption
        fields = fields_of(PumpOption, but=["technology"])

    def __init__(self, data: Any, option: PumpOption) -> None:
        super().__init__(data, instance=PumpOption.objects.get(pk=option.pk))
        for name in [name for name in self.fields if not Option.applies(name, option.technology)]:
            del self.fields[name]
        pricing = pricing_for(option.scenario)
        put_in_currency(self, pricing.currency, fuel_price=energy_price_quantity(option.technology))
        offered = pricing.running_prices(option.technology) if option.uses_book else {}
        show_fallbacks(self, {key: price["rate"] for key, price in offered.items()})
        if option.technology != "solar":
            show_fallbacks(self, DEFAULTS[option.technology])
        for field in self.fields.values():
            if field.help_text == SEARCHED_OR_HELD:
                field.help_text = ""  # Their section says it once.
        self.site = _physical_site(option.scenario) if option.technology == "wind" else None
        if self.site:
            self._show_site_mill(self.site)

    def _show_site_mill(self, site: PhysicalSite) -> None:
        """Show in grey the values that this option takes from the step “Wind pump”."""
        self.fields["max_count"].help_text = ""
        self.fields["subsystem_efficiency"].help_text = gettext(
            "This applies only to a wind turbine with an electric pump."
        )
        field = self.fields["wind_pump_type"]
        assert isinstance(field, forms.ChoiceField)
        usual = gettext("Same as the site: %(type)s")
        types = dict(PumpOption._meta.get_field("wind_pump_type").flatchoices)
        field.choices = [("", usual % {"type": types[site.wind_pump.type]}), *types.items()]
        with suppress(InputError):
            pump = wind_pump_of(site, validate(Option, self.instance.as_table()))
            keys = {"hub_height_m", "tank_m3", *MILL_SIZES}
            show_fallbacks(self, pump.model_dump(include=keys))

    def check(self) -> None:
        option = self.instance
        with blaming_whole_lists():
            checked = validate(Option, option.as_table())
        try:
            if self.site:
                check_wind_options(self.site, [checked])
        except InputError as error:
            own = (Problem(p.message, (p.paths[0].rpartition(".")[2],)) for p in error.problems)
            raise InputError(*own) from None
        if option.scenario.options.filter(name=option.name, deleted_at=None).exclude(pk=option.pk):
            raise refusal("same-name", gettext_noop("Another pump has this name."), "name")


def _physical_site(scenario: Scenario) -> PhysicalSite | None:
    try:
        return validate(PhysicalSite, STAND_INS | scenario_tables(scenario, PhysicalSite))
    except InputError:
        return None


class ComponentForm(DefaultNameForm, InputForm):
    """The form of one cost component: its unit rate or quote, life and maintenance."""

    UNIT_CHOICES = {"rate": ("per", "item", "model")}
    SECTIONS = (
        Section("", ["name", "item", "model"]),
        Section(_("Price from a unit rate"), ["per", "rate", "fixed", "pipe_bore_mm"]),
        Section(
            _("Or price from a quote"),
            ["investment", "quoted_size", "quoted_tank_m3", "supplier", "quoted_on"],
        ),
        Section("", ["source", "estimated"]),
        Section(_("Service life"), ["life_years", "life_hours", "salvage_percent"]),
        Section(
            _("Maintenance"),
            [
                *("maintenance_per_year", "maintenance_percent"),
                *("maintenance_per_1000_hours", "maintenance_percent_of_fuel"),
            ],
        ),
    )

    class Meta:
        model = CostComponent
        fields = fields_of(CostComponent)
        widgets = {"quoted_on": date_input()}

    def __init__(self, data: Any, component: CostComponent) -> None:
        super().__init__(data, instance=component)
        technology = component.option.technology
        bases = [key for key in BASES if technology in BASIS_ONLY_FOR.get(key, (technology,))]
        self.pricing = pricing_for(component.option.scenario)
        self._offer_bases(bases)
        self._offer_models(bases)
        put_in_currency(self, self.pricing.currency)
        typed(self, "quoted_size").quantity = size_quantity(technology)
        self._explain_rate()
        offered = self.pricing.book_values(component.item, component.book_model, component.option)
        if not component.book_model and self.pricing.parts_of(component.item, component.option):
            offered = {key: value for key, value in offered.items() if key != "rate"}
            self.fields["item"].help_text = gettext(
                "The price book has a separate price for each part of this pump. A unit rate or a "
                "quote that you enter here covers all the parts. To enter your own price for one "
                "part, add a component for that part."
            )
        self.found = last_recommendation(component.option.scenario)
        self.pump = quoting.answered_pump(self.found, component.option)
        show_fallbacks(self, self._answered_sizes(self.pricing.component(component)) | offered)

    def _answered_sizes(self, values: dict[str, Any]) -> dict[str, float | None]:
        """Return the answer's pump or tank size, for a component that is charged by it."""
        if not (self.found and self.pump and "per" in values):
            return {}
        if values["per"] == "tank_m3":
            return {"quoted_tank_m3": quoting.tank_to_quote(self.found, self.pump)}
        works = quoting.is_for_works(values)
        return {} if works else {"quoted_size": quoting.size_to_quote(self.pump)}

    def save(self, commit: bool = True) -> Any:
        if self.instance.quoted_size is not None:
            quoting.allow_its_mills(self.instance.option, self.pump)
        return super().save(commit)

    def follow_choices(self) -> None:
        self._explain_rate()

    def _explain_rate(self) -> None:
        rate, basis = typed(self, "rate"), self._basis()
        follow_choice(rate, rate_quantity(basis))
        rate.label = gettext("Unit rate")
        if basis in BASES:
            text = gettext(
                "The installed price, in %(unit)s unless you change what it is charged for."
            )
            rate.help_text = text % {"unit": self._rate_unit(basis)}

    def _rate_unit(self, basis: str | None) -> str:
        currency = self.pricing.currency
        return quantities.symbol(rate_quantity(basis), currency) or currency

    def _basis(self) -> str | None:
        """Return what the unit rate is charged for, as submitted or else as stored."""
        sent = self.data if self.is_bound else self.initial
        item = EQUIPMENT.get(sent.get("model", "").partition(":")[0] or sent.get("item", ""))
        return sent.get("per") or (item.per if item else None)

    def _offer_bases(self, bases: list[str]) -> None:
        """Set the choices of items and bases, each labelled with the unit of its rate."""

        def with_unit(label: Any, basis: str | None) -> str:
            return f"{label} ({self._rate_unit(basis)})"

        items = {k: with_unit(i.label, i.per) for k, i in EQUIPMENT.items() if i.per in bases}
        self._limit("item", gettext("None: enter my own figures"), items)
        own = {basis: with_unit(capfirst(BASES[basis]), basis) for basis in bases}
        self._limit("per", gettext("Same as the price book item"), own)

    def _offer_models(self, bases: list[str]) -> None:
        row, models = self.instance, self.pricing.prices.models()
        labels = {f"{m.item}:{m.name}": str(m) for m in models if EQUIPMENT[m.item].per in bases}
        chosen = f"{row.item}:{row.book_model}" if row.book_model else ""
        if chosen and chosen not in labels:
            found = self.pricing.prices.find(row.item, row.book_model)
            gone = gettext("%(name)s (not in the price book)") % {"name": row.book_model}
            labels[chosen] = str(found or gone)
        if labels:
            self.fields["model"] = forms.ChoiceField(
                label=gettext("Or a model from the price book"),
                choices=[("", gettext("None")), *labels.items()],
                initial=chosen,
                required=False,
                help_text=gettext(
                    "The price of a model is treated as a quote, which is valid only for the size "
                    "of that model."
                ),
            )

    def clean(self) -> dict[str, Any] | None:
        item, _colon, self.instance.book_model = self.cleaned_data.get("model", "").partition(":")
        if item:
            self.cleaned_data["item"] = item
        return super().clean()

    def _limit(self, name: str, empty_label: str, choices: dict[str, Any]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", empty_label), *choices.items()]

    def check(self) -> None:
        row = self.instance
        validate(Component, self.pricing.component(row))
        if row.item and row.per not in ("", EQUIPMENT[row.item].per) and row.rate is None:
            text = gettext_noop(
                "The unit rate in the price book is for a different unit. Enter your own unit rate."
            )
            raise refusal("other-basis", text, "rate")
        if row.investment is None:
            row.quoted_size = row.quoted_tank_m3 = row.quoted_on = None
            row.supplier = ""
        elif row.quoted_size is None and row.quoted_tank_m3 is None:
            for key, size in self._answered_sizes(self.pricing.component(row)).items():
                setattr(row, key, size)
        self._tie_quote_to_design(validate(Component, self.pricing.component(row)))

    def _tie_quote_to_design(self, component: Component) -> None:
        row = self.instance.option
        if row.scenario.result is None:
            return
        site = read_snapshot(row.scenario.result.snapshot)
        for option in (option for option in site.option if option.name == row.name):
            others = tuple(each for each in option.component if each.name != self.initial["name"])
            rest = option.model_copy(update={"component": others})
            for key, size in quoted_sizes(site, rest, component).items():
                setattr(self.instance, key, size)
