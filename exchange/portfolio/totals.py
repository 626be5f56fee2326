"""The totals of a portfolio's systems. Money is added only within one currency and price year."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.db.models import Case, Count, F, FloatField, Q, QuerySet, Sum, When
from django.db.models.functions import Cast, Least
from django.utils.translation import gettext as _

from common.charts import GREY, Axis, Chart, Series
from exchange.portfolio.filters import MIX, OF_SYSTEM, ProjectSites, of_system
from projects.models import Site
from sizing.pumps.technologies import TECHNOLOGIES, TECHNOLOGY_COLOURS

RESULT = "chosen__result__"
PEOPLE_SERVED = Case(
    When(
        people__isnull=False,
        chosen__result__water_m3__gt=0,
        then=F("people") * Least(F(f"{RESULT}water_m3") / F(f"{RESULT}required_m3"), 1.0),
    ),
    default=F(f"{RESULT}people_served"),
    output_field=FloatField(),
)
"""A site's own count of people by the share of its demand that is met, or else the estimate."""
_OF_SYSTEM = {
    key: Cast(of_system(key), FloatField())
    for key in ("unmet_percent", "mills", "peak_wp", "rated_kw", "muscle_pumps", "tank_m3")
}
_SUMMED = {
    **{key: F(RESULT + key) for key in ("investment", "annual_cost", "water_m3", "fuel_saved_l")},
    **{key: figure for key, figure in _OF_SYSTEM.items() if key != "unmet_percent"},
    "people_served": PEOPLE_SERVED,
    "unmet_m3": _OF_SYSTEM["unmet_percent"] / 100 * F(f"{RESULT}required_m3"),
    # A result of release 0.1.0 has no shortfall, so its demand is no part of the share.
    "judged_m3": Case(
        When(**{f"{OF_SYSTEM}unmet_percent__isnull": False}, then=F(f"{RESULT}required_m3"))
    ),
}


def money_key(currency: str, price_year: int | None) -> str:
    return f"{currency}-{price_year or ''}"


def money_of(key: str) -> tuple[str, int | None]:
    currency, _dash, year = key.partition("-")
    return currency, int(year) if year.isdecimal() else None


def money_label(currency: str, price_year: int | None) -> str:
    if price_year is None:
        return currency
    return _("%(currency)s of %(year)s") % {"currency": currency, "year": price_year}


def mix_label(mix: str) -> str:
    return " + ".join(str(TECHNOLOGIES[kind]) for kind in mix.split("+"))


def ranked(sites: QuerySet[Site]) -> QuerySet[Site]:
    return sites.filter(chosen__result__unit_cost__isnull=False)


def _added(rows: list[dict[str, Any]], keys: Iterable[str]) -> dict[str, Any]:
    return {key: sum(row[key] or 0 for row in rows) for key in keys}


def _with_unit_cost(row: dict[str, Any]) -> dict[str, Any]:
    return row | {
        "unit_cost": float(row["annual_cost"]) / row["water_m3"],
        "unmet_percent": 100 * row["unmet_m3"] / row["judged_m3"] if row["judged_m3"] else None,
        "people": round(row["people_served"] or 0),
        "fuel_l": round(row["fuel_saved_l"] or 0),
    }


@dataclass(frozen=True)
class MoneyGroup:
    """The totals of the sites that share a currency and a price year."""

    currency: str
    price_year: int | None
    by_pump: list[dict[str, Any]]

    @property
    def label(self) -> str:
        return money_label(self.currency, self.price_year)

    @property
    def total(self) -> dict[str, Any]:
        return _with_unit_cost(_added(self.by_pump, ("count", *_SUMMED)))


def _sums(sites: QuerySet[Site]) -> QuerySet[Any, Any]:
    keys = {key: F(RESULT + key) for key in ("currency", "price_year")}
    sums = {key: Sum(figure) for key, figure in _SUMMED.items()}
    rows = ranked(sites).values(**keys, mix=MIX).annotate(count=Count("pk"), **sums)
    return rows.order_by("currency", "price_year", "-count", "mix")


def money_groups(found: ProjectSites) -> list[MoneyGroup]:
    """Return the totals for each currency and price year, the group with the most sites first."""
    by_money = groupby(found.ask(_sums), lambda row: (row["currency"], row["price_year"]))
    groups = [
        MoneyGroup(*money, [_with_unit_cost(r) | {"pump": mix_label(r["mix"])} for r in of])
        for money, of in by_money
    ]
    return sorted(groups, key=lambda group: -group.total["count"])


_HAS_PUMP = Q(chosen__result__unit_cost__isnull=False)
_COUNTED = {
    "sites": Count("pk"),
    "incomplete": Count("pk", filter=Q(chosen__result__isnull=True)),
    "pending": Count("pk", filter=Q(chosen__result__pending=True)),
    "screening": Count("pk", filter=_HAS_PUMP & Q(chosen__result__screening_only=True)),
    "no_engine": Count("pk", filter=_HAS_PUMP & Q(chosen__result__fuel_saved_l__isnull=True)),
}


def _counts(sites: QuerySet[Site]) -> QuerySet[Any, Any]:
    return sites.order_by().values("project").annotate(**_COUNTED)


def overall(found: ProjectSites, groups: list[MoneyGroup]) -> dict[str, Any]:
    """Return the totals that do not depend on currency, and the numbers of sites left out."""
    counts = _added(found.ask(_counts), _COUNTED)
    sums = _added([group.total for group in groups], ("count", "water_m3", "people", "fuel_l"))
    answered = counts["sites"] - counts["incomplete"] - counts["pending"]
    return counts | sums | {"no_pump": answered - sums["count"]}


def charts_of(groups: list[MoneyGroup]) -> list[Chart]:
    """Return the dashboard's charts. The investment chart covers only the largest group."""

    def bars(title: str, axis: Axis, key: str, among: list[MoneyGroup]) -> Chart:
        rows = [row for group in among for row in group.by_pump]
        pairs = sorted({row["mix"] for row in rows} - TECHNOLOGIES.keys())
        colours = {mix: TECHNOLOGY_COLOURS.get(mix, GREY) for mix in (*TECHNOLOGIES, *pairs)}
        series = [
            Series(mix_label(mix), [mix_label(mix)], [total], "bars", colour, in_legend=False)
            for mix, colour in colours.items()
            if (total := sum(float(row[key]) for row in rows if row["mix"] == mix))
        ]
        return Chart(title, Axis(kind="category"), axis, series, stacked=True)

    if not groups:
        return []
    return [
        bars(_("Water by kind of pump"), Axis(_("Water"), "m3_per_year"), "water_m3", groups),
        bars(_("Investment by kind of pump"), Axis(groups[0].label), "investment", groups[:1]),
    ]
