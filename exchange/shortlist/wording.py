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
    "not_chosen": gettext_noop("Eligible, but other sites rank higher"),
    "working": gettext_noop("Working water points"),
    "gravity": gettext_noop("Gravity-fed water points"),
    "rainwater": gettext_noop("Rainwater points"),
    "same_place": gettext_noop("Very close to a point that is already counted or that has water"),
    "incomplete": gettext_noop("Inputs incomplete"),
    "pending": gettext_noop("Being calculated"),
    "no_system": gettext_noop("No system meets the target"),
    "other_money": gettext_noop("Costed in another currency or price year"),
    "serves_nobody": gettext_noop("No people are served"),
    "built": gettext_noop("Installed or retired"),
    "pinned_out": gettext_noop("Always excluded"),
    "filtered_out": gettext_noop("Outside the filter"),
}
_INCLUDED = {
    "with_working": gettext_noop(
        "Working water points are included. They serve no new people, so they receive only the "
        "places and the funds that remain after the other sites. Among themselves, they are "
        "ranked as if all their users were newly served."
    ),
    "with_gravity": gettext_noop(
        "Gravity-fed water points are included, and are costed as if their water were pumped."
    ),
    "with_rainwater": gettext_noop(
        "Rainwater points are included, and are costed as if their water were pumped."
    ),
}
RULES = (
    Message(
        "newly-served",
        gettext_noop(
            "At a water point that does not work, or whose condition is unknown, all the people "
            "served count as newly served. At a partly working point %(share_percent)s of them "
            "count, and at a working point none count. This share is model-estimated: an AI model "
            "estimated it, with no measurement behind it."
        ),
        {"share_percent": round(100 * NEWLY_SERVED_SHARE["partly"])},
    ),
    Message(
        "same-place",
        gettext_noop(
            "Water points within %(apart_m)s of each other count as one place. Only the point "
            "that serves the most new people can be chosen, unless you always include the others. "
            "A point that is this close to a working or installed point is left out."
        ),
        {"apart_m": round(SAME_POINT_M)},
    ),
    Message(
        "limits",
        gettext_noop(
            "A site is funded in full or not at all. The selection does not consider water "
            "quality, the distance to other water sources, or the wishes of the community."
        ),
    ),
)


def filter_terms(query: str) -> list[tuple[str, str, bool]]:
    """Return each term of a Sites filter: its label, its value, and whether that is built in."""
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
        text = gettext_noop("The minimum number of sites in each district is %(least)s.")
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
        "The number of sites is at most %(count)s, and the investment is at most %(budget_money)s."
    )


def _aim(criteria: ShortlistCriteria, choice: Selection) -> str:
    if criteria.aim == Aim.WATER:
        return gettext_noop(
            "The best sites are those that together supply the most additional water."
        )
    if choice.by_value:
        return gettext_noop(
            "The best sites are those with the lowest investment for each person newly served."
        )
    if criteria.aim == Aim.VALUE and criteria.count and choice.chosen:
        return gettext_noop(
            "The budget is too small for that number of the sites with the lowest investment for "
            "each person. The best sites are therefore those that together serve the most new "
            "people."
        )
    return gettext_noop("The best sites are those that together serve the most new people.")
