"""The forms of a ranking's weights and scores, as grids with a line for each criterion."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.engine.messages import Problem
from common.engine.validation import validate
from common.forms.fields import NumberField, show_fallbacks
from common.forms.layout import Section
from common.text import quantities
from common.text.default_names import named
from economics.engine.ranking.inputs import BUILT_IN, WEIGHT_KEYS, Ranking, scale_of
from economics.finance.forms.base import TableForm
from economics.models.finance import RankingCriterion, RankingInputs, RankingScore
from economics.systems.inputs.amount_forms import typed


class GridForm(TableForm):
    """Base form with a line of fields for each criterion."""

    SECTIONS = (Section("", ["weighting", "normalisation"]),)

    headings: list[tuple[str, str]]
    """Each column's title, and a hint under it."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.criteria = list(RankingCriterion.listed(self.scenario))
        self.cells: dict[RankingCriterion, list[str]] = {row: [] for row in self.criteria}
        self.cell_at: dict[str, str] = {}
        """The cell that holds each key of the table that was checked."""

    def add_cell(
        self, criterion: RankingCriterion, column: str, field: NumberField, value: Any
    ) -> str:
        name = f"{criterion.code}-{column}"
        self.fields[name], field.required = field, False
        label = f"{criterion}: {field.label}"
        field.widget.attrs.update({"class": "form-control", "aria-label": label})
        self.initial[name] = value
        self.cells[criterion].append(name)
        return name

    @property
    def lines(self) -> list[tuple[RankingCriterion, list[forms.BoundField]]]:
        return [(row, [self[name] for name in names]) for row, names in self.cells.items()]

    def note_other_problem(self, problem: Problem) -> None:
        cell = next((self.cell_at[path] for path in problem.paths if path in self.cell_at), None)
        about = typed(self, cell).quantity if cell else None
        self.add_error(cell, quantities.say(problem.message, about))


class WeightsForm(GridForm):
    """The form of every criterion's weights, by each weighting method."""

    class Meta:
        model = RankingInputs
        fields = ["weighting", "normalisation"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        columns: list[Any] = [RankingCriterion._meta.get_field(k) for k in WEIGHT_KEYS.values()]
        self.headings = [(column.verbose_name, column.help_text) for column in columns]
        for number, row in enumerate(self.criteria, 1):
            for column in columns:
                key, kind = column.name, int if column.name == "rank" else float
                field = NumberField("", kind, label=column.verbose_name)
                cell = self.add_cell(row, key, field, getattr(row, key))
                self.cell_at[f"criterion.{number}.{key}"] = cell

    def check(self) -> None:
        for row, names in self.cells.items():
            for key, name in zip(WEIGHT_KEYS.values(), names, strict=True):
                setattr(row, key, self.cleaned_data.get(name))
        criteria = [row.as_table() for row in self.criteria]
        validate(Ranking, self.instance.as_table() | {"criterion": criteria})

    def write(self) -> None:
        super().write()
        RankingCriterion.objects.bulk_update(self.criteria, list(WEIGHT_KEYS.values()))


class ScoresForm(GridForm):
    """The form of every pump's score on every criterion."""

    shows_units = True

    class Meta:
        model = RankingInputs
        fields: list[str] = []

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.options = list(self.scenario.options.filter(deleted_at=None))
        self.headings = [(named(option.name), "") for option in self.options]
        self.stored = {(s.criterion, s.option): s for s in RankingScore.listed(self.scenario)}
        appraised = self._appraised()
        for row in self.criteria:
            for option in self.options:
                given = self.stored.get((row, option))
                field = NumberField(scale_of(row.name).quantity, label=named(option.name))
                name = self.add_cell(row, str(option.code), field, given and given.value)
                if row.name not in BUILT_IN:
                    self.fields[name].widget.attrs["placeholder"] = _("0 to 10")
                elif (value := appraised.get(option.name, {}).get(row.name)) is not None:
                    show_fallbacks(self, {name: float(f"{value:.4g}")})

    def _appraised(self) -> dict[str, dict[str, float | None]]:
        shown = self.shown()
        ranking = shown.answers.ranking if shown else None
        return ranking.measures.values if ranking and ranking.measures else {}

    def _typed(self) -> dict[str, RankingScore]:
        """Return a score for each cell that is filled in."""
        scores = {}
        for row, names in self.cells.items():
            for option, name in zip(self.options, names, strict=True):
                if (value := self.cleaned_data.get(name)) is not None:
                    links = {"scenario": self.scenario, "criterion": row, "option": option}
                    scores[name] = RankingScore(value=value, **links)
        return scores

    def check(self) -> None:
        filled = self._typed()
        self.cell_at = {f"score.{number}.value": name for number, name in enumerate(filled, 1)}
        scores = [score.as_table() for score in filled.values()]
        validate(Ranking, self.instance.as_table() | {"score": scores})

    def write(self) -> None:
        super().write()
        RankingScore.clear(self.scenario)
        # In their old order, so that the same scores make the same snapshot.
        places = {cell: place for place, cell in enumerate(self.stored)}
        scores = self._typed().values()
        RankingScore.objects.bulk_create(
            sorted(scores, key=lambda s: places.get((s.criterion, s.option), len(places)))
        )
