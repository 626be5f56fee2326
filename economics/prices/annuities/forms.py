"""The form of an annuity table, for an organisation's pages and for the admin."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import InputError
from common.engine.validation import validate
from common.forms.fields import ListField
from common.forms.layout import Section
from common.text import quantities
from economics.engine.annuity import OfficialFactor, OfficialFactors, TableCell
from economics.models.annuities import AnnuityTable
from projects.sites.input_forms import VersionedForm


def _said(error: InputError) -> str:
    return " ".join(quantities.say(problem.message) for problem in error.problems)


class AxisField(ListField):
    """A list of a table's interest rates or service lives, in the order entered."""

    def __init__(self, quantity: str, most: int, **options: Any) -> None:
        super().__init__(quantity, **options)
        self.most = most

    def read(self, text: str) -> list[float]:
        values = [value for value in super().read(text.replace("%", "")) if value is not None]
        if len(values) > self.most:
            raise ValidationError(gettext("Enter at most %(most)s numbers.") % {"most": self.most})
        usual = {"interest_percent": 0, "life_years": 1}
        cells = [validate(TableCell, usual | {self.quantity: value}) for value in values]
        if len({cell.place for cell in cells}) < len(cells):
            raise ValidationError(gettext("The same number is entered twice."))
        return values


class AnnuityTableForm(VersionedForm):
    """The form of an annuity table's rates, service lives and official factors."""

    SECTIONS = (
        Section("", ["name", "source"]),
        Section("", ["rates_percent", "lives_years", "factors"]),
    )

    rates_percent = AxisField(
        "interest_percent",
        limits.ANNUITY_RATES,
        label=_("Real interest rates"),
        help_text=_("These are the columns of the table, such as 4; 6; 8; 10."),
        widget=forms.Textarea({"rows": 1}),
    )
    lives_years = AxisField(
        "life_years",
        limits.ANNUITY_LIVES,
        label=_("Service lives"),
        help_text=_("These are the rows of the table, such as 5; 10; 15; 20."),
        widget=forms.Textarea({"rows": 2}),
    )
    factors = forms.CharField(
        label=_("Official factors"),
        required=False,
        max_length=30_000,
        widget=forms.Textarea({"rows": 8}),
        help_text=_(
            "Fill this in only if a lender prescribes its own factors. On each line, enter a "
            "service life and then a factor for each interest rate, with a dash where the formula "
            "applies: 10; 0.1233; –; 0.149; –. You can paste rows from a spreadsheet."
        ),
    )

    class Meta:
        model = AnnuityTable
        fields = ["name", "source", "rates_percent", "lives_years", "factors"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        table = self.instance
        entered = {(e["life_years"], e["interest_percent"]): e["factor"] for e in table.factors}
        lines = (
            [life, *(entered.get((life, rate)) for rate in table.rates_percent)]
            for life in table.lives_years
        )
        self.initial["factors"] = "\n".join(
            quantities.list_to_typed("", line) for line in lines if any(line[1:])
        )

    def clean_name(self) -> str:
        try:
            return validate(OfficialFactors, {"name": self.cleaned_data["name"]}).name
        except InputError as error:
            raise ValidationError(_said(error)) from None

    def clean_factors(self) -> list[dict[str, float]]:
        if self.errors.keys() & {"rates_percent", "lives_years"}:
            return []
        entries: list[dict[str, float]] = []
        faults, unused = [], list(self.cleaned_data["lives_years"])
        for number, line in enumerate(self.cleaned_data["factors"].splitlines(), 1):
            try:
                entries += self._read_line(line, unused) if line.strip() else []
            except (InputError, ValidationError) as error:
                fault = _said(error) if isinstance(error, InputError) else error.messages[0]
                faults.append(
                    gettext("Line %(line)s: %(fault)s") % {"line": number, "fault": fault}
                )
        if faults:
            raise ValidationError(faults[:10])
        return entries

    def _read_line(self, line: str, unused_lives: list[float]) -> list[dict[str, float]]:
        rates = self.cleaned_data["rates_percent"]
        life, *factors = quantities.list_from_typed("", line) or [None]
        if life not in unused_lives:
            raise ValidationError(
                gettext(
                    "Start the line with one of the service lives above. Use each service life "
                    "only once."
                )
            )
        unused_lives.remove(life)
        # A pasted row loses its last cells if they are empty.
        short = len(factors) < len(rates) and "\t" not in line
        if short or any(factor is not None for factor in factors[len(rates) :]):
            text = gettext("Enter a factor or a dash for each of the %(count)s interest rates.")
            raise ValidationError(text % {"count": len(rates)})
        entries = (
            {"interest_percent": rate, "life_years": life, "factor": factor}
            for rate, factor in zip(rates, factors, strict=False)
            if factor is not None
        )
        return [validate(OfficialFactor, entry).model_dump() for entry in entries]
