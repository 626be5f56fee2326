"""The `[ranking]` table and its lists."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.model_fields import number_field, whole_field
from economics.engine.ranking.inputs import BUILT_IN, Criterion, Pair, Ranking, Score
from economics.models.finance.farm import option_field
from economics.models.finance.tables import AnalysisTable, ListRow

DIRECTIONS = {"raise": _("More is better"), "lower": _("Less is better")}
NORMALISATIONS = {
    "maximum": _("Share of the best value"),
    "range": _("Scale from the worst to the best value"),
    "total": _("Share of the total"),
    "vector": _("Unit vector"),
}
WEIGHTINGS = {
    "sliders": _("Sliders"),
    "points": _("Points"),
    "rating": _("Ratings"),
    "ranking": _("Order of importance"),
    "pairs": _("Pairwise comparison"),
}


def criterion_label(name: str) -> str:
    return gettext(BUILT_IN[name].label) if name in BUILT_IN else name


class RankingCriterion(ListRow):
    """One criterion of the ranking, with its weights."""

    PART, KEY = Criterion, "criterion"

    name = models.CharField(_("Criterion"), max_length=200)
    direction = models.CharField(_("Goal"), max_length=10, blank=True, choices=DIRECTIONS)
    slider = number_field(_("Slider"), _("0 to 100"))
    points = number_field(_("Points"), _("Distribute 100 points"))
    rating = number_field(_("Rating"), _("1 to 5, where 5 is the most important"))
    rank = whole_field(_("Order"), _("1 is the most important"))

    def __str__(self) -> str:
        return criterion_label(self.name)


class RankingScore(ListRow):
    """One pump's score on one criterion."""

    PART, KEY, LINKS = Score, "score", ("option", "criterion")

    option = option_field(required=True)
    criterion = models.ForeignKey(RankingCriterion, models.CASCADE, related_name="+")
    value = number_field(_("Score"), required=True)


class RankingPair(ListRow):
    """One pairwise comparison of two criteria."""

    PART, KEY, LINKS = Pair, "pair", ("first", "second")

    first = models.ForeignKey(
        RankingCriterion, models.CASCADE, verbose_name=_("This criterion"), related_name="+"
    )
    second = models.ForeignKey(
        RankingCriterion, models.CASCADE, verbose_name=_("Compared with"), related_name="+"
    )
    ratio = number_field(
        _("How many times as important"),
        _(
            "Enter a value from 0.1 to 10. A value of 1 means that the two criteria are equally "
            "important."
        ),
        required=True,
    )


class RankingInputs(AnalysisTable):
    """A scenario's inputs for the multi-criteria ranking."""

    PART, TABLE, LISTS = Ranking, "ranking", (RankingCriterion, RankingScore, RankingPair)

    normalisation = models.CharField(
        _("Normalisation"),
        max_length=20,
        default="maximum",
        choices=NORMALISATIONS,
        help_text=_("The method that converts values in different units to scores from 0 to 1."),
    )
    weighting = models.CharField(
        _("Weighting"),
        max_length=20,
        default="sliders",
        choices=WEIGHTINGS,
        help_text=_(
            "If you also fill in other weightings, they are used to test whether the first place "
            "changes."
        ),
    )

    def holds_money(self) -> bool:
        costs = [name for name, criterion in BUILT_IN.items() if criterion.money]
        return RankingScore.listed(self.scenario).filter(criterion__name__in=costs).exists()
