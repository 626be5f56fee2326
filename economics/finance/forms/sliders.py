"""The sliders with which any reader can try other weights on a stored ranking."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.engine.messages import InputError
from common.forms.merging import both_values
from common.text import quantities
from economics.engine.ranking import methods
from economics.engine.ranking.inputs import Ranking
from economics.models.finance.ranking import NORMALISATIONS, criterion_label


def _positions(ranking: Ranking) -> dict[str, int]:
    """Return each criterion's saved slider position, or else its weight in percent."""
    criteria = ranking.criterion
    at = [criterion.slider or 0 for criterion in criteria]
    if not (ranking.weighting == "sliders" and any(at)):
        at = [100 * w for w in methods.weights(criteria, ranking.pair, ranking.weighting)]
    return {criterion.name: round(value) for criterion, value in zip(criteria, at, strict=True)}


class SlidersForm(forms.Form):
    """The form with a slider for each criterion's weight."""

    normalisation = forms.ChoiceField(
        label=_("Normalisation"),
        choices=NORMALISATIONS,
        widget=forms.Select({"class": "form-select"}),
    )

    def __init__(self, data: Any, stored: Ranking) -> None:
        super().__init__(data, initial={"normalisation": stored.normalisation})
        self.stored = self.moved = stored
        self.names = [f"slider-{number}" for number in range(1, len(stored.criterion) + 1)]
        for name, (criterion, at) in zip(self.names, _positions(stored).items(), strict=True):
            self.fields[name] = forms.IntegerField(
                label=criterion_label(criterion),
                min_value=0,
                max_value=100,
                initial=at,
                widget=forms.NumberInput({"type": "range", "class": "form-range"}),
            )

    @property
    def sliders(self) -> list[forms.BoundField]:
        return [self[name] for name in self.names]

    def merged_into(self, now: Ranking) -> tuple["SlidersForm", list[str]]:
        """Apply the sender's changes to the current ranking, and list any conflicts."""
        sent: dict[str, Any] = {}
        form, conflicts = SlidersForm(sent, now), []
        was = dict(zip(_positions(self.stored), self.names, strict=True))
        pairs = zip(map(was.get, _positions(now)), form.names, strict=True)
        for old, name in (*pairs, ("normalisation", "normalisation")):
            sent[name] = theirs = form[name].initial
            if old and (mine := self.cleaned_data[old]) != self[old].initial:
                sent[name] = mine
                if theirs not in (mine, self[old].initial):
                    conflicts.append(both_values(form.fields[name], [str(theirs)], [str(mine)]))
        return form, conflicts

    def clean(self) -> None:
        if self.errors:
            return
        sliders = [self.cleaned_data[name] for name in self.names]
        try:
            self.moved = self.stored.with_sliders(sliders, self.cleaned_data["normalisation"])
        except InputError as error:
            self.add_error(None, quantities.say(error.problems[0].message))
