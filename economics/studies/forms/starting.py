"""The forms that start a study and build its plan."""

from collections.abc import Iterator
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import InputError
from common.engine.validation import validate
from common.forms.fields import ListField, NumberField
from common.text import quantities
from common.text.default_names import given
from economics.engine.studies.defaults import WIND, span_around
from economics.engine.studies.outputs import CORE, Output
from economics.engine.studies.plan import Kind, Span, StudyPlan
from economics.engine.studies.system_model import SystemsModel, study_model
from economics.engine.studies.units import quantity_of
from economics.engine.studies.variables import Variable
from economics.studies.forms.choices import StudyChoices, result_choices
from economics.studies.words import METHODS, QUESTIONS, SIZINGS, input_wording
from economics.systems.inputs.amount_forms import follow_choice, typed

USUAL_STEPS = 11
USUAL_SYSTEM_CASES = 500
_TORNADO_NAME, _RISK_NAME = _("What matters most"), _("How sure the result is")
given(_TORNADO_NAME, _RISK_NAME)


class StudyForm(forms.Form):
    """Base form of a study's settings.

    A field that is not submitted takes its initial value, so one button can start a study.
    """

    KIND: ClassVar[Kind]
    minutes: int | None = None
    """About how long a valid study of systems takes."""
    SETTINGS: ClassVar[tuple[str, ...]] = ("sizing", "result", "name", "everything")

    result = forms.ChoiceField(
        label=_("Result"),
        required=False,
        help_text=_("You can view the other results after the study has run."),
    )
    sizing = forms.ChoiceField(
        label=_("Design"),
        choices=SIZINGS,
        required=False,
        help_text=_(
            "When a size changes, prices from unit rates are calculated again. A quote keeps its "
            "price, and the study shows a warning."
        ),
    )
    method = forms.ChoiceField(required=False, widget=forms.HiddenInput)
    name = forms.CharField(
        label=_("Name"), max_length=200, required=False, help_text=_("Default: an automatic name.")
    )
    everything = forms.BooleanField(
        label=_("Calculate all results"),
        required=False,
        help_text=_(
            "Costs, sizes and unmet demand are always calculated. Tick this to add the break-even "
            "volumes and the owner's financial results, even if you did not choose them above. "
            "The study then takes longer."
        ),
    )

    def __init__(self, offer: StudyChoices, data: Any = None, preset: str = "") -> None:
        super().__init__(data)
        self.offer = offer
        outputs = [o for o in offer.outputs if self.KIND == "sweep" or not o.names_an_option]
        self.fields["result"].choices = result_choices(offer.site, outputs)  # type: ignore[attr-defined]
        self.initial.update(
            result=offer.usual_result, sizing=offer.usual_sizing, method=offer.METHOD
        )
        self.fields["method"].choices = [(offer.METHOD, METHODS[offer.METHOD])]  # type: ignore[attr-defined]
        if offer.answer:
            del self.fields["everything"]
            self.fields["sizing"] = forms.ChoiceField(
                label=_("Question"), choices=QUESTIONS, required=False, widget=forms.RadioSelect
            )
        self.add_inputs(preset)

    def add_inputs(self, preset: str) -> None:
        raise NotImplementedError

    def spans(self) -> Iterator[Span]:
        raise NotImplementedError

    def usual_name(self) -> str:
        raise NotImplementedError

    def settings(self) -> list[forms.BoundField]:
        return [self[name] for name in self.SETTINGS if name in self.fields]

    def chosen(self, name: str) -> Any:
        value = self.cleaned_data.get(name)
        return self[name].initial if value in (None, "") else value

    def kept_outputs(self) -> list[str]:
        groups = CORE, Output.parse(self.chosen("result")).measure.group
        everything = self.cleaned_data.get("everything") or self.KIND == "tornado"
        return [str(o) for o in self.offer.outputs if everything or o.measure.group in groups]

    def clean(self) -> None:
        spans = [] if self.errors else list(self.spans())
        if self.errors:
            return
        names = ("method", "sizing", "cases", "seed", "shape")
        plan = {name: self.chosen(name) for name in names if name in self.fields}
        plan |= {"kind": self.KIND, "spans": spans, "outputs": self.kept_outputs()}
        try:
            self.plan = validate(StudyPlan, plan)
            model = study_model(self.offer.site, self.plan, self.offer.answer)
            if isinstance(model, SystemsModel):
                model.refuse_too_long()
                self.minutes = model.minutes
        except InputError as error:
            for problem in error.problems:
                self._refuse(problem.paths[0], quantities.say(problem.message))

    def _refuse(self, key: str, reason: str) -> None:
        fields = [name for name, chosen in self.cleaned_data.items() if chosen == key]
        self.add_error(fields[-1] if fields else None, reason)


class TornadoForm(StudyForm):
    """The form that starts a tornado study."""

    KIND = "tornado"
    SETTINGS = StudyForm.SETTINGS[:-1]

    def add_inputs(self, preset: str) -> None:
        self.fields["inputs"] = forms.MultipleChoiceField(
            choices=self.offer.input_choices(in_percent=True),
            required=False,
            widget=forms.CheckboxSelectMultiple({"class": "form-check-input"}),
            initial=[span.key for span in self.offer.usual_spans],
        )

    def spans(self) -> Iterator[Span]:
        # Only the whole form sends a result. The one button sends nothing, and means the usual.
        usual = () if "result" in self.data else self["inputs"].initial
        for key in dict.fromkeys(self.cleaned_data["inputs"] or usual):
            yield Span(key=key)

    def usual_name(self) -> str:
        return str(_TORNADO_NAME)


class RowsForm(StudyForm):
    """Base form of a study with a row for each input and its range."""

    ROW: ClassVar[tuple[str, ...]] = ("input", "low", "high")
    row_count = 0

    def add_row(self, choices: list[tuple[str, Any]], span: Span | None = None) -> None:
        self.row_count += 1
        fields = {
            "input": forms.ChoiceField(label=_("Input"), choices=[("", "–"), *choices]),
            "low": NumberField("", label=_("From")),
            "high": NumberField("", label=_("To")),
            "steps": NumberField("", int, label=_("Steps")),
            "values": ListField("", label=_("Or these values")),
        }
        start = span and {
            "input": span.key,
            "low": span.low,
            "high": span.high,
            "steps": span.steps,
        }
        for name in self.ROW:
            fields[name].required = False
            fields[name].widget.attrs.pop("inputmode", None)  # It has no minus sign.
            fields[name].initial = (start or {}).get(name)
            self.fields[f"{name}{self.row_count}"] = fields[name]
        self._give_unit(
            self.data.get(f"input{self.row_count}") if self.is_bound else span and span.key
        )

    def _give_unit(self, key: Any) -> None:
        """Give the last row's fields the unit of its input."""
        variable = self.offer.variables.get(key)
        quantity = quantity_of(self.offer.site, variable.key) if variable else ""
        for name in {"low", "high", "values"}.intersection(self.ROW):
            follow_choice(typed(self, f"{name}{self.row_count}"), quantity)

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}{n}"] for name in self.ROW] for n in range(1, self.row_count + 1)]

    def spans(self) -> Iterator[Span]:
        for number in range(1, self.row_count + 1):
            row = {name: self.cleaned_data[f"{name}{number}"] for name in self.ROW}
            if row["input"] and (
                span := self.span(number, self.offer.variables[row["input"]], row)
            ):
                yield span

    def span(self, number: int, variable: Variable, row: dict[str, Any]) -> Span | None:
        usual = span_around(variable)
        ends = {name: row[name] for name in ("low", "high") if row[name] is not None}
        if len(ends) < 2 and not variable.base:
            self.add_error(
                f"low{number}",
                gettext("Enter both the lowest and the highest value of this input."),
            )
            return None
        span = usual.model_copy(update=ends | {"likeliest": variable.base})
        if span.low >= span.high:
            self.add_error(f"high{number}", gettext("The highest value must be above the lowest."))
        elif span.whole and (span.low % 1 or span.high % 1):
            self.add_error(f"low{number}", gettext("This input must be a whole number."))
        return span


class SweepForm(RowsForm):
    """The form that starts a sweep."""

    KIND = "sweep"
    ROW = (*RowsForm.ROW, "steps", "values")

    def add_inputs(self, preset: str) -> None:
        chosen = self.offer.presets().get(preset, {"inputs": [(WIND, 0.7, 1.3, USUAL_STEPS)]})
        spans: list[Span | None] = [
            span_around(self.offer.variables[key], low, high).model_copy(update={"steps": steps})
            for key, low, high, steps in chosen["inputs"]
            if key in self.offer.variables
        ]
        self.initial.update({name: chosen[name] for name in ("result", "sizing") if name in chosen})
        choices = self.offer.input_choices()
        for span in (spans + [None] * limits.SWEPT_INPUTS)[: limits.SWEPT_INPUTS]:
            self.add_row(choices, span)

    def span(self, number: int, variable: Variable, row: dict[str, Any]) -> Span | None:
        if values := {value for value in row["values"] or () if value is not None}:
            return Span(key=row["input"], values=tuple(sorted(values)))
        steps = USUAL_STEPS if row["steps"] is None else row["steps"]
        if steps < 2:
            self.add_error(f"steps{number}", gettext("A range needs at least 2 steps."))
        span = super().span(number, variable, row)
        return span and span.model_copy(update={"steps": steps})

    def usual_name(self) -> str:
        keys = (self.offer.variables[span.key].key for span in self.plan.spans)
        return " × ".join(input_wording(self.offer.site, key).label for key in keys)


class RiskForm(RowsForm):
    """The form that starts a risk study."""

    KIND = "risk"
    SETTINGS = (*StudyForm.SETTINGS[:2], "cases", "shape", "seed", *StudyForm.SETTINGS[2:])
    SPARE_ROWS = 3

    cases = NumberField(
        "",
        int,
        label=_("Number of cases"),
        required=False,
        initial=2000,
        help_text=_("With 2000 cases, a probability is accurate to about 2 percentage points."),
    )
    shape = forms.ChoiceField(
        label=_("Distribution within each range"),
        choices={
            "triangular": _("Today's value is the most likely"),
            "uniform": _("All values are equally likely"),
        },
        required=False,
        initial="triangular",
    )
    seed = NumberField(
        "",
        int,
        label=_("Seed"),
        required=False,
        initial=1,
        help_text=_("The same seed always produces the same random cases."),
    )

    def add_inputs(self, preset: str) -> None:
        self.initial["sizing"] = "held"
        if self.offer.answer:
            self.initial["cases"] = USUAL_SYSTEM_CASES
            self.fields["cases"].help_text = _(
                "With 500 cases, a probability is accurate to about 4 percentage points."
            )
        choices = self.offer.input_choices()
        for span in [*self.offer.usual_spans, *[None] * self.SPARE_ROWS]:
            self.add_row(choices, span)

    def clean_cases(self) -> int | None:
        return self._at_least("cases", 10)

    def clean_seed(self) -> int | None:
        return self._at_least("seed", 0)

    def _at_least(self, name: str, least: int) -> int | None:
        value: int | None = self.cleaned_data[name]
        if value is not None and value < least:
            raise forms.ValidationError(_("Must be at least %(ge)s."), params={"ge": least})
        return value

    def usual_name(self) -> str:
        return str(_RISK_NAME)
