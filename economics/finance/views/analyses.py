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
    form: type[RowForm]
    title: Any
    add: Any
    hint: Any

    @property
    def model(self) -> type[ListRow]:
        return self.form._meta.model


@dataclass(frozen=True)
class Analysis:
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
        _("Which pump pays best on a farm, and can the household finance it year by year?"),
        listings=[
            Listing(farm.CropForm, _("Crops"), _("Add a crop"), _("Crops give the farm’s income.")),
            Listing(
                farm.LoanForm,
                _("Loans"),
                _("Add a loan"),
                _("With no loan, the household pays for everything at the start."),
            ),
            Listing(
                farm.PlanForm,
                _("Subsidies and adjustments"),
                _("Add a subsidy or adjustment"),
                _("Each pump’s investment, life and running costs are the appraisal’s."),
            ),
            Listing(
                farm.OverhaulForm,
                _("Overhauls"),
                _("Add an overhaul"),
                _("None, beyond the parts that are replaced as they wear out."),
            ),
        ],
    ),
    Analysis(
        costs.TariffForm,
        _("Village tariff"),
        _("What must a village charge for its water, to cover upkeep or to cover everything?"),
        needs_interest=False,
    ),
    Analysis(
        costs.LifeCycleForm,
        _("Life-cycle cost"),
        _("What does each pump cost over one period, with replacements and what is left?"),
    ),
    Analysis(
        electricity.ElectricityForm,
        _("Wind electricity"),
        _("Does a turbine pay after tax, for a home or a farm on the grid?"),
        listings=[
            Listing(
                electricity.CreditForm,
                _("Tax credits"),
                _("Add a tax credit"),
                _("The owner gets no credit for the turbine."),
            )
        ],
    ),
)
RANKING = Analysis(
    ranking.StartRankingForm,
    _("Choosing on several criteria"),
    _("Which pump is best when more than its cost counts, and how firm is that choice?"),
    needs_interest=False,
    listings=[
        Listing(ranking.CriterionForm, _("Criteria"), _("Add a criterion"), ""),
        Listing(
            ranking.PairForm,
            _("Pairs"),
            _("Compare two criteria"),
            _("For weighting by pairs. Two criteria that aren’t compared matter equally."),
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
