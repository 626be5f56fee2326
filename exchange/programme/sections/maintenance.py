"""The maintenance visits, crews and spares that the programme's pumps will need."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from common.text.quantities import money, number, quantity
from exchange.programme.engine import fleet as rules
from exchange.programme.engine.fleet import WIND_ELECTRIC, WINDMILL, Area, Fleet
from exchange.programme.engine.programme import Programme
from exchange.programme.parts import (
    Bullets,
    Column,
    Part,
    ProgrammeRow,
    ProgrammeSection,
    ProgrammeTable,
    SiteNumbersCell,
    Text,
    TextCell,
)
from exchange.programme.words import count, districts_text
from sizing.engine.pump_choice import FUELLED, MUSCLES
from sizing.pumps.technologies import TECHNOLOGIES

_KINDS = {
    **TECHNOLOGIES,
    WINDMILL: gettext_lazy("Windmill"),
    WIND_ELECTRIC: gettext_lazy("Wind turbine"),
}
_ELECTRIC_KIT = gettext_lazy("Fuses, a cable joint, a dry-run probe and a tank switch")
_ENGINE_KIT = gettext_lazy("Filters, a belt, gaskets and pump seals")
_KITS = {
    WINDMILL: gettext_lazy("A shear pin, a length of pump rod and cup leathers"),
    **dict.fromkeys((WIND_ELECTRIC, "solar", "electric"), _ELECTRIC_KIT),
    **dict.fromkeys(FUELLED, _ENGINE_KIT),
    **dict.fromkeys(MUSCLES, gettext_lazy("Seals, valves, bearings and a pump rod")),
}


def maintenance(programme: Programme) -> ProgrammeSection:
    parts = [
        Text(_opening(programme)),
        _areas(programme),
        Text(_crew_rules(programme.fleet), "small"),
        Text(_("Visits and spare parts"), "heading"),
        *_spares(programme.fleet),
        Text(_("Staff and training"), "heading"),
        Bullets(list(_people(programme))),
    ]
    return ProgrammeSection("maintenance", _("Maintenance"), parts)


def _opening(programme: Programme) -> str:
    fleet = programme.fleet
    crews, cost = round(fleet.total("crews")), fleet.total("maintenance_cost")
    visits = fleet.total("routine_visits") + fleet.total("repairs")
    values = {
        "routine": count(fleet.total("routine_visits")),
        "repairs": count(fleet.total("repairs")),
        "crews": count(crews),
        "days": count(fleet.total("crew_days")),
        "cost": money(cost, programme.currency),
        "each": money(cost / visits, programme.currency),
    }
    sentences = [
        ngettext(
            "The pumps will need %(routine)s routine visits and about %(repairs)s repair a year.",
            "The pumps will need %(routine)s routine visits and about %(repairs)s repairs a year.",
            round(fleet.total("repairs")),
        ),
        ngettext(
            "That is %(days)s days of work for %(crews)s crew.",
            "That is %(days)s days of work in all, for %(crews)s crews.",
            crews,
        ),
    ]
    if len(fleet.areas) > 1:
        sentences.append(
            _(
                "Sites that are far apart cannot share a crew, so each service area has its own "
                "crew."
            )
        )
    if any(area.crew_days < rules.CREW_DAYS_PER_YEAR / 2 for area in fleet.areas):
        sentences.append(
            _("If a service area has only a few days of work, hire local mechanics by the day.")
        )
    sentences.append(
        _(
            "The running cost already includes %(cost)s a year for maintenance, which is %(each)s "
            "for each visit, including parts. No further cost is added here. Compare this amount "
            "with local wages and transport costs."
        )
    )
    return " ".join(sentences) % values


def _areas(programme: Programme) -> ProgrammeTable:
    fleet, lines = programme.fleet, {line.number: line for line in programme.lines}

    def row(area: Area) -> ProgrammeRow:
        where = districts_text(lines[number] for number in area.sites)
        base = _("No coordinates")
        if area.base:
            text = _("Base at site %(number)s, with the furthest site %(distance)s away")
            if len(area.sites) == 1:
                text = _("Base at site %(number)s")
            base = text % {"number": area.base, "distance": quantity("km", area.furthest_km)}
        sites = SiteNumbersCell(area.sites, len(lines))
        kits = (f"{_KINDS[kind]} × {count(kits)}" for kind, kits in area.kits.items() if kits)
        work = area.routine_visits, area.repairs, area.crew_days, area.crews
        cells = [TextCell(where or _("Not given"), base), base, sites, *map(round, work)]
        return ProgrammeRow([*cells, area.maintenance_cost, "; ".join(kits)])

    figures = {
        "routine_visits": _("Routine visits a year"),
        "repairs": _("Repairs a year"),
        "crew_days": _("Days of work a year"),
        "crews": _("Crews"),
    }
    columns = [
        Column(_("Service area")),
        Column(_("Base"), only="workbook"),
        Column(_("Sites")),
        *(Column(label, "count") for label in figures.values()),
        Column(_("Maintenance"), currency=programme.currency),
        Column(_("Repair kits in store"), only="workbook"),
    ]
    rows = list(map(row, fleet.areas))
    if len(rows) > 1:
        sums = (round(fleet.total(figure)) for figure in figures)
        rows.append(
            ProgrammeRow([_("Total"), "", "", *sums, fleet.total("maintenance_cost"), ""], "marked")
        )
    return ProgrammeTable("programme-areas", columns, rows, stacked=True)


def _crew_rules(fleet: Fleet) -> str:
    text = _(
        "A service area is at most %(across)s across. A crew of %(mechanics)s mechanics works "
        "%(days)s days a year, and %(day)s a day. A routine visit takes %(routine)s, and a repair "
        "takes %(repair)s. Travel from the base and back is added, at %(speed)s an hour in a "
        "straight line. These figures are model-estimated: an AI model estimated them, with no "
        "measurement behind them."
    )
    if any(area.base is None for area in fleet.areas):
        text += " " + _("A site without coordinates is assumed to be %(unknown)s from its base.")
    return text % {
        "across": quantity("km", rules.AREA_ACROSS_KM),
        "mechanics": count(rules.MECHANICS_PER_CREW),
        "days": count(rules.CREW_DAYS_PER_YEAR),
        "day": quantity("hours", rules.HOURS_PER_DAY),
        "routine": quantity("hours", rules.ROUTINE_HOURS),
        "repair": quantity("hours", rules.REPAIR_HOURS),
        "speed": quantity("km", rules.TRAVEL_KM_PER_HOUR),
        "unknown": quantity("km", round(rules.UNKNOWN_DISTANCE_KM)),
    }


def _spares(fleet: Fleet) -> Iterator[Part]:
    labels = _("Pumps"), _("Routine visits a year to each pump"), _("Repairs a year")
    columns = [
        Column(_("Kind of pump")),
        *(Column(label, "count") for label in (*labels, _("Repair kits in store"))),
        Column(_("Contents of a kit")),
    ]
    rows = [
        ProgrammeRow(
            [
                str(_KINDS[each.kind]),
                *(each.pumps, rules.ROUTINE_VISITS_PER_YEAR[each.kind], round(each.repairs)),
                *(each.kits, str(_KITS[each.kind])),
            ]
        )
        for each in fleet.kinds
    ]
    yield ProgrammeTable("programme-spares", columns, rows, stacked=True)
    text = _(
        "One routine visit covers all the pumps of a site, and each repair uses one kit. New "
        "parts take %(wait)s to arrive, and each area’s stock lasts for that time in %(cover)s of "
        "cases. The kits, the visits to pumps other than wind pumps, and the breakdown rates of "
        "sites that state none are model-estimated: an AI model estimated them, with no "
        "measurement behind them."
    )
    cover, wait = rules.STOCK_COVER_PERCENT, rules.RESUPPLY_DAYS
    values = {"cover": quantity("percent", cover), "wait": quantity("days", wait)}
    yield Text(text % values, "small")
    if fleet.windmills:
        yield Text(
            _(
                "For windmills, Van Meel and Smulders (1989), section 6.2.2, recommend the "
                "following:"
            )
        )
        yield Bullets(list(_windmill_routine(fleet)))


def _windmill_routine(fleet: Fleet) -> Iterator[str]:
    def span(years: tuple[float, float]) -> str:
        return f"{number('years', years[0])}–{quantity('years', years[1])}"

    yield _(
        "A crew visits each month. The attendant greases the windmill and tightens the seal of "
        "the pump rod."
    )
    text = _("Once a year, the crew changes the oil and checks the bolts. Oil changes: %(count)s.")
    yield text % {"count": count(fleet.oil_changes)}
    if fleet.piston_pumps:
        text = _(
            "Cup leathers last from six months to two years, and are replaced at the oil change. "
            "Sets a year: %(count)s, or up to %(most)s in sandy water."
        )
        sets = {"count": count(fleet.leather_sets), "most": count(fleet.leather_sets_in_sand)}
        yield text % sets
    yield _("In salty or sandy air, a windmill may need painting each year.")
    text = _(
        "An imported windmill may need an overhaul after %(imported)s, and a locally made "
        "windmill after %(local)s."
    )
    imported, local = map(span, (rules.IMPORTED_OVERHAUL_YEARS, rules.LOCAL_OVERHAUL_YEARS))
    yield text % {"imported": imported, "local": local}


def _people(programme: Programme) -> Iterator[str]:
    mechanics = math.ceil(programme.fleet.total("crews") * rules.MECHANICS_PER_CREW)
    text = _(
        "Attendants: %(count)s, one at each site. They operate the pump, read its meter and "
        "report faults. Their training takes a few weeks."
    )
    yield text % {"count": count(len(programme.lines))}
    text = _("Mechanics: %(count)s. They need practical training with the makers’ service manuals.")
    yield text % {"count": count(mechanics)}
    yield _(
        "A quality supervisor checks the crews’ work and the logbooks, and a technical manager "
        "leads the staff. Each of the two needs about six months of training. Somebody must also "
        "buy and store the spare parts. One person may do several of these tasks."
    )
    yield _(
        "Van Meel and Smulders (1989), section 6.4, list these tasks for wind pumps. The running "
        "cost includes no wages other than the sites’ amounts for attendants and maintenance."
    )
