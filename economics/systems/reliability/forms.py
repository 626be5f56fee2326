"""The form of the speed-class method, with the limits of the engine's table."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.engine.messages import InputError, Problem
from common.engine.validation import validate
from common.forms.fields import NumberField
from common.forms.layout import Sectioned
from common.text import quantities
from sizing.engine.speed_classes import ClassTable


class SpeedClassForm(Sectioned, forms.Form):
    """The form of the useful speed classes and the overall efficiency."""

    lowest_m_s = NumberField(
        "wind_m_s",
        label=_("Lowest useful speed class"),
        help_text=_("A class is identified by its middle wind speed, at hub height."),
    )
    highest_m_s = NumberField(
        "wind_m_s",
        label=_("Highest useful speed class"),
        help_text=_("No water is pumped at higher wind speeds."),
    )
    overall_efficiency = NumberField(
        "",
        label=_("Overall efficiency"),
        help_text=_(
            "The share of the wind's power that is transferred to the water, at any useful wind "
            "speed."
        ),
    )

    def __init__(self, data: Any, typed: dict[str, Any] | None) -> None:
        usual = {key: ClassTable.model_fields[key].default for key in self.base_fields}
        super().__init__(data, initial=usual | (typed or {}))

    def clean(self) -> None:
        if self.errors:
            return
        stand_in = {
            "speeds_m_s": [min(max(self.cleaned_data["lowest_m_s"], 0), 60)],
            "months": [{"month": 1, "demand_m3": 1, "hours": [[744]]}],
            "total_head_m": 1,
        }
        try:
            validate(ClassTable, stand_in | self.cleaned_data)
        except InputError as error:
            for problem in error.problems:
                self._show(problem)

    def _show(self, problem: Problem) -> None:
        name = next((path for path in problem.paths if path in self.fields), None)
        if name is None or name not in self.errors:
            about = getattr(self.fields.get(name or ""), "quantity", None)
            self.add_error(name, quantities.say(problem.message, about))
