"""The multi-criteria ranking, and how sensitive its first place is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

from common.engine.messages import Message, gettext_noop
from economics.engine.lifecycle.choices import LeftOut
from economics.engine.ranking import methods
from economics.engine.ranking.criteria import Measures
from economics.engine.ranking.inputs import (
    BUILT_IN,
    WEIGHT_KEYS,
    Criterion,
    Direction,
    Normalisation,
    Ranking,
    Weighting,
    scale_of,
)


@dataclass(frozen=True)
class WeighedCriterion:
    """A criterion with its direction and its share of the total weight."""

    name: str
    label: str
    """English for a built-in criterion, to be translated; else the user's own words."""
    built_in: bool
    direction: Direction
    weight_percent: float


@dataclass(frozen=True)
class RankedOption:
    """An option's place and score. Each tuple has one entry for each criterion."""

    name: str
    place: int
    score: float
    """From 0 to 100, and the sum of the contributions."""
    values: tuple[float, ...]
    normalised: tuple[float, ...]
    contributions: tuple[float, ...]


@dataclass(frozen=True)
class OtherMethod:
    """The ranking by another normalisation or weighting, compared with the chosen one."""

    normalisation: Normalisation
    weighting: Weighting
    places: dict[str, int]
    same_winner: bool
    spearman: float | None
    """Its rank correlation with the chosen method."""


@dataclass(frozen=True)
class TippingPoint:
    """The weight of one criterion at which another option reaches the first place."""

    criterion: str
    weight_percent: float
    change_percent: float
    """The new weight less today's, in points of the whole."""
    new_winner: str


@dataclass(frozen=True)
class RankingAnswer:
    """The result of the multi-criteria ranking."""

    criteria: tuple[WeighedCriterion, ...] = ()
    options: tuple[RankedOption, ...] = ()
    """The best first."""
    winner: str | None = None
    """None where nothing is ranked, or the first place is shared."""
    other_methods: tuple[OtherMethod, ...] = ()
    tipping_points: tuple[TippingPoint, ...] = ()
    """One for each weight that can change the winner by itself, the smallest change first."""
    ruled_out: tuple[LeftOut, ...] = ()
    notes: tuple[Message, ...] = ()
    measures: Measures | None = None
    """What was ranked, so that other weights can be tried on a stored answer."""


def rank(measures: Measures, inputs: Ranking) -> RankingAnswer:
    names = list(measures.values)
    criteria, columns, notes = _payoff_table(measures, inputs)
    if names and criteria and _weightless(criteria, inputs.weighting):
        text = gettext_noop("At least one criterion must have a weight above zero.")
        criteria, notes = [], [*notes, Message("no-weight", text)]
    if not names or not criteria:
        notes.append(Message("nothing-to-rank", gettext_noop("There is nothing to rank yet.")))
        return RankingAnswer(ruled_out=measures.ruled_out, notes=tuple(notes), measures=measures)

    weights = methods.weights(criteria, inputs.pair, inputs.weighting)
    rows = _normalised(criteria, columns, inputs.normalisation)
    scores = [methods.weighted_sum(row, weights) for row in rows]
    places = methods.places(scores)
    options = [
        RankedOption(
            name=name,
            place=places[n],
            score=100 * scores[n],
            values=tuple(column[n] for column in columns),
            normalised=rows[n],
            contributions=tuple(100 * x * w for x, w in zip(rows[n], weights, strict=True)),
        )
        for n, name in enumerate(names)
    ]
    options.sort(key=lambda option: option.place)
    tied = places.count(1) > 1
    if tied:
        notes.append(Message("tie", gettext_noop("The first place is shared.")))
    tips = [] if tied else _tipping_points(criteria, weights, options)
    return RankingAnswer(
        criteria=tuple(
            WeighedCriterion(
                c.name, scale_of(c.name).label, c.name in BUILT_IN, c.goal, 100 * weight
            )
            for c, weight in zip(criteria, weights, strict=True)
        ),
        options=tuple(options),
        winner=None if tied else options[0].name,
        other_methods=tuple(_other_methods(inputs, criteria, columns, names, scores)),
        tipping_points=tuple(sorted(tips, key=lambda tip: abs(tip.change_percent))),
        ruled_out=measures.ruled_out,
        notes=tuple(notes),
        measures=measures,
    )


def _weightless(counted: Sequence[Criterion], method: Weighting) -> bool:
    """Whether all the weight is on criteria that aren't counted."""
    key = WEIGHT_KEYS.get(method)
    return key is not None and all(getattr(criterion, key) == 0 for criterion in counted)


def _payoff_table(
    measures: Measures, inputs: Ranking
) -> tuple[list[Criterion], list[list[float]], list[Message]]:
    """Return the criteria with a value for every option, those values, and any notes.

    A two-pump system gets the mean of its pumps' scores, weighted by the water of each.
    """
    given = {(score.option, score.criterion): score.value for score in inputs.score}
    criteria, columns, notes = [], [], []
    for criterion in inputs.criterion:
        scores = {option: x for (option, name), x in given.items() if name == criterion.name}
        column, missing = {}, dict[str, None]()
        for name, values in measures.values.items():
            shares = measures.pairs.get(name, {name: 1})
            column[name] = values.get(criterion.name)
            if not (unscored := [option for option in shares if option not in scores]):
                column[name] = sum(share * scores[option] for option, share in shares.items())
            elif column[name] is None:
                missing |= dict.fromkeys(unscored)
        if missing:
            notes.append(_not_counted(criterion.name, list(missing)))
        else:
            criteria.append(criterion)
            columns.append([value or 0.0 for value in column.values()])
    return criteria, columns, notes


def _not_counted(criterion: str, options: Sequence[str]) -> Message:
    """Return the note that a criterion is not counted.

    Only a built-in criterion's label is translated.
    """
    lacking = {"options": ", ".join(options)}
    if criterion in BUILT_IN:
        text = gettext_noop("“%(label_text)s” isn't counted, as it has no value for %(options)s.")
        return Message("no-score", text, {"label_text": BUILT_IN[criterion].label, **lacking})
    text = gettext_noop("“%(name)s” isn't counted, as it has no value for %(options)s.")
    return Message("no-score", text, {"name": criterion, **lacking})


def _normalised(
    criteria: Sequence[Criterion], columns: Sequence[Sequence[float]], method: Normalisation
) -> list[tuple[float, ...]]:
    """Return a row of normalised values for each option."""
    pairs = zip(criteria, columns, strict=True)
    return list(
        zip(*(methods.normalise(values, method, c.goal) for c, values in pairs), strict=True)
    )


def _weightings(inputs: Ranking, criteria: Sequence[Criterion]) -> dict[Weighting, list[float]]:
    """Return the weights by the chosen method, and by each other that is filled in.

    An order of importance can be derived from the chosen weights.
    """
    found = {}
    for method in get_args(Weighting):
        key = WEIGHT_KEYS.get(method)
        filled = all(getattr(c, key) is not None for c in criteria) if key else inputs.pair
        if (filled and not _weightless(criteria, method)) or method == inputs.weighting:
            found[method] = methods.weights(criteria, inputs.pair, method)
    found.setdefault("ranking", methods.rank_sum_weights(found[inputs.weighting]))
    return found


def _other_methods(
    inputs: Ranking,
    criteria: Sequence[Criterion],
    columns: Sequence[Sequence[float]],
    names: Sequence[str],
    chosen_scores: Sequence[float],
) -> Iterator[OtherMethod]:
    weightings = _weightings(inputs, criteria)
    winners = [place == 1 for place in methods.places(chosen_scores)]
    for normalisation in get_args(Normalisation):
        rows = _normalised(criteria, columns, normalisation)
        for weighting, weights in weightings.items():
            if (normalisation, weighting) == (inputs.normalisation, inputs.weighting):
                continue
            scores = [methods.weighted_sum(row, weights) for row in rows]
            places = methods.places(scores)
            yield OtherMethod(
                normalisation=normalisation,
                weighting=weighting,
                places=dict(zip(names, places, strict=True)),
                same_winner=[place == 1 for place in places] == winners,
                spearman=methods.spearman(chosen_scores, scores),
            )


def _tipping_points(
    criteria: Sequence[Criterion], weights: Sequence[float], options: Sequence[RankedOption]
) -> list[TippingPoint]:
    winner, *rivals = options
    leads = {
        rival.name: [a - b for a, b in zip(winner.normalised, rival.normalised, strict=True)]
        for rival in rivals
    }
    nearest = []
    for index, criterion in enumerate(criteria):
        points = [
            TippingPoint(criterion.name, 100 * weight, 100 * (weight - weights[index]), rival)
            for rival, lead in leads.items()
            if (weight := methods.tipping_weight(lead, weights, index)) is not None
        ]
        if points:
            nearest.append(min(points, key=lambda point: abs(point.change_percent)))
    return nearest
