"""The forms of a price book's rows, and of a project's choice among books."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, Self

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import InputError, Problem, gettext_noop, refusal
from common.engine.validation import validate
from common.forms.layout import Section
from common.text import quantities
from economics.engine.description import Component, Money
from economics.engine.scheme import CONTINGENCY
from economics.models import Price, PriceBookVersion, ProjectPrices
from economics.models.annuities import AnnuityTable
from economics.models.prices import PriceOverride, PriceRow
from economics.prices.items import (
    BASES,
    BOOK_ITEMS,
    CROP,
    EXCHANGE_RATE,
    INSTALLED,
    ITEMS,
    MARK_UPS,
    MODEL_SIZES,
    PRICE_INDEX,
    price_quantity,
)
from economics.systems.inputs.amount_forms import typed
from projects.models import User
from projects.sites.input_forms import InputForm, VersionedForm, add_problem

MOST_MARK_UP_PERCENT = 1000

_ALWAYS = ("item", "rate", "currency", "priced_on", "source", "estimated")
UPKEEP = (
    *("life_years", "life_hours"),
    *("maintenance_per_year", "maintenance_percent", "maintenance_per_1000_hours"),
)
_RATE_LABELS = {
    CROP: _("Gross margin"),
    EXCHANGE_RATE: _("Exchange rate"),
    PRICE_INDEX: _("Value of the index"),
    **dict.fromkeys(MARK_UPS, _("Mark-up (%)")),
    CONTINGENCY.key: _("Contingency (%)"),
}


def fields_for(item: str) -> tuple[str, ...]:
    """Return the fields that apply to a price row for `item`."""
    if item in ITEMS and ITEMS[item].per:
        model = ("name", "size") if item in MODEL_SIZES else ()
        return (*_ALWAYS, *model, "fixed", "terms", *UPKEEP)
    return (*_ALWAYS, *{CROP: ("name",), EXCHANGE_RATE: ("per_currency",)}.get(item, ()))


def check_money(currency: str, price_year: int | None) -> None:
    validate(Money, {"currency": currency, "price_year": price_year, "real_interest_percent": 0})


def _problem(field: str, text: str, **values: Any) -> Problem:
    return refusal("price-row", text, field, **values).problems[0]


def _faults(row: PriceRow) -> Iterator[Problem]:
    for name, value in row.stated().items():
        if name not in fields_for(row.item) and value not in (None, "", INSTALLED):
            yield _problem(name, gettext_noop("This doesn't apply to this item. Leave it empty."))
    if row.item == CROP and not row.name:
        yield _problem("name", gettext_noop("Enter the name of the crop."))
    if row.item in MODEL_SIZES:
        yield from _model_faults(row)
    if row.item in (EXCHANGE_RATE, PRICE_INDEX) and row.rate <= 0:
        yield _problem("rate", gettext_noop("Must be more than 0."))
    if row.item in MARK_UPS and row.rate > MOST_MARK_UP_PERCENT:
        yield _problem("rate", gettext_noop("Must be at most %(le)s."), le=MOST_MARK_UP_PERCENT)
    if row.item == CONTINGENCY.key and row.rate > 100:
        yield _problem("rate", gettext_noop("Must be at most %(le)s."), le=100)
    if row.item == EXCHANGE_RATE and row.per_currency in ("", row.currency):
        yield _problem("per_currency", gettext_noop("Enter the other currency."))


def _model_faults(row: PriceRow) -> Iterator[Problem]:
    if row.name and row.size is None:
        yield _problem(
            "size",
            gettext_noop("Enter the size of the model. Its price is valid only for that size."),
        )
    if row.size is not None and not row.name:
        yield _problem(
            "name", gettext_noop("Enter the name of the model, or leave the size empty.")
        )
    if row.size is not None and not 0 < row.size <= 1e6:
        yield _problem("size", gettext_noop("Must be more than 0, and at most a million."))
    if row.name and row.fixed is not None:
        yield _problem(
            "fixed", gettext_noop("A model has a single price. Leave the fixed part empty.")
        )


def _limit_faults(row: PriceRow) -> Iterator[Problem]:
    """Yield the problems of a price row, checked against the limits of a component.

    A row that is not equipment needs no service life.
    """
    per = ITEMS[row.item].per if row.item in ITEMS else None
    table = {"name": row.item, "per": per or "count", "life_years": None if per else 1}
    loss = {"rate": float(abs(row.rate))} if row.item == CROP else {}
    try:
        validate(Component, table | row.as_table() | loss)
    except InputError as error:
        yield from error.problems
    for field, money in (
        ("currency", (row.currency, None)),
        ("per_currency", (row.per_currency or "USD", None)),
        ("priced_on", ("USD", row.priced_on.year)),
    ):
        try:
            check_money(*money)
        except InputError as error:
            yield Problem(error.problems[0].message, (field,))


class PriceForm(InputForm):
    """The form of one price row, with only the fields that apply to its item.

    The item of an existing row cannot be changed.
    """

    UNIT_CHOICES = {"rate": ("name", "per_currency")}
    SECTIONS = (
        Section("", ["item", "rate", "currency", "per_currency", "priced_on", "fixed", "terms"]),
        Section("", ["name", "size"]),
        Section(_("Service life and maintenance"), UPKEEP),
        Section("", ["source", "estimated"]),
    )

    class Meta:
        model: type[PriceRow] = Price
        fields = PriceRow.STATED
        widgets = {
            "priced_on": forms.DateInput({"type": "date"}, "%Y-%m-%d"),
            "source": forms.Textarea({"rows": 3, "data-metric": True}),
        }

    def __init__(self, *args: Any, others: Iterable[PriceRow] = (), **options: Any) -> None:
        """Prepare the form. `others` are the rows that it must not duplicate."""
        super().__init__(*args, **options)
        self.others = [row for row in others if row.pk != self.instance.pk]
        if "item" in self.fields and (item := self.instance.item):
            self._fit_to(item)
        self.follow_choices()

    def follow_choices(self) -> None:
        if "item" in self.fields and (item := self.instance.item):
            name = self.data.get("name", "").strip() if self.is_bound else self.instance.name
            typed(self, "rate").quantity = price_quantity(item, name)

    def _fit_to(self, item: str) -> None:
        for name in self.fields.keys() & set(PriceRow.STATED) - set(fields_for(item)):
            del self.fields[name]
        self.fields["item"].disabled = True
        rate = self.fields["rate"]
        rate.label = _RATE_LABELS.get(item, rate.label)
        if item == CROP:
            self.fields["name"].label = gettext("Crop")
        if item in MODEL_SIZES:
            typed(self, "size").quantity = MODEL_SIZES[item]
            self.fields["name"].label = gettext("Model")
        if item in MODEL_SIZES and (unit := quantities.symbol(BOOK_ITEMS[item].quantity)):
            text = gettext(
                "The price is charged by %(basis)s, %(unit)s. If you enter a model and its size, "
                "enter the price of the whole unit."
            )
            rate.help_text = text % {"basis": BASES[ITEMS[item].per or ""], "unit": unit}

    @classmethod
    def checking(cls, values: dict[str, Any]) -> Self:
        """Return a form that validates a file's metric values without converting them."""
        mark = quantities.separators()[0]
        data = {
            name: str(value).replace(".", mark) if isinstance(value, Decimal | float) else value
            for name, value in values.items()
        }
        return cls(data)

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        for name in data.keys() & {"currency", "per_currency"}:
            data[name] = data[name].upper()
        for name in data.keys() & {"name", "source"}:
            data[name] = " ".join(data[name].split())
        return super().clean()

    def check(self) -> None:
        row = self.instance
        if self.errors:
            return
        if problems := [*_faults(row), *_limit_faults(row)]:
            raise InputError(*problems)
        if any(other.key == row.key for other in self.others):
            text = gettext_noop("There is already a row for “%(row)s”. Change that row instead.")
            raise refusal("same-row", text, row=str(row))
        if len(self.others) >= limits.PRICE_ROWS:
            text = gettext_noop("There may be at most %(most)s rows.")
            raise refusal("too-many-rows", text, most=limits.PRICE_ROWS)


class OverrideForm(PriceForm):
    """The form of a project's own price."""

    class Meta(PriceForm.Meta):
        model = PriceOverride


class VersionForm(VersionedForm):
    """The form of a price book version's currency and price year."""

    class Meta:
        model = PriceBookVersion
        fields = ["currency", "price_year"]

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        if "currency" in data:
            data["currency"] = data["currency"].upper()
        try:
            check_money(data.get("currency", "USD"), data.get("price_year"))
        except InputError as error:
            for problem in error.problems:
                add_problem(self, problem)
        return super().clean()


class PinForm(VersionedForm):
    """The form that chooses a project's price book version and annuity table.

    It offers only what the project may use and the caller may see.
    """

    class Meta:
        model = ProjectPrices
        fields = ["book_version", "annuity_table"]

    def __init__(self, data: Any, pin: ProjectPrices, user: User) -> None:
        table = pin.annuity_table.code if pin.annuity_table else ""
        initial = {"book_version": pin.book_version.code, "annuity_table": table}
        super().__init__(data, instance=pin, initial=initial)
        self.fields["book_version"] = forms.ModelChoiceField(
            PriceBookVersion.objects.permitted(user).usable_by(pin.project),
            label=_("Price book"),
            to_field_name="code",
            empty_label=None,
            help_text=_("Every site of the project will be repriced. Quotes do not change."),
        )
        self.fields["annuity_table"] = forms.ModelChoiceField(
            AnnuityTable.objects.permitted(user).usable_by(pin.project),
            label=_("Annuity table"),
            to_field_name="code",
            required=False,
            empty_label=_("None: use only the formula"),
            help_text=_(
                "Where the table has an official factor, that factor is used instead of the "
                "formula."
            ),
        )
