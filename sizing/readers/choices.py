"""The questions that readers ask about an ambiguous file, and the user's answers."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from typing import Any

from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal

SPEED_UNITS = {
    "m/s": 1.0,
    "km/h": 1 / 3.6,
    "knots": 1852 / 3600,
    "mph": 0.44704,
    "ft/s": 0.3048,
    "km/day": 1 / 86.4,
    "0.1m/s": 0.1,
    "cm/s": 0.01,
}
"""Metres a second in one of each unit."""

DATE_ORDERS = {
    "dmy": gettext_noop("day, month, year"),
    "mdy": gettext_noop("month, day, year"),
    "ymd": gettext_noop("year, month, day"),
}
_HIGHEST_M, _ROUGHEST_M = 1000, 10


@dataclass(frozen=True)
class Choices:
    """The user's answers about a wind file. None means that the file decides."""

    unit: str | None = None
    """A key of `SPEED_UNITS`. It overrides a format's convention, but not a stated unit."""
    column: str | None = None
    """The heading of the speed column, or its number from 1."""
    station: str | None = None
    date_order: str | None = None
    """A key of `DATE_ORDERS`."""
    sheet: str | None = None
    roughness_m: float | None = None
    """Which roughness class of a .lib file to take: the nearest."""
    height_m: float | None = None
    """The anemometer's height, used only where the file states none."""
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    """The point whose cell is read from a gridded file. Other files make no use of it."""

    def __post_init__(self) -> None:
        for name, known in (("unit", SPEED_UNITS), ("date_order", DATE_ORDERS)):
            if (answer := getattr(self, name)) is not None and answer not in known:
                raise unknown_answer(answer, known)
        if self.height_m is not None and not 0 < self.height_m <= _HIGHEST_M:
            text = gettext_noop("The height must be above 0 and at most %(most_m)s.")
            raise refusal("wind-height", text, most_m=_HIGHEST_M)
        if self.roughness_m is not None and not 0 <= self.roughness_m <= _ROUGHEST_M:
            text = gettext_noop("The roughness length must be from 0 to %(most_m)s.")
            raise refusal("wind-roughness", text, most_m=_ROUGHEST_M)
        if (self.latitude_deg is None) != (self.longitude_deg is None):
            raise refusal("wind-half-point", gettext_noop("Give both latitude and longitude."))
        if self.point and not (abs(self.point[0]) <= 90 and -180 <= self.point[1] <= 360):
            text = gettext_noop(
                "The latitude must be from -90 to 90, and the longitude from -180 to 360."
            )
            raise refusal("wind-point", text)

    @property
    def point(self) -> tuple[float, float] | None:
        if self.latitude_deg is None or self.longitude_deg is None:
            return None
        return self.latitude_deg, self.longitude_deg

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value is not None}

    @classmethod
    def from_json(cls, answers: dict[str, Any]) -> "Choices":
        """Build choices from stored answers, ignoring blank answers and unknown keys."""
        names = (choice.name for choice in fields(cls))
        return cls(**{name: answers[name] for name in names if answers.get(name) not in (None, "")})


@dataclass(frozen=True)
class Answer:
    """One possible answer to a question, with its label."""

    value: str
    """What to put in `Choices`."""
    label: str
    """Text from the file, a unit's symbol, or English that is marked for translation."""


@dataclass(frozen=True)
class Question:
    """A question about a wind file, with its possible answers."""

    choice: str
    """The field of `Choices` that answers it."""
    message: Message
    answers: tuple[Answer, ...]


class Ambiguous(InputError):
    """Raised for a file that can be read in more than one way, with the questions.

    Answering them may bring up a further question.
    """

    def __init__(self, *questions: Question, preview: Iterable[Iterable[str]] = ()) -> None:
        super().__init__(*(Problem(question.message) for question in questions))
        self.questions = questions
        self.preview = tuple(tuple(row) for row in preview)
        """The headings and the first few rows."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.questions, self.__dict__


def unknown_answer(answer: str, known: Iterable[str]) -> InputError:
    return refusal(
        "wind-unknown-answer",
        gettext_noop("“%(answer)s” is not one of: %(known)s."),
        answer=str(answer)[:60],
        known="; ".join(list(known)[:70]),
    )
