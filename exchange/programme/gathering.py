"""A project's programme, from its shortlist and the stored answers of that list's sites."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.utils import timezone

from common.engine import limits
from common.engine.messages import Message, gettext_noop, refusal
from common.engine.validation import validate
from economics.engine import ENGINE_VERSION
from economics.engine.description import SiteDescription
from economics.engine.systems.results import Recommendation
from exchange.assumptions.districts import District, district_of, districts_of
from exchange.programme.credits import ClimateCredits, register_credits
from exchange.programme.engine.compiling import AnsweredSite, compile_programme, numbering
from exchange.programme.engine.programme import Programme, WaterPoint
from exchange.shortlist.choosing import shortlist_of
from exchange.shortlist.lines import Shortlist, ShortlistLine
from exchange.shortlist.marks import range_sentences
from projects.engine.place import known_point
from projects.models import Project, Result
from sizing.models import SiteSun

_READ_AT_ONCE = 50
_NOT_CHECKED = ("checking", "unchecked", "failed")
_PRICE_BOOK = gettext_noop(
    "Prices that were not entered by hand come from “%(book)s”. They do not include the well."
)
_STARTING_SUN = tuple(SiteSun.STARTING_VALUES["irradiation_kwh_m2_per_day"])
_UNKNOWN_SUN = Message(
    "starting-sunshine",
    gettext_noop(
        "The solar irradiation is the default of %(irradiation_kwh_m2_per_day)s in every month, "
        "and not a value for this site."
    ),
    {"irradiation_kwh_m2_per_day": _STARTING_SUN[0]},
)
_STALE = Message(
    "stale",
    gettext_noop(
        "This result was calculated by an earlier version of Windwell’s method, and is shown "
        "unchanged."
    ),
)


def shortlist_for_programme(project: Project) -> Shortlist:
    """Return the project's shortlist. Raises InputError if it cannot have a programme."""
    shortlist = shortlist_of(project)
    if not shortlist.lines:
        text = gettext_noop("The shortlist has no sites. Choose the sites first.")
        raise refusal("no-sites", text)
    if len(shortlist.lines) > limits.PROGRAMME_SITES:
        text = gettext_noop(
            "A programme document may have at most %(most)s sites, but this shortlist has "
            "%(count)s. Make a separate document for each region or phase."
        )
        raise refusal("too-many", text, most=limits.PROGRAMME_SITES, count=len(shortlist.lines))
    if old := [line.site.name for line in shortlist.lines if not line.result.system]:
        text = gettext_noop(
            "Some sites have results from an earlier method, which has no order list (sites: "
            "%(count)s, such as %(site)s). Calculate their answers again from the list of sites."
        )
        raise refusal("earlier-method", text, count=len(old), site=old[0])
    return shortlist


def programme_of(shortlist: Shortlist, project: Project) -> tuple[Programme, list[ShortlistLine]]:
    """Return the programme, and the shortlist's lines in the order of the programme's numbers."""
    lines = list(shortlist.lines)
    spellings = {district.key: district for district in districts_of(project.sites.alive())}
    places = [_place(rank, line, spellings) for rank, line in enumerate(lines, 1)]
    numbered = [(lines[index], places[index]) for index in numbering(places)]
    checked = any(line.mark.state in ("holds", "could_change") for line in lines)
    # That notice names a site which isn't in the programme.
    notices = [notice for notice in shortlist.notices if notice.code != "pin-unheeded"]
    programme = compile_programme(
        _answered(numbered, ClimateCredits(project)),
        made_on=timezone.localdate(),
        currency=shortlist.currency,
        price_year=shortlist.price_year,
        criteria=(*shortlist.criteria, *notices, *shortlist.rules),
        ranges=tuple(range_sentences()) if checked else (),
    )
    return programme, [line for line, _place in numbered]


def is_checked(line: ShortlistLine) -> bool:
    return line.mark.state not in _NOT_CHECKED


def _place(rank: int, line: ShortlistLine, spellings: Mapping[str, District]) -> WaterPoint:
    site, own = line.site, district_of(line.site)
    district = spellings.get(own.key, own)
    return WaterPoint(
        rank=rank,
        name=site.name,
        reference=site.reference,
        country=district.country,
        district=district.name,
        point=known_point(site.latitude_deg, site.longitude_deg),
        water_source=site.water_source,
        present_technology=site.present_technology,
        works=site.works,
        seen_on=site.seen_on,
        people_newly_served=line.people_newly_served,
        pinned=line.pinned,
        could_change=line.mark.could_change,
        worst_case=line.mark.worst_case,
        is_checked=is_checked(line),
        measure_first=line.mark.measure_first,
        findings=line.mark.findings,
    )


def _answered(
    numbered: Sequence[tuple[ShortlistLine, WaterPoint]], climate: ClimateCredits
) -> Iterator[AnsweredSite]:
    """Yield each site with its answer, loading only a few of the large results at a time."""
    for start in range(0, len(numbered), _READ_AT_ONCE):
        batch = numbered[start : start + _READ_AT_ONCE]
        rows = Result.objects.filter(pk__in=[line.result.pk for line, _place in batch]).values_list(
            "pk", "data__recommendation", "snapshot__data", "snapshot__origins"
        )
        stored = {pk: others for pk, *others in rows}
        scenarios = [line.site.chosen_id for line, _place in batch]
        suns = {sun.scenario_id: sun for sun in SiteSun.objects.filter(scenario__in=scenarios)}
        for line, place in batch:
            found, inputs, origins = stored[line.result.pk]
            site = validate(SiteDescription, inputs)
            statements = [_STALE] if line.result.engine_version != ENGINE_VERSION else []
            if book := origins.get("price_book"):
                statements.append(Message("price-book", _PRICE_BOOK, {"book": book}))
            if site.sun.irradiation_kwh_m2_per_day == _STARTING_SUN:
                statements.append(_UNKNOWN_SUN)
            credits = [
                *register_credits(line.site),
                *climate.of(site, suns.get(line.site.chosen_id or 0)),
            ]
            yield AnsweredSite(
                place, site, _only_the_answer(found), line.result.system, statements, credits
            )


def _only_the_answer(stored: dict[str, Any]) -> Recommendation:
    name = stored.get("chosen") or stored["best"]
    systems = [system | {"summary": None} for system in stored["systems"] if system["name"] == name]
    return Recommendation.from_json(stored | {"systems": systems, "today": None, "mended": []})
