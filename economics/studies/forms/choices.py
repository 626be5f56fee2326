"""The inputs and results that a study of a site can use, with their labels."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from common.text.default_names import named
from economics.engine.appraisal import appraise
from economics.engine.description import SiteDescription
from economics.engine.studies.defaults import WIND, leading_options, spans_of, usual_spans
from economics.engine.studies.keys import SCALE, Key, site_keys
from economics.engine.studies.outputs import Output, site_outputs, system_name
from economics.engine.studies.plan import Method, Span
from economics.engine.studies.sizes import Sizing
from economics.engine.studies.system_inputs import code_of, system_outputs, system_variable
from economics.engine.studies.variables import Variable
from economics.engine.systems.results import Recommendation
from economics.studies.words import input_group, input_wording, result_wording

Choices = list[tuple[str, Any]]
_BOOKKEEPING = {
    *("price_year", "annuity_table", "quoted_size", "quoted_tank_m3", "measured_years"),
    *("catalogue", "mill_price"),
}


class StudyChoices:
    """The inputs and results available to a study by the handbook's methods.

    `hours` includes the inputs that monthly means ignore.
    """

    METHOD: Method = "monthly"
    answer: Recommendation | None = None

    def __init__(self, site: SiteDescription, hours: bool = True) -> None:
        self.site, self.appraisal, self._hours = site, appraise(site), hours

    def _variable(self, key: Key) -> Variable:
        return Variable.of(self.site, self.appraisal, key)

    @cached_property
    def variables(self) -> dict[str, Variable]:
        keys = (k for k in site_keys(self.site) if _BOOKKEEPING.isdisjoint(k.path))
        keys = (k for k in keys if k.form != SCALE and (self._hours or not k.needs_hours))
        return {str(each.key): each for each in map(self._variable, keys) if each.can_vary}

    @cached_property
    def outputs(self) -> list[Output]:
        return list(site_outputs(self.site))

    @cached_property
    def usual_spans(self) -> list[Span]:
        return usual_spans(self.site, self.appraisal)

    def input_choices(self, in_percent: bool = False) -> Choices:
        """Return the inputs that can be varied, grouped for a select field.

        A step in percent needs a starting value, and only one way to change the months.
        """
        groups: dict[str, Choices] = {}
        for key, variable in self.variables.items():
            months_otherwise = variable.key.limits.monthly and variable.key.form != "mean"
            if in_percent and (not variable.base or months_otherwise):
                continue
            words = input_wording(self.site, variable.key)
            label = words.title
            if variable.base is not None:
                today = {"input": label, "value": words.number(variable.base)}
                label = _("%(input)s · today %(value)s") % today
            groups.setdefault(input_group(self.site, variable.key), []).append((key, label))
        return list(groups.items())

    @property
    def usual_sizing(self) -> Sizing:
        """Return the default sizing, which fixes the sizes if the rotor is quoted.

        A quoted rotor that was resized would cost the same in any wind, and so hide the risk.
        """
        wind = (option for option in self.site.option if option.technology == "wind")
        quoted = any(
            part.investment is not None and part.per in (None, "rotor_m2")
            for option in wind
            for part in option.component
        )
        return "held" if quoted and self.site.wind_pump.rotor_diameter_m is None else "as-given"

    @property
    def usual_result(self) -> str:
        wind = self.appraisal.wind
        if wind:
            return str(Output("unit_cost", self.appraisal.options.index(wind)))
        if self.site.option:
            return "lowest_unit_cost"
        return "turbine_present_value" if self.site.electricity else "required_rotor_diameter_m"

    def presets(self) -> dict[str, dict[str, Any]]:
        """Return the common sweeps, each with its title, result, inputs and their factors."""
        presets: dict[str, dict[str, Any]] = {}
        options, wind = self.appraisal.options, self.appraisal.wind
        engines = [o for o in options if o.break_even_energy_price is not None and o.unit_cost]
        if wind and engines:
            engine = min(engines, key=lambda o: (not o.ranked, o.unit_cost))
            ours, theirs = (f"option.{options.index(o) + 1}" for o in (wind, engine))
            presets["winner"] = {
                "title": _("Best pump, by wind speed and energy price"),
                "result": "cheapest",
                "inputs": [(WIND, 0.5, 1.5, 41), (f"{theirs}.fuel_price", 0, 3, 41)],
            }
            presets["break-even"] = {
                "title": _("Break-even price, by volume and investment"),
                "result": f"{theirs}.equal_volume_price",
                "inputs": [
                    ("water.demand_m3_per_day.yearly_m3", 0.25, 3, 34),
                    (f"{ours}.investment", 0.5, 1.5, 5),
                ],
                "sizing": "held",
            }
        if self.site.electricity:
            presets["turbine"] = {
                "title": _("Turbine's break-even period, by investment"),
                "result": "turbine_break_even_years",
                "inputs": [("electricity.investment", 0.2, 1.5, 27)],
            }
        return presets


class SystemStudyChoices(StudyChoices):
    """The inputs and results available to a study that starts from the site's answer."""

    METHOD = "systems"
    answer: Recommendation

    def __init__(self, site: SiteDescription, answer: Recommendation) -> None:
        super().__init__(site)
        self.answer = answer

    def _variable(self, key: Key) -> Variable:
        return system_variable(self.site, self.answer, self.appraisal, key)

    @cached_property
    def outputs(self) -> list[Output]:
        return list(system_outputs(self.site))

    @cached_property
    def usual_spans(self) -> list[Span]:
        return spans_of(self.site, self._variable, leading_options(self.site, self.answer))

    @property
    def usual_sizing(self) -> Sizing:
        return "resized"

    @property
    def usual_result(self) -> str:
        system = self.answer.answer or self.answer.system(self.answer.closest)
        return (
            str(Output("unit_cost", code_of(self.site, system))) if system else "lowest_unit_cost"
        )

    def presets(self) -> dict[str, dict[str, Any]]:
        """Return the map of the best system by wind and energy price, or other inputs."""
        options = {option.name: (n, option) for n, option in enumerate(self.site.option, 1)}
        priced = [options[name] for s in self.answer.systems if s.costs for name in s.options]
        inputs = [(WIND, 0.5, 1.5, 11)] if any(o.technology == "wind" for _n, o in priced) else []
        inputs += [(f"option.{n}.fuel_price", 0, 3, 31) for n, o in priced if o.fuel_price][:1]
        inputs += [(f"option.{n}.investment", 0.5, 1.5, 21) for n, _option in priced[:1]]
        inputs += [("money.real_interest_percent", 0, 2, 21)]
        return {"winner": {"result": "cheapest", "inputs": inputs[:2]}}


def result_choices(site: SiteDescription, outputs: Iterable[Output]) -> Choices:
    groups: dict[str, Choices] = {}
    for output in outputs:
        group = _("The site") if output.option is None else named(system_name(site, output.option))
        groups.setdefault(group, []).append((str(output), result_wording(site, output).title))
    return list(groups.items())
