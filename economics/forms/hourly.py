"""The forms of the least-cost questions. Their limits are those of the engine's request."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from economics.engine import eligibility
from economics.engine.description import SiteDescription
from economics.engine.hourly.pricing import find_option, resizable, wind_option
from economics.engine.hourly.request import Rates, Request
from economics.forms import amounts
from economics.hourly.questions import Asked
from economics.hourly.type_prices import option_by_type
from projects import quantities
from projects.engine.messages import InputError, Problem, gettext_noop, refusal
from projects.engine.validation import validate
from projects.forms.fields import ListField, NumberField
from projects.forms.layout import Section, Sectioned, section_helper
from projects.models import Scenario
from projects.names import named
from sizing.engine.pump_choice import ENGINES, MUSCLES
from sizing.engine.speed_classes import ClassTable
from sizing.models.catalogue import CataloguePump


def _optional(quantity: str, label: Any, help_text: Any = "") -> NumberField:
    return NumberField(quantity, label=label, help_text=help_text, required=False)


class QuestionForm(Sectioned, forms.Form):
    """Once valid, `asked` holds the job's parameters."""

    asked: dict[str, Any]

    def __init__(
        self,
        data: Any,
        site: SiteDescription,
        typed: dict[str, Any] | None,
        scenario: Scenario | None = None,
    ) -> None:
        self.site, self.scenario = site, scenario
        super().__init__(data, initial=self.starting_values() | (typed or {}))

    def starting_values(self) -> dict[str, Any]:
        raise NotImplementedError

    def ask(self) -> dict[str, Any]:
        raise NotImplementedError

    def given(self, keys: Iterable[str]) -> dict[str, Any]:
        values = {key: self.cleaned_data.get(key) for key in keys}
        return {key: value for key, value in values.items() if value not in (None, "")}

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.asked = self.ask()
        except InputError as error:
            for problem in error.problems:
                self._show(problem)

    def _show(self, problem: Problem) -> None:
        steps = (step for path in problem.paths for step in path.split("."))
        name = next((step for step in steps if step in self.fields), None)
        if name is None or name not in self.errors:
            about = getattr(self.fields.get(name or ""), "quantity", None)
            self.add_error(name, quantities.say(problem.message, about))


_LIMITS = ["max_unmet_percent", "max_month_unmet_percent"]
_WIND_ONLY = ["sizes", "max_rotor_m", "towers_m", "tower_price_per_m", "rotor_price_per_m2"]
_RATES = ["rotor_price_per_m2", "solar_price_per_wp", "tank_price_per_m3", "life_years"]
_PRICES = ("rotor_price_per_m2", "solar_price_per_wp", "tank_price_per_m3", "tower_price_per_m")


class SearchForm(QuestionForm):
    """A wind pump and its tank. Subclasses add solar or a back-up."""

    LEFT_OUT: ClassVar[list[str]] = ["solar_price_per_wp", "backup"]

    max_unmet_percent = NumberField(
        "unmet_percent",
        label=_("Shortfall allowed in the year"),
        help_text=_("The share of the year's demand that may go unmet."),
    )
    max_month_unmet_percent = _optional(
        "unmet_percent",
        _("Shortfall allowed in the worst month"),
        _("Empty takes the site's own limit, if it has one."),
    )
    sizes = forms.ChoiceField(
        label=_("Choose from"),
        choices={"catalogue": _("The catalogue's sizes"), "free": _("Free sizes")},
        help_text=_("Free sizes keep the site's type of wind pump."),
    )
    backup = forms.ChoiceField(label=_("Back-up"), help_text=_("One of the site's options."))
    rotor_price_per_m2 = _optional(
        "price_per_m2", _("Wind pump"), _("Installed, for the rotor's swept area.")
    )
    solar_price_per_wp = _optional(
        "price_per_wp", _("Solar pump"), _("Installed, for the array's peak power.")
    )
    tank_price_per_m3 = _optional("price_per_m3", _("Tank"))
    life_years = _optional("life_years", _("Life"), _("Of pump and tank. Empty is 15."))
    max_rotor_m = _optional("rotor_m", _("Largest rotor"))
    max_tank_m3 = _optional("tank_m3", _("Largest tank"), _("Empty is 90 days' demand."))
    tower_price_per_m = _optional(
        "price_per_m",
        _("Extra tower height"),
        _("Above the site's tower. Empty keeps the nearest height."),
    )
    towers_m = ListField(
        "towers_m",
        label=_("Other towers to try"),
        required=False,
        help_text=_(
            "With free sizes: heights with semicolons between them. The catalogue lists its own."
        ),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        site = self.site
        for name in _PRICES:
            amounts.typed(self, name).currency = site.money.currency if site.money else ""
        self.fields["max_rotor_m"].help_text = gettext("Empty is %(size)s.") % {
            "size": quantities.quantity("rotor_m", Request().max_rotor_m)
        }
        backup = self.fields["backup"]
        assert isinstance(backup, forms.ChoiceField)
        backup.choices = [(name, named(name)) for name in backups(site)]
        for name in self.LEFT_OUT:
            del self.fields[name]
        self.lacking = self._lacking_rates()
        for name in self.lacking:
            self.fields[name].required = True

    def starting_values(self) -> dict[str, Any]:
        return {
            "max_unmet_percent": eligibility.max_unmet_percent(self.site),
            "max_month_unmet_percent": self.site.hourly.max_month_unmet_percent,
            "sizes": "catalogue" if CataloguePump.objects.alive().exists() else "free",
        }

    def clean_towers_m(self) -> list[float] | None:
        return [
            height for height in self.cleaned_data["towers_m"] or () if height is not None
        ] or None

    def _lacking_rates(self) -> set[str]:
        """The rates to be typed, as the site's own prices can't follow a change of size."""
        checks: dict[str, Callable[[], object]] = {
            "rotor_price_per_m2": lambda: wind_option(self.site, Request()),
            "solar_price_per_wp": lambda: self._solar_option(self.site),
        }
        lacking: set[str] = set()
        for name in checks.keys() & self.fields.keys():
            try:
                checks[name]()
            except InputError:
                lacking |= {name, "tank_price_per_m3"}
        return lacking

    def _solar_option(self, site: SiteDescription) -> object:
        own_tank = () if "sizes" in self.fields else ("tank_m3",)
        return resizable(find_option(site, ["solar"], None), "peak_wp", *own_tank)

    @property
    def helper(self) -> Any:
        note = gettext("Rates typed here replace all of that pump's costs, for this search only.")
        if self.lacking:
            why = gettext("The site has no rates for these sizes, and a quote can't be resized.")
            note = f"{why} {note}"
        rates = Section(
            gettext("Rates") if self.lacking else gettext("Other rates than the site's"),
            _RATES,
            folded=not self.lacking,
            note=note,
        )
        sizes = ["max_rotor_m", "max_tank_m3", "tower_price_per_m", "towers_m"]
        first = Section("", [*_LIMITS, "sizes", "backup"])
        return section_helper(self, [first, rates, Section(_("Sizes"), sizes, folded=True)])

    def ask(self) -> dict[str, Any]:
        request = self.given(Request.model_fields)
        asked = {"request": request, **self.given(["backup"])}
        shared = self.given(["tank_price_per_m3", "life_years"])
        if rotor := self.given(["rotor_price_per_m2"]):
            request["rates"] = rotor | shared
        if solar := self.given(["solar_price_per_wp"]):
            asked["solar_rates"] = solar | shared
            validate(Rates, {"rotor_price_per_m2": 1, **shared})
        if shared and not rotor and not solar:
            text = gettext_noop("Give the pump's rate too, or leave all the rates empty.")
            raise refusal("missing", text, *_RATES)
        if self.cleaned_data.get("sizes") == "catalogue":
            request["catalogue"] = [pump.as_table() for pump in CataloguePump.objects.alive()]
            if not request["catalogue"]:
                raise refusal("no-catalogue", gettext_noop("The catalogue is empty."), "sizes")
        self._check_prices(validate(Asked, asked))
        if self.scenario and "catalogue" in request and not rotor:
            types = {entry["type"] for entry in request["catalogue"]}
            own = wind_option(self.site, Request())
            request["option_by_type"] = option_by_type(self.scenario, own, types)
        return asked

    def _check_prices(self, asked: Asked) -> None:
        if "rotor_price_per_m2" in self.fields:
            wind_option(self.site, asked.request)
        if "solar_price_per_wp" in self.fields:
            self._solar_option(asked.priced(self.site))
        if asked.backup:
            resizable(find_option(self.site, (*ENGINES, *MUSCLES), asked.backup))


def backups(site: SiteDescription) -> list[str]:
    kinds = (*ENGINES, *MUSCLES)
    return [o.name for o in site.option if o.technology in kinds and o.available]


class FuelSaverForm(SearchForm):
    LEFT_OUT = ["solar_price_per_wp"]


class WindAndSolarForm(SearchForm):
    LEFT_OUT = ["backup"]


class SolarForm(SearchForm):
    LEFT_OUT = ["backup", *_WIND_ONLY]


class SpeedClassForm(QuestionForm):
    lowest_m_s = NumberField(
        "wind_m_s",
        label=_("Slowest useful class"),
        help_text=_("By the speed in the middle of the class, at the hub."),
    )
    highest_m_s = NumberField(
        "wind_m_s", label=_("Fastest useful class"), help_text=_("Faster winds pump nothing.")
    )
    overall_efficiency = NumberField(
        "",
        label=_("Overall efficiency"),
        help_text=_("The share of the wind's power that reaches the water, at any useful speed."),
    )

    def starting_values(self) -> dict[str, Any]:
        return {key: ClassTable.model_fields[key].default for key in self.base_fields}

    def ask(self) -> dict[str, Any]:
        rules = self.given(self.fields)
        stand_in = {
            "speeds_m_s": [min(max(rules["lowest_m_s"], 0), 60)],
            "months": [{"month": 1, "demand_m3": 1, "hours": [[744]]}],
            "total_head_m": 1,
        }
        validate(ClassTable, stand_in | rules)
        return rules
