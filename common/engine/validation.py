"""The base class of frozen inputs, and the translation of pydantic's errors into problems."""

import difflib
import math
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from common.engine.numbers import parse_number, parse_row


class Part(BaseModel):
    """The base of every frozen, validated part of a site's description."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise refusal("not-a-number", gettext_noop("Enter a number."))
    return parse_number(value) if isinstance(value, str) else value


def _twelve(value: Any) -> Any:
    values = parse_row(value) if isinstance(value, str) else value
    if not isinstance(values, list | tuple):
        values = [values]
    if len(values) not in (1, 12):
        raise refusal(
            "not-twelve",
            gettext_noop(
                "Enter one number, or twelve numbers from January to December. You entered "
                "%(count)s."
            ),
            count=len(values),
        )
    return tuple(values) * (12 // len(values))


def _printable(text: str) -> str:
    if not text.isprintable() and any(
        unicodedata.category(letter) in ("Cc", "Cs") for letter in text
    ):
        raise refusal("control-character", gettext_noop("Use one line of printable text."))
    return text


AS_NUMBER = BeforeValidator(_number)
TWELVE = BeforeValidator(_twelve)
NAN_IS_UNKNOWN = BeforeValidator(lambda x: None if isinstance(x, float) and math.isnan(x) else x)

Number = Annotated[float, AS_NUMBER]
Whole = Annotated[int, AS_NUMBER]
Amount = Annotated[Number, Field(ge=0, le=1e13)]
"""A sum of money."""
Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_printable)]
Remark = Annotated[str, Field(max_length=500), AfterValidator(_printable)]

P = TypeVar("P", bound=BaseModel)

_NOT_A_NUMBER = gettext_noop("Enter a number.")
_TEXTS = {
    "missing": gettext_noop("This is required."),
    "greater_than": gettext_noop("Must be more than %(gt)s."),
    "greater_than_equal": gettext_noop("Must be at least %(ge)s."),
    "less_than": gettext_noop("Must be less than %(lt)s."),
    "less_than_equal": gettext_noop("Must be at most %(le)s."),
    "finite_number": gettext_noop("Enter a real number, not NaN or infinity."),
    "float_type": _NOT_A_NUMBER,
    "int_type": _NOT_A_NUMBER,
    "int_from_float": gettext_noop("Enter a whole number."),
    "literal_error": gettext_noop("Must be %(expected)s."),
    "enum": gettext_noop("Must be %(expected)s."),
    "string_type": gettext_noop("Enter text, in quotes."),
    "string_too_short": gettext_noop("This is required."),
    "string_too_long": gettext_noop("Use at most %(max_length)s characters."),
    "too_long": gettext_noop("Give at most %(max_length)s entries."),
    "too_short": gettext_noop("Give at least %(min_length)s entries."),
    "model_type": gettext_noop("Must be a table of keys."),
    "tuple_type": gettext_noop("Must be a list."),
}


def validate(model: type[P], data: Mapping[str, Any]) -> P:
    """Build `model`, or raise an InputError with a problem for each fault."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = [problem for fault in error.errors() for problem in _problems(model, fault)]
        raise InputError(*_without_repeats(problems)) from None


def _problems(model: type[BaseModel], fault: ErrorDetails) -> Iterator[Problem]:
    location, context = fault["loc"], fault.get("ctx", {})
    path = ".".join(str(step + 1) if isinstance(step, int) else step for step in location)
    cause = context.get("error")
    if isinstance(cause, InputError):
        for problem in cause.problems:
            paths = [f"{path}.{inner}".lstrip(".") for inner in problem.paths] or [path]
            yield Problem(problem.message, tuple(paths))
    elif fault["type"] == "extra_forbidden":
        yield Problem(_unknown_key(model, location), (path,))
    elif fault["type"] in _TEXTS:
        values = {
            key: f"{limit:.12g}" if isinstance(limit, float) else limit
            for key, limit in context.items()
        }
        yield Problem(Message(fault["type"], _TEXTS[fault["type"]], values), (path,))
    else:
        yield Problem(Message(fault["type"], "%(reason)s.", {"reason": fault["msg"]}), (path,))


def _without_repeats(problems: list[Problem]) -> list[Problem]:
    """Merge the twelve problems of one bad number that was given for all months."""
    by_fault: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        key, _, last = problem.paths[0].rpartition(".")
        fault = (key if last.isdigit() else problem.paths[0], str(problem.message))
        by_fault.setdefault(fault, []).append(problem)
    return [
        problem
        for (key, _), same in by_fault.items()
        for problem in ([Problem(same[0].message, (key,))] if len(same) == 12 else same)
    ]


def _unknown_key(model: type[BaseModel], location: tuple[int | str, ...]) -> Message:
    *tables, key = (step for step in location if isinstance(step, str))
    known = list(_keys(model))
    here = [path[-1] for path in known if list(path[:-1]) == tables]
    elsewhere = [".".join(path) for path in known if path[-1] == key]
    nearest = (
        difflib.get_close_matches(key, here, 1, cutoff=0.8)
        or elsewhere
        or [name for name in here if name.startswith(f"{key}_")]
        or difflib.get_close_matches(key, here, 1, cutoff=0)
    )
    return Message(
        "unknown-key",
        gettext_noop("Unknown key. Did you mean %(nearest)s?"),
        {"nearest": nearest[0]},
    )


def _keys(model: type[BaseModel]) -> Iterator[tuple[str, ...]]:
    for name, field in model.model_fields.items():
        yield (name,)
        for table in _tables(field.annotation):
            yield from ((name, *inner) for inner in _keys(table))


def _tables(annotation: Any) -> Iterator[type[BaseModel]]:
    arguments = get_args(annotation)
    if not arguments and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in arguments:
        yield from _tables(argument)


def only_one_of(part: BaseModel, *keys: str) -> None:
    """Refuse a part that gives more than one of several alternative keys."""
    given = [key for key in keys if getattr(part, key) is not None]
    if len(given) > 1:
        raise refusal(
            "given-twice",
            gettext_noop("Give only one of these: %(keys)s."),
            *reversed(given),
            keys=", ".join(given),
        )
