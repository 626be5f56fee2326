"""The chart of each criterion's contribution to each option's score."""

from django.utils.translation import gettext as _

from common.charts import Axis, Chart, Series
from economics.engine.ranking.analysis import RankingAnswer
from economics.models.finance.ranking import criterion_label


def score_chart(ranking: RankingAnswer) -> Chart | None:
    if not ranking.options:
        return None
    # Bars are drawn from the bottom up.
    options = ranking.options[::-1]
    names = [option.name for option in options]
    series = [
        Series(
            criterion_label(criterion.name),
            [option.contributions[index] for option in options],
            names,
            "horizontal-bars",
        )
        for index, criterion in enumerate(ranking.criteria)
    ]
    scores = Axis(_("Score"), limits=(0, 100))
    return Chart(
        _("Scores by criterion"),
        scores,
        Axis(_("Pump"), kind="category"),
        series,
        stacked=True,
    )
