"""A shortlist's criteria, its rules and its reasons for leaving sites out, as messages."""

from collections.abc import Iterator
from typing import Any

from django.http import QueryDict
from django.utils import translation

from common.engine.distances import SAME_POINT_M
from common.engine.messages import Message, gettext_noop
from exchange.models.shortlist import ShortlistCriteria
from exchange.portfolio.filters import SiteFilter
from exchange.shortlist.engine.eligibility import NEWLY_SERVED_SHARE
from exchange.shortlist.engine.selection import Selection
from projects.models import Site

Aim = ShortlistCriteria.Aim
REASONS = {
    "not_chosen": gettext_noop("Could be chosen, but other sites come first"),
    "working": gettext_noop("Working points"),
    "gravity": gettext_noop("Gravity points"),
    "rainwater": gettext_noop("Rainwater points"),
    "same_place": gettext_noop("Nearly the same place as a point that is counted or has water"),
    "incomplete": gettext_noop("Still to be completed"),
    "pending": gettext_noop("Being worked out"),
    "no_system": gettext_noop("No system meets the target"),
    "other_money": gettext_noop("Costed in another currency or price year"),
    "serves_nobody": gettext_noop("No people are served"),
    "built": gettext_noop("Installed or retired"),
    "pinned_out": gettext_noop("Pinned out"),
    "filtered_out": gettext_noop("Outside the filter"),
}
_INCLUDED = {
    "with_working": gettext_noop(
        "Working points are included. They serve nobody new, so they get only the places and the "
        "money that other sites leave, and are ranked as if all their people were new."
    ),
    "with_gravity": gettext_noop("Gravity points are included, and are costed as if pumped."),
    "with_rainwater": gettext_noop("Rainwater points are included, and are costed as if pumped."),
}
RULES = (
    Message(
        "newly-served",
        gettext_noop(
            "People newly served are all the people served at a point that does not work or whose "
            "condition is unknown, %(share_percent)s of them at a partly working point (a "
            "model-estimated share), and none at a working point."
        ),
        {"share_percent": round(100 * NEWLY_SERVED_SHARE["partly"])},
    ),
    Message(
        "same-place",
        gettext_noop(
            "Points within %(apart_m)s of each other count as one place. Only the one that serves "
            "the most new people can be chosen, unless others are pinned in. A point beside a "
            "working or installed one is left out."
        ),
        {"apart_m": round(SAME_POINT_M)},
    ),
    Message(
        "limits",
        gettext_noop(
            "Each site is built whole or not at all. The choice knows nothing of water quality, "
            "of the distance to other water, or of what a community wants."
        ),
    ),
)


def filter_terms(query: str) -> list[tuple[str, str, bool]]:
    """Each part of a Sites filter: its label, its value, and whether that is one of ours."""
    found, terms = SiteFilter(QueryDict(query), Site.objects.none()), []
    for name, value in found.given.items():
        field = found.form[name]
        choices = dict(getattr(field.field, "choices", ()))
        terms.append((str(field.label), str(choices.get(value, value)), value in choices))
    return terms


def criteria_words(
    criteria: ShortlistCriteria, choice: Selection, currency: str
) -> Iterator[Message]:
    budget = None if criteria.budget is None else float(criteria.budget)
    values: dict[str, Any] = {"count": criteria.count, "budget_money": budget, "currency": currency}
    if text := _size(criteria):
        yield Message("size", text, {key: x for key, x in values.items() if x is not None})
        yield Message("aim", _aim(criteria, choice))
    if choice.least_per_district:
        text = gettext_noop("The least number of sites for each district is %(least)s.")
        yield Message("districts", text, {"least": choice.least_per_district})
    with translation.override(None):
        terms = filter_terms(criteria.within)
    for label, value, is_ours in terms:
        text = gettext_noop("Only sites with “%(label_text)s: %(value)s” can be chosen.")
        if is_ours:
            text = gettext_noop("Only sites with “%(label_text)s: %(value_text)s” can be chosen.")
        yield Message(
            "filter", text, {"label_text": label, "value_text" if is_ours else "value": value}
        )
    yield from (Message(name, text) for name, text in _INCLUDED.items() if getattr(criteria, name))


def _size(criteria: ShortlistCriteria) -> str:
    if criteria.budget is None:
        return gettext_noop("The number of sites is at most %(count)s.") if criteria.count else ""
    if criteria.count is None:
        return gettext_noop("The investment is at most %(budget_money)s.")
    return gettext_noop(
        "The number of sites is at most %(count)s, and the investment at most %(budget_money)s."
    )


def _aim(criteria: ShortlistCriteria, choice: Selection) -> str:
    if criteria.aim == Aim.WATER:
        return gettext_noop("The best sites are those that together supply the most new water.")
    if choice.by_value:
        return gettext_noop(
            "The best sites are those with the lowest investment for each person newly served."
        )
    if criteria.aim == Aim.VALUE and criteria.count and choice.chosen:
        return gettext_noop(
            "The budget does not pay for that many of the sites with the lowest investment for "
            "each person. So the best sites are those that together serve the most new people."
        )
    return gettext_noop("The best sites are those that together serve the most new people.")
