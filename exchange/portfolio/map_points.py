"""The points of the portfolio's map, each assigned to one class of the legend."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from math import cos, pi, sin
from typing import Any

from django.db.models import F, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common import charts
from common.text import quantities
from common.text.default_names import named
from economics.systems.headline import sizes_text
from exchange.portfolio.filters import MIX, VERDICTS
from exchange.portfolio.totals import RESULT, money_label
from projects.engine.place import known_point
from projects.models import Site
from sizing.pumps.technologies import TECHNOLOGIES, TECHNOLOGY_COLOURS

COLOURINGS = {
    "pump": _("System"),
    "wind": _("Extra cost of wind"),
    "cost": _("Cost of water"),
    "status": _("Status"),
}
_COST_COLOURS = ("#FDE725", "#5EC962", "#21918C", "#3B528B", "#440154")
_WIND_EXTRA_PERCENT = (0, 25, 50, 100)
_STATUS_COLOURS = (charts.SKY, charts.BLUE, charts.ORANGE, charts.GREEN, charts.GREY)
_BLANK, _PALE = "#FFFFFF", "#C9D2DA"
_SHAPES = (
    " ".join(f"{6 * cos(step * pi / 8):.1f},{6 * sin(step * pi / 8):.1f}" for step in range(16)),
    "-5,-5 5,-5 5,5 -5,5",
    "0,-7 6,0 0,7 -6,0",
    "0,-7 7,5 -7,5",
    "-2,-6 2,-6 2,-2 6,-2 6,2 2,2 2,6 -2,6 -2,2 -6,2 -6,-2 -2,-2",
    "0,7 7,-5 -7,-5",
    "-6,-6 6,-6 2,0 6,6 -6,6 -2,0",
    "0,-7 2,-2 7,-2 3,1 4,7 0,3 -4,7 -3,1 -7,-2 -2,-2",
    "-7,-5 0,-1 7,-5 7,5 0,1 -7,5",
)
"""SVG points, one shape for each class, so that colour is never the only signal."""
_WITHOUT_PUMP = {
    "none": (_PALE, "-7,-3 7,-3 7,3 -7,3"),
    "incomplete": (_BLANK, "-3,-7 3,-7 3,7 -3,7"),
    "pending": (_BLANK, "-6,-6 6,-6 0,0 6,6 -6,6 0,0"),
}
"""The colour and shape of each verdict that names no pump."""

Row = dict[str, Any]
Class = tuple[str, str]
"""A label and a colour."""
Legend = tuple[list[Class], Callable[[Row], int | None]]
"""The classes, and the place of a site's among them. None for a site without a pump."""
_CLASSED_BY: dict[str, dict[str, Any]] = {
    "pump": {"mix": MIX},
    "wind": {key: F(RESULT + key) for key in ("unit_cost", "wind_extra_percent")},
    "cost": {key: F(RESULT + key) for key in ("unit_cost", "currency", "price_year")},
    "status": {"stage": F("status")},
}
_VERDICT_WHEN_PENDING_IS = {None: "incomplete", True: "pending", False: "none"}
MOST_DESCRIBED = 100


def points_of(sites: QuerySet[Site], colouring: str) -> dict[str, Any]:
    """Return the legend, and each site's place, class, key and name. `described` has the rest."""
    own = ("pk", "name", "latitude_deg", "longitude_deg")
    columns = {"pending": F(f"{RESULT}pending"), **_CLASSED_BY[colouring]}
    rows = list(sites.order_by().values(*own, **columns))
    placed = [row for row in rows if known_point(row["latitude_deg"], row["longitude_deg"])]
    legends = {"pump": _by_pump, "wind": _by_wind, "cost": _by_cost, "status": _by_status}
    classes, classify = legends[colouring](placed)
    places = {key: place for place, key in enumerate(_WITHOUT_PUMP, len(classes))}
    shapes = [*_SHAPES[: len(classes)], *(shape for _colour, shape in _WITHOUT_PUMP.values())]
    classes += [(str(VERDICTS[key]), colour) for key, (colour, _shape) in _WITHOUT_PUMP.items()]
    points = []
    for row in placed:
        if (place := classify(row)) is None:
            place = places[_VERDICT_WHEN_PENDING_IS[row["pending"]]]
        points.append((row["latitude_deg"], row["longitude_deg"], place, row["pk"], row["name"]))
    counts = Counter(point[2] for point in points)
    return {
        "points": points,
        "colours": [colour for _label, colour in classes],
        "shapes": shapes,
        "labels": [label for label, _colour in classes],
        "legend": [(*classes[place], shapes[place], counts[place]) for place in sorted(counts)],
        "unplaced": len(rows) - len(placed),
    }


def described(sites: QuerySet[Site], keys: str) -> dict[int, dict[str, Any]]:
    """Return the address and the lines of each of the sites that `keys` lists, between commas."""
    asked = [key for key in keys.split(",") if re.fullmatch("[0-9]{1,18}", key)]
    sites = sites.filter(pk__in=asked[:MOST_DESCRIBED]).select_related("chosen__result")
    return {
        site.pk: {"url": site.get_absolute_url(), "lines": _lines(site)}
        for site in sites.defer(f"{RESULT}data")
    }


def _lines(site: Site) -> list[str]:
    """Return a site's status, pump, cost of water, sizes and unmet demand."""
    result = site.chosen.result if site.chosen else None
    verdict = str(VERDICTS[_VERDICT_WHEN_PENDING_IS[result.pending if result else None]])
    if result is None:
        return [site.get_status_display(), verdict, "", "", ""]
    cost, unmet = result.unit_cost, result.system.get("unmet_percent")
    share = quantities.quantity("unmet_percent", unmet)
    return [
        site.get_status_display(),
        named(result.cheapest) or verdict,
        "" if cost is None else quantities.money_per("m3", cost, result.currency),
        sizes_text(result.system),
        "" if unmet is None else gettext("%(share)s unmet demand") % {"share": share},
    ]


def _by_pump(rows: list[Row]) -> Legend:
    places = {key: place for place, key in enumerate(TECHNOLOGIES)}
    classes = [(str(name), TECHNOLOGY_COLOURS[key]) for key, name in TECHNOLOGIES.items()]
    classes.append((gettext("Two kinds of pump"), charts.INK))
    return classes, lambda row: places.get(row["mix"], len(places)) if row["mix"] else None


def _by_status(rows: list[Row]) -> Legend:
    places = {key: place for place, key in enumerate(Site.Status.values)}
    classes = list(zip(map(str, Site.Status.labels), _STATUS_COLOURS, strict=True))
    return classes, lambda row: places[row["stage"]]


def _by_wind(rows: list[Row]) -> Legend:
    tops = [quantities.quantity("percent", top) for top in _WIND_EXTRA_PERCENT[1:]]
    labels = [
        gettext("Wind is the cheapest"),
        *(gettext("Up to %(share)s more expensive") % {"share": top} for top in tops),
        gettext("Over %(share)s more expensive") % {"share": tops[-1]},
    ]
    classes = list(zip(labels, _COST_COLOURS, strict=True))
    classes.append((gettext("No suitable wind pump"), charts.RED))

    def classify(row: Row) -> int | None:
        if row["unit_cost"] is None:
            return None
        extra = row["wind_extra_percent"]
        return len(labels) if extra is None else bisect_left(_WIND_EXTRA_PERCENT, extra)

    return classes, classify


def _by_cost(rows: list[Row]) -> Legend:
    """Return a legend of cost quintiles for the sites in the commonest currency and year."""
    costed = [row for row in rows if row["unit_cost"] is not None]
    if not costed:
        return [], lambda row: None
    ((money, count),) = Counter((r["currency"], r["price_year"]) for r in costed).most_common(1)
    costs = sorted(r["unit_cost"] for r in costed if (r["currency"], r["price_year"]) == money)
    fifths = len(_COST_COLOURS)
    tops = sorted({costs[-(-count * part // fifths) - 1] for part in range(1, fifths + 1)})
    up_to = gettext("Up to %(cost)s")
    classes = [
        (up_to % {"cost": quantities.money_per("m3", top, money[0])}, colour)
        for top, colour in zip(tops, _COST_COLOURS, strict=False)
    ]
    classes.append((gettext("Not in %(money)s") % {"money": money_label(*money)}, charts.RED))

    def classify(row: Row) -> int | None:
        if row["unit_cost"] is None:
            return None
        same_money = (row["currency"], row["price_year"]) == money
        return bisect_left(tops, row["unit_cost"]) if same_money else len(tops)

    return classes, classify
