"""Deleting and restoring pumps, their components, the rows of analyses, studies and prices."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import Message, gettext_noop, refusal
from common.text.default_names import named
from economics.models import CostComponent, OwnMill, PumpOption, SiteMoney, finance
from economics.models.annuities import AnnuityTable
from economics.models.prices import Price, PriceBook, PriceBookVersion, PriceOverride
from economics.models.studies import Study
from economics.prices.books.deletable import Books, DraftRows, Drafts, DraftTables
from economics.prices.catalogue.deletable import OwnMills
from economics.prices.project.overrides import overriding
from economics.systems.inputs import describing
from projects.deleting.acts import deleted_with, noted_at_deletion
from projects.deleting.inputs import DeletableInput
from projects.deleting.kinds import Deletable, DependentKind, owner_of, register
from projects.jobs.queue import cancel
from projects.models import Job, Scenario, User
from projects.models.base import EditConflict


class PricedRows(DeletableInput):
    """Base for deleting and restoring rows that have amounts of money.

    The scenario's currency and price year may change while a row is deleted.
    """

    def noted(self, row: Any) -> dict[str, str]:
        money = SiteMoney.of(owner_of(row, Scenario))
        return {"money": f"{money.currency} {money.price_year or ''}".strip() if money else ""}

    def bring_back(self, row: Any, user: User) -> Message | None:
        now = self.noted(row)["money"]
        then = noted_at_deletion(row).get("money", now)
        below = (each for _kind, rows in deleted_with(row) for each in rows)
        if then != now and any(map(_holds_amounts, (row, *below))):
            text = gettext_noop(
                "Its amounts were entered in %(then)s, but the site’s costs are now in %(now)s. "
                "First change the site’s currency and price year back."
            )
            raise refusal("other-money", text, then=then, now=now)
        super().bring_back(row, user)
        self.check(row)
        if (scenario := owner_of(row, Scenario)).result_id:
            describing.describe(scenario)
        return None

    def check(self, row: Any) -> None:
        """Refuse a restored row that is invalid even in an incomplete scenario."""


def _holds_amounts(row: Any) -> bool:
    amounts = (f for f in row._meta.concrete_fields if isinstance(f, models.DecimalField))
    return any(getattr(row, field.name) for field in amounts)


class Pumps(PricedRows):
    """Deletes and restores a scenario's pumps."""

    def check(self, row: PumpOption) -> None:
        others = self.alive().filter(scenario=row.scenario).exclude(pk=row.pk)
        if others.count() >= limits.OPTIONS:
            text = gettext_noop("A site can have at most %(most)s pumps to compare.")
            raise refusal("too-many", text, most=limits.OPTIONS)
        if others.filter(name=row.name).exists():
            text = gettext_noop("Another pump is now called “%(name)s”. Rename or delete it first.")
            raise refusal("same-name", text, name=row.name)
        if others.filter(chosen=True).exists():
            PumpOption.objects.filter(pk=row.pk).update(chosen=False)


class Components(PricedRows):
    """Deletes and restores a pump's cost components."""

    def name(self, row: CostComponent) -> str:
        return f"{named(row.name)} ({named(row.option.name)})"

    def check(self, row: CostComponent) -> None:
        if self.alive().filter(option=row.option).count() > limits.COMPONENTS:
            text = gettext_noop("A pump can have at most %(most)s components.")
            raise refusal("too-many", text, most=limits.COMPONENTS)

    def url(self, row: CostComponent) -> str:
        return row.option.get_absolute_url()


class AnalysisRows(PricedRows):
    """Deletes and restores the rows of a financial analysis, such as crops and loans."""

    def __init__(self, table: type[finance.AnalysisTable], model: Any, label: Any) -> None:
        super().__init__(model, label)
        self.table = table

    def name(self, row: Any) -> str:
        if isinstance(row, finance.RankingPair):
            return f"{row.first} / {row.second}"
        return super().name(row)

    def hide(self, row: Any, user: User | None) -> None:
        row.soft_delete()
        if self.model is finance.RankingCriterion and not self.model.listed(row.scenario):
            raise refusal("missing", gettext_noop("A ranking needs at least one criterion."))
        self.check(row)

    def check(self, row: Any) -> None:
        if not (table := self.table.of(row.scenario)):
            text = gettext_noop(
                "The analysis that it belongs to has been removed. Start that analysis again first."
            )
            raise refusal("no-analysis", text)
        table.as_part()

    def url(self, row: Any) -> str:
        if self.table is finance.RankingInputs:
            return reverse("ranking", args=[row.scenario.code])
        return reverse("analysis", args=[row.scenario.code, self.table.TABLE])


class Studies(Deletable):
    """Deletes and restores studies, cancelling one that is still running."""

    def remarks(self, row: Study) -> list[str]:
        if row.job.status in Job.ACTIVE:
            return [
                gettext(
                    "The study has not finished. It will be cancelled, and would have to be "
                    "started again."
                )
            ]
        return []

    def hide(self, row: Study, user: User | None) -> None:
        row.soft_delete()
        cancel([row.job])


class OwnPrices(Deletable):
    """Deletes and restores a project's own prices."""

    def remarks(self, row: PriceOverride) -> list[str]:
        return [gettext("The project’s sites will be repriced without this price.")]

    @contextmanager
    def changing(self, row: PriceOverride, user: Any) -> Iterator[None]:
        try:
            with overriding(row.project, user):
                yield
        except EditConflict:
            text = gettext_noop(
                "The project now has another price for this item. Delete that price first."
            )
            raise refusal("same-price", text) from None

    def url(self, row: PriceOverride) -> str:
        return reverse("project-prices", args=[row.project.code])


register(
    Pumps(PumpOption, _("Pumps")),
    Components(CostComponent, _("Components")),
    AnalysisRows(finance.FarmInputs, finance.FarmCrop, _("The farm’s crops")),
    AnalysisRows(finance.FarmInputs, finance.FarmLoan, _("The farm’s loans")),
    AnalysisRows(finance.FarmInputs, finance.FarmPlan, _("The farm’s subsidies and adjustments")),
    AnalysisRows(finance.FarmInputs, finance.FarmOverhaul, _("The farm’s overhauls")),
    AnalysisRows(finance.ElectricityInputs, finance.TaxCredit, _("Tax credits")),
    AnalysisRows(finance.RankingInputs, finance.RankingCriterion, _("The ranking’s criteria")),
    AnalysisRows(
        finance.RankingInputs, finance.RankingPair, _("The ranking’s pairwise comparisons")
    ),
    DependentKind(finance.RankingScore, _("The ranking’s scores"), is_input=True),
    Studies(Study, _("Studies")),
    OwnPrices(PriceOverride, _("The project’s own prices")),
    OwnMills(OwnMill, _("An organisation’s windmills")),
    Books(PriceBook, _("Price books")),
    Drafts(PriceBookVersion, _("Drafts of price books")),
    DraftRows(Price, _("Rows of the draft")),
    DraftTables(AnnuityTable, _("Annuity tables")),
)
