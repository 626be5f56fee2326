"""Phrases that several of the programme's sections use."""

from collections import Counter
from collections.abc import Iterable

from django.utils.translation import gettext as _

from common.text import quantities
from exchange.programme.engine.programme import SiteLine, WaterPoint
from sizing.pumps.technologies import TECHNOLOGIES

_MOST_DISTRICTS = 3


def count(number: float) -> str:
    return quantities.digits(number, 0)


def district_text(place: WaterPoint) -> str:
    if place.district and place.country:
        return f"{place.district} ({place.country})"
    return place.district or place.country


def districts_text(lines: Iterable[SiteLine]) -> str:
    """Return the main districts of some sites, or their countries if there are too many."""
    places = [line.place for line in lines]
    names = Counter(filter(None, map(district_text, places)))
    if len(names) > _MOST_DISTRICTS and all(place.country for place in places):
        names = Counter(place.country for place in places)
    listed = "; ".join(name for name, _count in names.most_common(_MOST_DISTRICTS))
    return (
        listed if len(names) <= _MOST_DISTRICTS else _("%(names)s and others") % {"names": listed}
    )


def part_of_text(technology: str | None) -> str:
    return str(TECHNOLOGIES[technology]) if technology else _("Tank and pipe")
