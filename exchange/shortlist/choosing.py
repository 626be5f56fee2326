"""A project's shortlist, from its criteria, its pins and its sites' answers as they are now."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from hashlib import sha256
from typing import Any, overload

from django.core.cache import cache
from django.db.models import F
from django.http import QueryDict

from common.engine.messages import Message, gettext_noop
from common.storage.write_lock import unless_locked
from exchange.engine.water_points import district_key
from exchange.models.shortlist import ShortlistCriteria
from exchange.portfolio.filters import SiteFilter
from exchange.portfolio.totals import PEOPLE_SERVED, RESULT, money_key, money_of
from exchange.shortlist import wording
from exchange.shortlist.checking import start_checks, were_stopped
from exchange.shortlist.engine.eligibility import (
    ON_REQUEST,
    WaterPoint,
    newly_served,
    reasons_left_out,
)
from exchange.shortlist.engine.selection import Candidate, Selection, SelectionCriteria, select
from exchange.shortlist.lines import ExcludedSites, Shortlist, ShortlistLine, State, Totals
from exchange.shortlist.marks import marks_of
from projects.engine.place import known_point
from projects.models import Job, Project, Result, Site, User

CHOICE_KEPT_S = 90 * 24 * 3600
MOST_NAMED = 8
Row = dict[str, Any]
_OF_SITE = (
    *("pk", "name", "status", "chosen", "latitude_deg", "longitude_deg", "country", "district"),
    *("water_source", "present_technology", "works", "seen_on"),
)
_OF_RESULT = ("pending", "currency", "price_year", "investment", "annual_cost", "water_m3")


def criteria_of(project: Project) -> ShortlistCriteria:
    """Return the project's criteria, or unsaved defaults if it has none yet."""
    stored = ShortlistCriteria.objects.filter(project=project).first()
    return stored or ShortlistCriteria(project=project)


def shortlist_of(project: Project) -> Shortlist:
    return ShortlistBuilder(project, criteria_of(project)).shortlist


class ShortlistBuilder:
    """The calculation of a project's shortlist.

    It reads the sites once, so that all its figures are consistent.
    """

    def __init__(self, project: Project, criteria: ShortlistCriteria, trial: bool = False) -> None:
        """Prepare the calculation. A `trial` uses other criteria and checks no assumptions."""
        self._project, self.criteria, self.trial = project, criteria, trial

    @cached_property
    def _rows(self) -> list[Row]:
        """Return the sites' rows in the order that breaks ties."""
        figures = {key: F(RESULT + key) for key in _OF_RESULT}
        rows = self._project.sites.alive().values(
            *_OF_SITE,
            **figures,
            result=F("chosen__result"),
            served=PEOPLE_SERVED,
            pin=F("shortlist_pin__is_in"),
        )
        found: list[Any] = list(rows.order_by("name", "reference", "pk"))
        shown = self._within_filter()
        for row in found:
            row["served"] = round(row["served"] or 0)
            row["shown"] = shown is None or row["pk"] in shown
        return found

    def _within_filter(self) -> set[int] | None:
        if not self.criteria.within:
            return None
        found = SiteFilter(QueryDict(self.criteria.within), self._project.sites.alive())
        return set(found.sites.values_list("pk", flat=True))

    @cached_property
    def moneys(self) -> list[tuple[str, int | None]]:
        """Return each currency and price year that sites are costed in, the commonest first."""
        costed = [row for row in self._rows if row["currency"]]
        waiting = Counter(_money(r) for r in costed if r["shown"] and r["status"] not in Site.BUILT)
        return sorted(set(map(_money, costed)), key=lambda m: (-waiting[m], money_key(*m)))

    @cached_property
    def money(self) -> tuple[str, int | None]:
        """Return the list's currency and price year, which a budget fixes once it is set."""
        stored = money_of(self.criteria.money)
        if stored in self.moneys or self.criteria.budget is not None or not self.moneys:
            return stored
        return self.moneys[0]

    def _point(self, row: Row) -> WaterPoint:
        by_water = self.criteria.aim == ShortlistCriteria.Aim.WATER
        return WaterPoint(
            investment=None if row["investment"] is None else float(row["investment"]),
            served=round(row["water_m3"] or 0) if by_water else row["served"],
            lacking=self._lacking(row),
            **{key: row[key] for key in ("works", "seen_on", "water_source", "present_technology")},
            installed=row["status"] == Site.Status.INSTALLED,
            retired=row["status"] == Site.Status.RETIRED,
            filtered_out=not row["shown"],
            place=known_point(row["latitude_deg"], row["longitude_deg"]),
            pinned_in=row["pin"],
        )

    def _lacking(self, row: Row) -> str:
        if row["result"] is None:
            return "incomplete"
        if row["pending"]:
            return "pending"
        if row["investment"] is None:
            return "no_system"
        return "" if _money(row) == self.money else "other_money"

    @cached_property
    def _points(self) -> list[WaterPoint]:
        return list(map(self._point, self._rows))

    @cached_property
    def _reasons(self) -> list[str]:
        asked = [kind for kind in ON_REQUEST if getattr(self.criteria, f"with_{kind}")]
        return reasons_left_out(self._points, asked)

    @cached_property
    def _eligible(self) -> list[tuple[Row, WaterPoint]]:
        each = zip(self._rows, self._points, self._reasons, strict=True)
        return [(row, point) for row, point, reason in each if not reason]

    @cached_property
    def _choice(self) -> Selection:
        criteria = self.criteria
        candidates = [
            Candidate(p.investment or 0, p.served, p.newly_served, _district(row), bool(row["pin"]))
            for row, p in self._eligible
        ]
        demands = SelectionCriteria(
            criteria.count,
            None if criteria.budget is None else float(criteria.budget),
            criteria.least_per_district or 0,
            criteria.aim == ShortlistCriteria.Aim.VALUE,
            self.money[0],
        )
        if demands.budget is None:
            return select(candidates, demands)
        # A search that runs out of time may end elsewhere, and pages and documents must agree.
        key = f"shortlist:{sha256(repr((candidates, demands)).encode()).hexdigest()}"
        if (choice := cache.get(key)) is None:
            choice = select(candidates, demands)
            with unless_locked():
                cache.add(key, choice, CHOICE_KEPT_S)
                choice = cache.get(key, choice)
        assert isinstance(choice, Selection)
        return choice

    @cached_property
    def _chosen(self) -> list[Row]:
        return [self._eligible[place][0] for place in self._choice.chosen]

    @property
    def wants_more(self) -> bool:
        """Return whether the criteria allow more sites, but no eligible site is left."""
        count, chosen = self.criteria.count, len(self._chosen)
        has_room = chosen < count if count else self.criteria.budget is not None
        return has_room and chosen == len(self._eligible)

    @property
    def pinned_in(self) -> list[int]:
        return [row["pk"] for row in self._rows if row["pin"]]

    @cached_property
    def shortlist(self) -> Shortlist:
        currency, price_year = self.money
        unchecked = self.trial or were_stopped(self._project)
        return Shortlist(
            criteria=tuple(wording.criteria_words(self.criteria, self._choice, currency)),
            currency=currency,
            price_year=price_year,
            budget=self.criteria.budget,
            lines=_Lines(self._chosen, currency, "unchecked" if unchecked else "checking"),
            totals=_totals(self._chosen),
            notices=tuple(self._notices()),
            left_out=tuple(self._left_out()),
            rules=wording.RULES,
        )

    def start_checks(self, user: User | None) -> Job | None:
        """Return the job that checks the chosen sites' assumptions, if any still need it."""
        scenarios = {row["result"]: row["chosen"] for row in self._chosen}
        return None if self.trial else start_checks(self._project, user, scenarios)

    def _left_out(self) -> Iterator[ExcludedSites]:
        chosen, ids = {row["pk"] for row in self._chosen}, defaultdict(list)
        for row, reason in zip(self._rows, self._reasons, strict=True):
            if row["pk"] not in chosen:
                ids[reason or "not_chosen"].append(row["pk"])
        for reason, text in wording.REASONS.items():
            if reason in ids:
                yield ExcludedSites(reason, Message(reason, text), tuple(ids[reason]))

    def _notices(self) -> Iterator[Message]:
        choice, least = self._choice, self.criteria.least_per_district or 0
        yield from choice.notices
        if choice.chosen and choice.least_per_district < least:
            text = gettext_noop("This list uses a minimum of %(least)s instead.")
            yield Message("lower-least", text, {"least": choice.least_per_district})
        if choice.chosen and choice.least_per_district:
            yield from self._short_districts(choice.least_per_district)
        each = zip(self._rows, self._reasons, strict=True)
        unheeded = [(row, reason) for row, reason in each if row["pin"] and reason]
        for row, reason in unheeded[:MOST_NAMED]:
            text = gettext_noop(
                "%(site)s is marked as always included, but it cannot be chosen: “%(reason_text)s”."
            )
            values = {"site": row["name"], "reason_text": wording.REASONS[reason]}
            yield Message("pin-unheeded", text, values)
        if pending := self._reasons.count("pending"):
            text = gettext_noop(
                "The list may still change, because some answers are being calculated (sites: "
                "%(count)s)."
            )
            yield Message("answers-pending", text, {"count": pending})
        if choice.gap_percent:
            text = gettext_noop(
                "The search was stopped early. The best possible selection is at most "
                "%(gap_percent)s better than this one."
            )
            yield Message("out-of-time", text, {"gap_percent": choice.gap_percent})

    def _short_districts(self, least: int) -> Iterator[Message]:
        rows = {_district(row): row for row in self._rows if row["shown"] and _district(row)}
        if not rows:
            text = gettext_noop(
                "No site has a district, so the minimum for each district has no effect."
            )
            yield Message("no-districts", text)
        has = Counter(_district(row) for row, _ in self._eligible)
        if short := [row for key, row in sorted(rows.items()) if has[key] < least]:
            text = gettext_noop(
                "Some districts have too few eligible sites, so all of their eligible sites are "
                "chosen (districts: %(count)s): %(districts)s."
            )
            names = [
                f"{row['district']} ({row['country']})" if row["country"] else row["district"]
                for row in short[:MOST_NAMED]
            ] + ["…"] * (len(short) > MOST_NAMED)
            values = {"count": len(short), "districts": ", ".join(names)}
            yield Message("districts-short", text, values)


def _money(row: Row) -> tuple[str, int | None]:
    return row["currency"], row["price_year"]


def _district(row: Row) -> str:
    return district_key(row["country"], row["district"]) if row["district"].strip() else ""


def _totals(rows: list[Row]) -> Totals:
    return Totals(
        sites=len(rows),
        investment=sum((row["investment"] for row in rows), Decimal(0)),
        annual_cost=sum((row["annual_cost"] for row in rows), Decimal(0)),
        water_m3=sum(row["water_m3"] for row in rows),
        people_served=sum(row["served"] for row in rows),
        people_newly_served=sum(newly_served(row["served"], row["works"]) for row in rows),
    )


class _Lines(Sequence[ShortlistLine]):
    """A shortlist's lines as a sequence, in which a slice loads only its own sites."""

    def __init__(self, rows: list[Row], currency: str, missing: State) -> None:
        self._rows, self._currency, self._missing = rows, currency, missing

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, which: int) -> ShortlistLine: ...
    @overload
    def __getitem__(self, which: slice) -> list[ShortlistLine]: ...
    def __getitem__(self, which: int | slice) -> ShortlistLine | list[ShortlistLine]:
        return self._read(self._rows[which]) if isinstance(which, slice) else self._all[which]

    @cached_property
    def _all(self) -> list[ShortlistLine]:
        return self._read(self._rows)

    def _read(self, rows: list[Row]) -> list[ShortlistLine]:
        sites = Site.objects.in_bulk([row["pk"] for row in rows])
        results = Result.objects.defer("data").in_bulk([row["result"] for row in rows])
        marks = marks_of(list(results), self._currency, self._missing)
        return [
            ShortlistLine(
                sites[row["pk"]],
                results[row["result"]],
                row["served"],
                newly_served(row["served"], row["works"]),
                bool(row["pin"]),
                marks[row["result"]],
            )
            for row in rows
        ]
