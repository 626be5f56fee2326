"""A site's six tabs, and the pages that belong to each."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from django.utils.translation import gettext_lazy as _


@dataclass(frozen=True)
class Tab:
    """One tab of a site: its route, its label and the pages that belong to it."""

    route: str
    label: Any
    pages: tuple[str, ...] = ()
    """Patterns for the routes of its other pages."""


TABS = (
    Tab("scenario", _("Answer"), ("site", "handbook", "wind-charts")),
    Tab(
        "inputs",
        _("Inputs"),
        (
            *("site-edit", "demand*", "water", "well-test*", "wind*", "upload*", "record*"),
            *("option*", "component*", "hours-settings", "money", "site-catalogue"),
        ),
    ),
    Tab("hours", _("Reliability"), ("speed-classes", "stud*")),
    Tab("finance", _("Money"), ("analysis*", "ranking*")),
    Tab("documents", _("Documents"), ("tender*", "bid*", "report", "workbook")),
    Tab(
        "installation",
        _("In the field"),
        ("installation*", "long-test", "short-test", "calibration", "corrections"),
    ),
)


def tab_of(route: str) -> Tab | None:
    """Return a route's tab, or None for a page outside the tabs, such as the history."""
    for tab in TABS:
        if any(fnmatchcase(route, pattern) for pattern in (tab.route, *tab.pages)):
            return tab
    return None
