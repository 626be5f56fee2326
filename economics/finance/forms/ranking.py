"""The forms that start a ranking and edit its criteria and pairwise comparisons."""

import statistics
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.validation import validate
from common.forms.layout import Section
from economics.engine.ranking.inputs import BUILT_IN, WEIGHT_KEYS, Ranking
from economics.finance.forms.base import RowForm, TableForm
from economics.models.finance import RankingCriterion, RankingInputs, RankingPair
from economics.models.finance.ranking import DIRECTIONS, criterion_label
from economics.systems.results import StoredResult

STARTING_CRITERIA = ["unit-cost", "capital-cost", "capacity"]


def _built_in() -> list[tuple[str, str]]:
    return [(name, criterion_label(name)) for name in BUILT_IN]


class StartRankingForm(TableForm):
    """The form that starts a ranking from built-in criteria."""

    criteria = forms.MultipleChoiceField(
        label=_("Criteria"),
        choices=_built_in,
        initial=STARTING_CRITERIA,
        widget=forms.CheckboxSelectMultiple,
        help_text=_(
            "At first, all criteria have the same weight. You can then change the weights and add "
            "your own criteria."
        ),
    )

    class Meta:
        model = RankingInputs
        fields = ["criteria", "normalisation"]

    def take_from_site(self, shown: StoredResult) -> None:
        if shown.site.water.area_ha:
            self.start_with(criteria=[*STARTING_CRITERIA, "cost-per-ha"])

    def check(self) -> None:
        names = self.cleaned_data.get("criteria", ())
        validate(Ranking, self.instance.as_table() | {"criterion": [{"name": n} for n in names]})

    def write(self) -> None:
        super().write()
        for name in self.cleaned_data["criteria"]:
            RankingCriterion.objects.create(scenario=self.scenario, name=name)


class CriterionForm(RowForm):
    """The form of one criterion, either built in or the user's own."""

    OWNER = RankingInputs
    SECTIONS = (Section("", ["built_in", "name", "direction"]),)

    built_in = forms.ChoiceField(label=_("Criterion"), required=False)
    name = forms.CharField(
        label=_("Name of your own criterion"),
        max_length=200,
        required=False,
        help_text=_(
            "For example, spare parts or noise. You give each pump a score from 0 to 10 on this "
            "criterion."
        ),
    )

    class Meta:
        model = RankingCriterion
        fields = ["name", "direction"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.old_name = self.instance.name
        fields: Any = self.fields
        fields["built_in"].choices = [("", gettext("Your own criterion")), *_built_in()]
        fields["direction"].choices = [("", gettext("Default")), *DIRECTIONS.items()]
        fields["direction"].help_text = gettext(
            "By default, less is better for costs, and more is better for the other criteria."
        )
        if self.old_name in BUILT_IN:
            self.initial.update(built_in=self.old_name, name="")
        if self.instance._state.adding:
            self._weigh_like_the_others()

    def _weigh_like_the_others(self) -> None:
        """Give a new criterion the mean weight, or the last place, in each complete method."""
        others = list(RankingCriterion.listed(self.scenario))
        for key in WEIGHT_KEYS.values():
            given = [getattr(other, key) for other in others]
            if given and None not in given:
                last, mean = min(max(given) + 1, limits.CRITERIA), round(statistics.mean(given), 1)
                setattr(self.instance, key, last if key == "rank" else mean)

    def clean(self) -> dict[str, Any] | None:
        built_in, own = self.cleaned_data.get("built_in"), self.cleaned_data.get("name")
        if bool(built_in) == bool(own) and "name" not in self.errors:
            self.add_error(
                "name",
                gettext("Either choose a criterion from the list, or enter a name for your own."),
            )
        elif built_in:
            self.cleaned_data["name"] = built_in
        return super().clean()

    def with_rows(self, table: dict[str, Any], rows: list[dict[str, Any]]) -> dict[str, Any]:
        """Return the table with a renamed criterion also renamed in scores and pairs."""
        for key, link in (("score", "criterion"), ("pair", "first"), ("pair", "second")):
            for row in table.get(key, ()):
                row[link] = self.instance.name if row[link] == self.old_name else row[link]
        return super().with_rows(table, rows)


class PairForm(RowForm):
    """The form of one pairwise comparison of criteria."""

    OWNER = RankingInputs

    class Meta:
        model = RankingPair
        fields = ["first", "second", "ratio"]
