"""Which result a study's page shows, and for a sweep, which slice of it."""

from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from economics.studies.forms.choices import result_choices
from economics.studies.stored import ResultColumn, StoredStudy
from economics.studies.sweep import MOST_DRAWN, Slice, nearest_to_base, spaced


class ViewForm(forms.Form):
    """The form that chooses the result and slice to show, from the page's address.

    A missing or unknown value takes its default.
    """

    def __init__(self, stored: StoredStudy, asked: Any) -> None:
        super().__init__()
        self.stored, self.asked = stored, asked
        sweep, inputs = stored.plan.kind == "sweep", stored.inputs
        outputs = [
            c.output for c in stored.results.values() if sweep or not c.output.names_an_option
        ]
        choices = result_choices(stored.site, outputs)
        self._offer("result", _("Result"), choices, stored.job.parameters["shown"])
        if not sweep or len(inputs) == 1:
            return
        choices = [(str(column.place), column.words.label) for column in inputs]
        across = self._offer("across", _("Horizontal axis"), choices, "0")
        others = [choice for choice in choices if choice[0] != across]
        by = self._offer("by", _("One curve for each"), others, others[0][0])
        for column in (c for c in inputs if str(c.place) not in (across, by)):
            usual = nearest_to_base(column)
            places = sorted({usual, *spaced(column.span.count, MOST_DRAWN).tolist()})
            values = zip(places, column.span.at(np.array(places)), strict=True)
            choices = [(str(place), column.words.show(value)) for place, value in values]
            self._offer(f"at{column.place}", column.words.label, choices, str(usual))

    def _offer(self, name: str, label: Any, choices: list[tuple[str, Any]], usual: str) -> str:
        field = self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False)
        asked = self.asked.get(name, usual)
        self.initial[name] = asked if field.valid_value(asked) else usual
        return str(self.initial[name])

    @property
    def result(self) -> ResultColumn:
        return self.stored.results[self.initial["result"]]

    def cut(self) -> Slice:
        inputs, chosen = self.stored.inputs, self.initial
        by = inputs[int(chosen["by"])] if "by" in chosen else None
        held = [int(chosen.get(f"at{column.place}", 0)) for column in inputs]
        return Slice.of(self.stored, inputs[int(chosen.get("across", 0))], by, held)
