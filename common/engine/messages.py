"""Messages from engines, kept as data so that the interface can translate them.

A value's name decides how it is shown: `depth_m` gets its unit from `units`, `month` and `months`
hold month numbers from 1, and text is shown as it is.
"""

import calendar
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from common.engine.units import decimals_for, unit_of, with_symbol


def gettext_noop(text: str) -> str:
    """Mark text for `makemessages`, which looks for this name."""
    return text


@dataclass(frozen=True)
class Message:
    """A sentence for the user, as a code, an English template and its values."""

    code: str
    text: str
    """English, with %(name)s for each value and %% for a percent sign."""
    values: dict[str, Any] = field(default_factory=dict)

    def render(self, translate: Callable[[str], str], show: Callable[[str, Any], str]) -> str:
        return translate(self.text) % {
            name: show(name, value) for name, value in self.values.items()
        }

    def __str__(self) -> str:
        return self.render(str, partial(_in_english, self.values.get("currency")))


def _in_english(currency: str | None, name: str, value: Any) -> str:
    if (
        currency
        and value is not None
        and (name.endswith(("_cost", "_money")) or "price_per_" in name)
    ):
        per = "/m³" if name.endswith("unit_cost") else unit_of(name).symbol
        return f"{value:.{decimals_for(value, 0, digits=3)}f} {currency}{per}"
    if name == "month":
        return calendar.month_name[value]
    if name == "months":
        return ", ".join(calendar.month_name[month] for month in value)
    if isinstance(value, int | float):
        text = str(value) if isinstance(value, int) else f"{value:g}"
        return with_symbol(text, unit_of(name).symbol)
    return str(value)


@dataclass(frozen=True)
class Problem:
    """The reason why input is refused, with the dotted site-file keys that could correct it."""

    message: Message
    paths: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.paths[0]}: {self.message}" if self.paths else str(self.message)


class InputError(ValueError):
    """The error for input that can't be used. Commands print it, and forms show it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(code: str, text: str, /, *paths: str, **values: Any) -> InputError:
    return InputError(Problem(Message(code, text, values), paths))
