"""Which analyses a site can have, and the page, forms and words of each."""

from dataclasses import dataclass, field
from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from economics.finance.forms import costs, electricity, farm, ranking
from economics.finance.forms.base import RowForm, TableForm
from economics.models.finance import AnalysisTable, ListRow
from projects.models import Scenario


@dataclass(frozen=True)
class Listing:
    """One list of rows in an analysis, with its form and wording."""

    form: type[RowForm]
    title: Any
    add: Any
    hint: Any

    @property
    def model(self) -> type[ListRow]:
        return self.form._meta.model


@dataclass(frozen=True)
class Analysis:
    """The definition of one financial analysis: its form, title, question and lists."""

    form: type[TableForm]
    title: Any
    question: Any
    needs_interest: bool = True
    listings: list[Listing] = field(default_factory=list)

    @property
    def model(self) -> type[AnalysisTable]:
        return self.form._meta.model

    @property
    def key(self) -> str:
        return self.model.TABLE

    def url(self, scenario: Scenario) -> str:
        if self.key == "ranking":
            return reverse("ranking", args=[scenario.code])
        return reverse("analysis", args=[scenario.code, self.key])


MONEY_QUESTIONS = (
    Analysis(
        farm.FarmForm,
        _("Farm"),
        _(
            "Which pump is the most profitable for a farm, and can the household finance it in "
            "every year?"
        ),
        listings=[
            Listing(
                farm.CropForm,
                _("Crops"),
                _("Add a crop"),
                _("The farm’s income is calculated from its crops."),
            ),
            Listing(
                farm.LoanForm,
                _("Loans"),
                _("Add a loan"),
                _("Without a loan, the household pays the whole investment at the start."),
            ),
            Listing(
                farm.PlanForm,
                _("Subsidies and adjustments"),
                _("Add a subsidy or adjustment"),
                _(
                    "Without adjustments, each pump has the investment, service life and running "
                    "cost that were calculated for the site."
                ),
            ),
            Listing(
                farm.OverhaulForm,
                _("Overhauls"),
                _("Add an overhaul"),
                _(
                    "There are no overhauls. Parts are still replaced at the end of their service "
                    "life."
                ),
            ),
        ],
    ),
    Analysis(
        costs.TariffForm,
        _("Village tariff"),
        _("What must a village charge for its water to cover the running cost, or the full cost?"),
        needs_interest=False,
    ),
    Analysis(
        costs.LifeCycleForm,
        _("Life-cycle cost"),
        _(
            "What does each pump cost over the same period, including replacements and residual "
            "value?"
        ),
    ),
    Analysis(
        electricity.ElectricityForm,
        _("Wind electricity"),
        _(
            "Is a wind turbine profitable after tax for a home or a farm that is connected to the "
            "grid?"
        ),
        listings=[
            Listing(
                electricity.CreditForm,
                _("Tax credits"),
                _("Add a tax credit"),
                _("The owner receives no tax credit for the turbine."),
            )
        ],
    ),
)
RANKING = Analysis(
    ranking.StartRankingForm,
    _("Multi-criteria ranking"),
    _("Which pump is best when cost is not the only criterion, and how certain is that choice?"),
    needs_interest=False,
    listings=[
        Listing(ranking.CriterionForm, _("Criteria"), _("Add a criterion"), ""),
        Listing(
            ranking.PairForm,
            _("Pairwise comparisons"),
            _("Compare two criteria"),
            _(
                "These are used when the weighting is by pairwise comparison. Two criteria that "
                "are not compared are equally important."
            ),
        ),
    ],
)
ANALYSES = (*MONEY_QUESTIONS, RANKING)


def analysis_called(key: str, among: tuple[Analysis, ...] = ANALYSES) -> Analysis:
    for analysis in among:
        if analysis.key == key:
            return analysis
    raise Http404


def listing_called(key: str) -> tuple[Analysis, Listing]:
    for analysis in ANALYSES:
        for listing in analysis.listings:
            if key == listing.model.KEY:
                return analysis, listing
    raise Http404
