"""The wording of assumption checks, and of the ranges that they try."""

from collections.abc import Sequence
from typing import Any

from django.utils import translation

from common.engine.messages import Message, gettext_noop
from exchange.models.shortlist import AssumptionCheck
from exchange.shortlist.engine import outcomes
from exchange.shortlist.engine.outcomes import Check, Trial
from exchange.shortlist.engine.ranges import OTHER, RANGES, Range, range_of, uncertain_keys
from exchange.shortlist.lines import Mark, State
from exchange.sites.input_words import assumed_label
from projects.models import Result

_LABELS: dict[State, str] = {
    "checking": gettext_noop("Being checked"),
    "unchecked": gettext_noop("Not checked"),
    "nothing_assumed": gettext_noop("No input is assumed"),
    "holds": gettext_noop("The best system does not change"),
    "could_change": gettext_noop("The best system could change"),
    "failed": gettext_noop("The check failed"),
}
_NONE_MEETS = gettext_noop("The target might not be met")
_WORST_CASE = gettext_noop("The best system changes only in the worst case")
_COST_MOVES = gettext_noop("The best system does not change, but its cost is uncertain")
_FINDINGS = {
    ("lower", "none"): gettext_noop(
        "%(input_text)s %(change_percent)s lower: no system would meet the target."
    ),
    ("higher", "none"): gettext_noop(
        "%(input_text)s %(change_percent)s higher: no system would meet the target."
    ),
    ("together", "none"): gettext_noop(
        "With all the assumptions at the ends of their ranges, no system would meet the target."
    ),
    ("lower", "other"): gettext_noop(
        "%(input_text)s %(change_percent)s lower: %(name)s would be best, with an investment of "
        "%(investment_money)s."
    ),
    ("higher", "other"): gettext_noop(
        "%(input_text)s %(change_percent)s higher: %(name)s would be best, with an investment of "
        "%(investment_money)s."
    ),
    ("together", "other"): gettext_noop(
        "With all the assumptions at the ends of their ranges, %(name)s would be best, with an "
        "investment of %(investment_money)s."
    ),
    ("lower", "same"): gettext_noop(
        "%(input_text)s %(change_percent)s lower: the investment would be %(investment_money)s."
    ),
    ("higher", "same"): gettext_noop(
        "%(input_text)s %(change_percent)s higher: the investment would be %(investment_money)s."
    ),
}


def uncertain_results(result_ids: Sequence[int]) -> set[int]:
    """Return the results that depend on an assumed input or on modelled wind."""
    keys = "snapshot__data__assumed__inputs", "snapshot__data__wind__modelled"
    rows = Result.objects.filter(pk__in=result_ids).values_list("pk", *keys)
    return {pk for pk, assumed, modelled in rows if uncertain_keys(assumed or (), bool(modelled))}


def stored_checks(result_ids: Sequence[int]) -> Any:
    return AssumptionCheck.objects.filter(result__in=result_ids, version=outcomes.VERSION)


def marks_of(result_ids: Sequence[int], currency: str, missing: State) -> dict[int, Mark]:
    """Return each result's mark. One that needs a check but has none gets the state `missing`."""
    uncertain = uncertain_results(result_ids)
    marks = {pk: _plain(missing if pk in uncertain else "nothing_assumed") for pk in result_ids}
    for pk, data in stored_checks(result_ids).values_list("result", "data"):
        marks[pk] = mark_of(Check.from_json(data), currency) if data else _plain("failed")
    return marks


def _plain(state: State) -> Mark:
    return Mark(state, Message(state, _LABELS[state]))


def mark_of(check: Check, currency: str) -> Mark:
    state: State = "could_change" if check.could_change else "holds"
    state = state if check.trials else "unchecked"
    label = _COST_MOVES if check.telling and state == "holds" else _LABELS[state]
    if worst_case := check.changes_only_together:
        label = _WORST_CASE
    elif any(trial.system is None for trial in check.trials):
        label = _NONE_MEETS
    findings = [_finding(trial, currency) for trial in check.telling]
    text = gettext_noop(
        "%(input_text)s is also assumed, but it has no range that could be checked."
    )
    findings += [Message("untried", text, {"input_text": _name(key)}) for key in check.untried]
    first = check.measure_first
    measure = _measure(first) if first else None
    return Mark(state, Message(state, label), measure, tuple(findings), worst_case)


def _name(key: str) -> str:
    with translation.override(None):
        return range_of(key).name or assumed_label(key)


def _measure(key: str) -> Message:
    if text := range_of(key).measure:
        return Message("measure", text)
    text = gettext_noop("Find the real value of “%(input_text)s”.")
    return Message("measure", text, {"input_text": _name(key)})


def _finding(trial: Trial, currency: str) -> Message:
    (key, factor), *others = trial.factors.items()
    side = "together" if others else "lower" if factor < 1 else "higher"
    outcome = "none" if trial.system is None else "other" if trial.changes_system else "same"
    values: dict[str, Any] = {"input_text": _name(key), "change_percent": _percent(factor)}
    if trial.system:
        values |= {"name": trial.system, "investment_money": trial.investment, "currency": currency}
    return Message(f"{side}-{outcome}", _FINDINGS[side, outcome], values)


def _percent(factor: float) -> int:
    return round(100 * abs(factor - 1))


def range_sentences() -> list[Message]:
    """Return the sentences that explain how sites are checked, and then each range."""
    method = gettext_noop(
        "For each site, Windwell repeats the search for the best system with each assumed input, "
        "and any modelled wind, at both ends of its range. If no single input changes the best "
        "system, the inputs are also varied together. A cost is called uncertain if one input "
        "changes the investment by more than %(much_percent)s. The ranges are model-estimated: an "
        "AI model estimated them, with no measurement behind them. A real value can be outside "
        "its range."
    )
    named = {each.name: each for each in RANGES.values()}
    named[gettext_noop("Any other numeric input")] = OTHER
    how = Message("method", method, {"much_percent": round(outcomes.MUCH_PERCENT)})
    return [how, *(_range(name, each) for name, each in named.items())]


def _range(name: str, each: Range) -> Message:
    text = gettext_noop("%(input_text)s: from %(low_percent)s lower to %(high_percent)s higher.")
    ends = {"low_percent": _percent(each.low), "high_percent": _percent(each.high)}
    return Message("range", text, {"input_text": name, **ends})
