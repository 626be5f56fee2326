"""Dotted site-file keys, such as `option.Diesel pump.fuel_price`, and the numbers they name."""

import difflib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from common.engine.messages import InputError, gettext_noop, refusal
from common.engine.validation import TWELVE
from economics.engine.description import Option, SiteDescription
from projects.engine.assumed import Assumed

Path = tuple[str | int, ...]
"""Names of tables and keys, and positions from 0."""

MEAN, SCALE, YEARLY = "mean", "scale", "yearly_m3"
DEMAND: Path = ("water", "demand_m3_per_day")
_MOST_MONEY = 1e13


@dataclass(frozen=True)
class Limits:
    """The allowed range of an input, and whether it is whole or monthly."""

    low: float = -math.inf
    high: float = math.inf
    whole: bool = False
    monthly: bool = False

    @property
    def money(self) -> bool:
        return self.high == _MOST_MONEY


@dataclass(frozen=True)
class Key:
    """A parsed site-file key that identifies one input of a study."""

    path: Path
    limits: Limits
    form: str = ""
    """MEAN, SCALE or YEARLY for a monthly input that keeps its pattern."""

    def __str__(self) -> str:
        steps = [str(step + 1) if isinstance(step, int) else step for step in self.path]
        return ".".join([*steps, self.form] if self.form else steps)

    @property
    def name(self) -> str:
        return next(step for step in reversed(self.path) if isinstance(step, str))

    @property
    def table(self) -> Path:
        """Return the path of the table or row that contains the input."""
        return self.path[: max(n for n, step in enumerate(self.path) if isinstance(step, str))]

    @property
    def needs_hours(self) -> bool:
        """Return whether only the hourly simulation uses the input."""
        return self.path[0] == "hourly" and self.name != "max_month_unmet_percent"

    @property
    def is_capital_cost(self) -> bool:
        """Return whether this is `option.N.investment`, which scales all its components."""
        return self.path[0] == "option" and self.path[2:] == ("investment",)


_CAPITAL_COST = Limits(0, _MOST_MONEY)


def find_key(site: SiteDescription, typed: str) -> Key:
    """Parse a dotted key, in which a row is identified by its name or number from 1."""
    holder: Any = site
    path: Path = ()
    rest = typed.strip()
    while True:
        if isinstance(holder, tuple):
            index, rest = _row(holder, rest, typed)
            holder, path = holder[index], (*path, index)
            continue
        name, _, after = rest.partition(".")
        if isinstance(holder, Option) and rest == "investment":
            return Key((*path, rest), _CAPITAL_COST)
        model: type[BaseModel] = type(holder)
        if name not in model.model_fields:
            raise _unknown(site, typed, path, rest)
        limits, value, rest = _limits(model, name), getattr(holder, name), after
        path = (*path, name)
        if limits:
            return _within(Key(path, limits), value, rest, typed)
        if not _holds_tables(model, name) or not rest:
            raise refusal("not-a-number", gettext_noop("This input is not a number."), typed)
        if not value:
            text = gettext_noop("The site has no “%(table)s” to vary.")
            raise refusal("no-table", text, typed, table=name)
        holder = value


def _row(rows: tuple[Any, ...], rest: str, typed: str) -> tuple[int, str]:
    number, _, after = rest.partition(".")
    if number in map(str, range(1, len(rows) + 1)):
        return int(number) - 1, after
    names = [row_name(row) for row in rows]
    # A name may hold dots, so the longest that fits is meant.
    fitting = [name for name in names if name and f"{rest}.".startswith(f"{name}.")]
    if not fitting:
        text = gettext_noop("“%(row)s” is not one of these rows: %(rows)s.")
        known = ", ".join(f"{n} {name}".strip() for n, name in enumerate(names, 1))
        raise refusal("unknown-row", text, typed, row=number[:40], rows=known)
    name = max(fitting, key=len)
    if names.count(name) > 1:
        text = gettext_noop(
            "Several rows are called “%(name)s”. Use the row's number instead of its name."
        )
        raise refusal("same-name", text, typed, name=name)
    return names.index(name), rest[len(name) + 1 :]


def row_name(row: BaseModel) -> str:
    return getattr(row, "name", None) or getattr(row, "option", None) or ""


def _within(key: Key, value: Any, rest: str, typed: str) -> Key:
    """Parse the end of a key: a way to scale its months, or a position in its list."""
    if key.limits.monthly and rest in _forms(key.path):
        return _in_form(key, rest)
    if key.limits.monthly and not rest:
        return key
    steps = rest.split(".") if rest else []
    while steps and isinstance(value, tuple) and steps[0] in map(str, range(1, len(value) + 1)):
        index = int(steps.pop(0)) - 1
        value = value[index]
        key = Key((*key.path, index), replace(key.limits, monthly=False))
    if steps or isinstance(value, tuple):
        text = gettext_noop("This key does not identify a single number in “%(name)s”.")
        if key.limits.monthly:
            text = gettext_noop(
                "End the key at “%(name)s”, or add .mean, .scale or a month's number."
            )
        raise refusal("unknown-key", text, typed, name=key.name)
    return key


def _forms(path: Path) -> tuple[str, ...]:
    return (MEAN, YEARLY, SCALE) if path == DEMAND else (MEAN, SCALE)


def _in_form(key: Key, form: str) -> Key:
    return Key(key.path, key.limits if form == MEAN else Limits(0, monthly=True), form)


def _unknown(site: SiteDescription, typed: str, table: Path, rest: str) -> InputError:
    keys = [key for key in site_keys(site) if not key.form]
    wanted = str(Key((*table, rest), Limits()))[:200]
    here = [str(key) for key in keys if key.path[: len(table)] == table]
    nearest = (
        difflib.get_close_matches(wanted, here, 1, cutoff=0.9)
        or [str(key) for key in keys if key.name == rest]
        or sorted((key for key in here if rest and rest in key.rpartition(".")[2]), key=len)
        or difflib.get_close_matches(wanted, here or list(map(str, keys)), 1, cutoff=0)
    )
    text = gettext_noop("Unknown key. Did you mean %(nearest)s?")
    return refusal("unknown-key", text, typed, nearest=nearest[0])


def site_keys(part: BaseModel, path: Path = ()) -> Iterator[Key]:
    """Yield a key for every number in the site's tables, except single points of lists."""
    if isinstance(part, Option):
        yield Key((*path, "investment"), _CAPITAL_COST)
    for name in type(part).model_fields:
        value, limits = getattr(part, name), _limits(type(part), name)
        if isinstance(value, Assumed):
            continue
        if isinstance(part, Option) and not part.applies(name, part.technology):
            continue
        if limits and limits.monthly:
            key = Key((*path, name), limits)
            yield from (*(_in_form(key, form) for form in _forms(key.path)), key)
        elif limits and not _is_list(type(part), name):
            yield Key((*path, name), limits)
        elif isinstance(value, BaseModel):
            yield from site_keys(value, (*path, name))
        elif _holds_tables(type(part), name):
            for index, row in enumerate(value or ()):
                yield from site_keys(row, (*path, name, index))


def value_at(part: Any, path: Path) -> Any:
    for step in path:
        part = part[step] if isinstance(step, int) else getattr(part, step)
    return part


def _pieces(annotation: Any) -> Iterator[Any]:
    """Yield every type and constraint in a field's annotation, at any depth."""
    yield annotation
    inner = get_args(annotation)
    if isinstance(annotation, FieldInfo):
        inner = (annotation.annotation, *annotation.metadata)
    for piece in inner:
        yield from _pieces(piece)


@cache
def _limits(model: type[BaseModel], name: str) -> Limits | None:
    """Return a field's limits, or None if it is not numeric."""
    pieces = list(_pieces(model.model_fields[name]))
    if float not in pieces and int not in pieces:
        return None
    lows = [getattr(p, side) for p in pieces for side in ("ge", "gt") if hasattr(p, side)]
    highs = [p.le for p in pieces if hasattr(p, "le")]
    low, high = min(lows, default=-math.inf), max(highs, default=math.inf)
    return Limits(low, high, whole=int in pieces, monthly=TWELVE in pieces)


@cache
def _is_list(model: type[BaseModel], name: str) -> bool:
    return Ellipsis in _pieces(model.model_fields[name])


@cache
def _holds_tables(model: type[BaseModel], name: str) -> bool:
    return any(hasattr(piece, "model_fields") for piece in _pieces(model.model_fields[name]))
