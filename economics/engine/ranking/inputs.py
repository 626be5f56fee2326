"""The `[ranking]` table."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Amount, Name, Number, Part, Whole, validate
from economics.engine.farm.inputs import Portion, first_repeat

BEST_OWN_SCORE = 10

Direction = Literal["raise", "lower"]
Normalisation = Literal["maximum", "range", "total", "vector"]
Weighting = Literal["points", "rating", "ranking", "sliders", "pairs"]
WEIGHT_KEYS = {"points": "points", "rating": "rating", "ranking": "rank", "sliders": "slider"}
"""The key of a criterion that each weighting reads."""


@dataclass(frozen=True)
class BuiltIn:
    """A built-in criterion's label, unit, and whether more or less is better."""

    label: str
    direction: Direction
    quantity: str = ""
    """A name that ends in the unit of its values."""
    money: bool = False


BUILT_IN = {
    "unit-cost": BuiltIn(gettext_noop("Cost of water"), "lower", "cost_per_m3", money=True),
    "cost-per-ha": BuiltIn(
        gettext_noop("Cost per irrigated area"), "lower", "cost_per_ha", money=True
    ),
    "capital-cost": BuiltIn(gettext_noop("Annual capital cost"), "lower", money=True),
    "cost-per-hp-hour": BuiltIn(gettext_noop("Cost per horsepower-hour"), "lower", money=True),
    "output-hp-hours": BuiltIn(gettext_noop("Output in horsepower-hours"), "raise"),
    "capacity": BuiltIn(gettext_noop("Capacity"), "raise", "m3_per_day"),
    "power-efficiency": BuiltIn(gettext_noop("Power efficiency"), "raise", "percent"),
    "application-efficiency": BuiltIn(
        gettext_noop("Water application efficiency"), "raise", "percent"
    ),
}


def scale_of(criterion: str) -> BuiltIn:
    """Return a criterion's definition. A user's own is a score of which more is better."""
    return BUILT_IN.get(criterion) or BuiltIn(criterion, "raise")


class Criterion(Part):
    """A `[[ranking.criterion]]` row: a criterion and its weights."""

    name: Name
    """A key of BUILT_IN, or any other name for the user's own."""
    direction: Direction | None = None
    points: Annotated[Number, Field(ge=0, le=1000)] | None = None
    rating: Annotated[Number, Field(ge=1, le=5)] | None = None
    rank: Annotated[Whole, Field(ge=1, le=limits.CRITERIA)] | None = None
    slider: Portion | None = None

    @property
    def goal(self) -> Direction:
        return self.direction or scale_of(self.name).direction


class Score(Part):
    """An option's score on a user's own criterion, or its value on a built-in one."""

    option: Name
    criterion: Name
    value: Amount

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.criterion not in BUILT_IN and self.value > BEST_OWN_SCORE:
            text = gettext_noop("Score your own criteria from 0 to 10.")
            raise refusal("score-too-high", text, "value")
        return self


class Pair(Part):
    """A pairwise comparison: how many times as important one criterion is as another."""

    first: Name
    second: Name
    ratio: Annotated[Number, Field(ge=0.1, le=10)]
    """How many times as much the first criterion matters."""


class Ranking(Part):
    """The `[ranking]` table: the criteria, their weights and the options' scores."""

    normalisation: Normalisation = "maximum"
    weighting: Weighting = "sliders"
    criterion: Annotated[tuple[Criterion, ...], Field(min_length=1, max_length=limits.CRITERIA)]
    score: Annotated[tuple[Score, ...], Field(max_length=limits.CRITERIA * limits.OPTIONS)] = ()
    pair: Annotated[tuple[Pair, ...], Field(max_length=math.comb(limits.CRITERIA, 2))] = ()

    def named_options(self) -> Iterator[tuple[str, str | None]]:
        for number, score in enumerate(self.score, 1):
            yield f"score.{number}.option", score.option

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        names = [criterion.name for criterion in self.criterion]
        for table, key, values in (
            ("criterion", "name", names),
            ("score", "criterion", [(s.option, s.criterion) for s in self.score]),
            ("pair", "second", [{p.first, p.second} for p in self.pair]),
        ):
            if repeat := first_repeat(values):
                text = gettext_noop("This is entered twice. Keep only one.")
                raise refusal("given-twice", text, f"{table}.{repeat}.{key}")
        for table, key in (("score", "criterion"), ("pair", "first"), ("pair", "second")):
            for number, row in enumerate(getattr(self, table), 1):
                if (name := getattr(row, key)) not in names:
                    text = gettext_noop("No criterion is called “%(name)s”.")
                    raise refusal("unknown-criterion", text, f"{table}.{number}.{key}", name=name)
        for number, pair in enumerate(self.pair, 1):
            if pair.first == pair.second:
                text = gettext_noop("Compare two different criteria.")
                raise refusal("same-criterion", text, f"pair.{number}.second")
        return self

    @model_validator(mode="after")
    def _check_weights(self) -> Self:
        """Refuse weights that are all zero, or entered for only some of the criteria.

        With no weights at all, the criteria count equally.
        """
        key = WEIGHT_KEYS.get(self.weighting)
        given = [getattr(criterion, key) for criterion in self.criterion] if key else []
        if None in given and any(value is not None for value in given):
            text = gettext_noop("Enter this value for every criterion, or for none.")
            raise refusal("missing", text, f"criterion.{given.index(None) + 1}.{key}")
        if set(given) == {0}:
            text = gettext_noop("At least one criterion must have a weight above zero.")
            raise refusal("no-weight", text, f"criterion.1.{key}")
        return self

    def with_sliders(self, sliders: Sequence[float], normalisation: str) -> "Ranking":
        """Return the ranking weighted by one slider for each criterion, or raise InputError."""
        pairs = zip(self.criterion, sliders, strict=True)
        criteria = [criterion.model_dump() | {"slider": slider} for criterion, slider in pairs]
        method = {"weighting": "sliders", "normalisation": normalisation, "criterion": criteria}
        return validate(Ranking, self.model_dump() | method)
