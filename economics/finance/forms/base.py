"""Base forms for an analysis's table and its rows. Both validate the whole table."""

from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext as _

from common.engine.messages import InputError
from common.engine.validation import validate
from common.forms.fields import show_fallbacks
from common.text import quantities
from common.text.default_names import named
from economics.models import SiteMoney
from economics.models.finance import AnalysisTable, ListRow
from economics.systems.inputs.amount_forms import put_in_currency
from economics.systems.results import StoredResult, stored_result
from projects.models import Scenario
from projects.models.base import EditConflict
from projects.sites.input_forms import InputForm


class FinanceForm(InputForm):
    """Base form for the inputs of a financial analysis."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.scenario: Scenario = self.instance.scenario
        self.money = SiteMoney.of(self.scenario)
        self.currency = self.money.currency if self.money else ""
        put_in_currency(self, self.currency)
        usual = self.instance.PART.model_fields.items()
        show_fallbacks(self, {key: f.default for key, f in usual if not f.is_required()})

    def shown(self) -> StoredResult | None:
        return stored_result(self.scenario)

    def stored_table(self) -> AnalysisTable | None:
        raise NotImplementedError

    def write(self) -> None:
        super().save()

    def save(self, commit: bool = True) -> Any:
        """Save, and validate the stored table again in case another row changed meanwhile."""
        self.write()
        table = self.stored_table()
        if table is None:
            self.add_error(None, _("Somebody has just removed this analysis."))
            raise EditConflict
        try:
            table.as_part()
        except InputError as error:
            self.add_error(None, quantities.say(error.problems[0].message))
            raise EditConflict from None
        return self.instance


class TableForm(FinanceForm):
    """Base form for the main table of an analysis."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        inflation = self.money and self.money.inflation_percent
        show_fallbacks(self, {"inflation_percent": inflation or 0})
        if shown := self.shown():
            self.take_from_site(shown)

    def take_from_site(self, shown: StoredResult) -> None:
        """Fill in the initial values of a new analysis from the site."""

    def start_with(self, **values: Any) -> None:
        if self.instance._state.adding:
            self.initial.update(values)

    def stored_table(self) -> AnalysisTable | None:
        table: AnalysisTable = self.instance
        return table


class _RowChoice(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return named(str(obj))


class RowForm(FinanceForm):
    """Base form for one row of a list in an analysis."""

    OWNER: ClassVar[type[AnalysisTable]]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for link in self.instance.LINKS:
            self._offer_own_rows(link)

    def _offer_own_rows(self, link: str) -> None:
        field: Any = self.fields[link]
        rows = field.queryset.filter(scenario=self.scenario, deleted_at=None).order_by("pk")
        self.fields[link] = _RowChoice(
            rows,
            label=field.label,
            required=field.required,
            to_field_name="code",
            empty_label=None if field.required else _("Every pump"),
        )
        self.initial[link] = getattr(getattr(self.instance, link, None), "code", None)

    def stored_table(self) -> AnalysisTable | None:
        return self.OWNER.of(self.scenario)

    def check(self) -> None:
        row: ListRow = self.instance
        owner = self.stored_table()
        others = type(row).listed(self.scenario).exclude(pk=row.pk)
        # Last in its list, a row that repeats another is the one that gets the blame.
        rows = [*(other.as_table() for other in others), row.as_table()]
        self.table = f"{row.KEY}.{len(rows)}"
        validate(self.OWNER.PART, self.with_rows(owner.as_table() if owner else {}, rows))

    def with_rows(self, table: dict[str, Any], rows: list[dict[str, Any]]) -> dict[str, Any]:
        return table | {self.instance.KEY: rows}
