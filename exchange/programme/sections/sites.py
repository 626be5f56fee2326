"""The programme's maps, its line for each site, and what to measure first."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from common.text.default_names import named
from common.text.quantities import say
from economics.systems.headline import sizes_text
from exchange.programme.drawn_maps import drawn_maps
from exchange.programme.engine.programme import Programme, SiteLine, per_person, total
from exchange.programme.parts import (
    Column,
    Illustration,
    Part,
    ProgrammeRow,
    ProgrammeSection,
    ProgrammeTable,
    SiteNumbersCell,
    Text,
    TextCell,
)
from exchange.sites.input_words import assumed_label
from projects.models import Site


def maps(programme: Programme) -> ProgrammeSection:
    parts: list[Part] = []
    if drawn := drawn_maps(programme.lines):
        text = _(
            "The numbers on the map are those of the list of sites. North is at the top, and each "
            "scale bar is exact at the centre of its map. Coasts and borders are approximate, and "
            "are shown only on maps of large areas."
        )
        parts += [Illustration(maps=drawn), Text(text, "small")]
    if unplaced := programme.numbers(lambda line: not line.place.point):
        text = _("These sites have no coordinates, and are not on the map: %(sites)s.")
        parts.append(Text(text % {"sites": SiteNumbersCell(unplaced, len(programme.lines))}))
    return ProgrammeSection("map", _("Map"), parts, in_workbook=False)


def sites(programme: Programme) -> ProgrammeSection:
    text = _(
        "Each site has the system that meets its reliability target at the lowest annual cost, "
        "unless another system was selected. The sites are numbered by location, so that "
        "neighbouring sites are listed together."
    )
    parts = [Text(text), _lines(programme), *_marks(programme)]
    return ProgrammeSection("site-lines", _("Sites"), parts)


def _lines(programme: Programme) -> ProgrammeTable:
    currency = programme.currency

    def detail(label: str, quantity: str | None = None, currency: str = "") -> Column:
        return Column(label, quantity, currency, only="workbook")

    columns = [
        Column(_("No.")),
        Column(_("Site")),
        Column(_("System")),
        detail(_("Sizes")),
        Column(_("People newly served"), "count"),
        Column(_("Investment"), currency=currency),
        Column(_("Running cost a year"), currency=currency),
        Column(_("Annual cost"), currency=currency),
        Column(_("Investment for each person"), currency=currency),
        detail(_("Water"), "m3_per_year"),
        detail(_("Unmet demand"), "percent"),
        detail(_("Assumed inputs")),
        detail(_("Remarks")),
        detail(_("What to measure first")),
        detail(_("Rank in the shortlist"), "count"),
        *map(detail, (_("Your reference"), _("Country"), _("District"))),
        detail(_("Latitude"), "deg"),
        detail(_("Longitude"), "deg"),
        *map(
            detail,
            (_("Water source"), _("Present technology"), _("Condition"), _("Date of last visit")),
        ),
    ]
    modelled = set(programme.modelled_wind)
    rows = [ProgrammeRow(_cells(line, line.number in modelled)) for line in programme.lines]
    sums = ["", _("Total"), "", "", *_figures(programme.lines)]
    rows.append(ProgrammeRow(_padded(sums, len(columns)), "marked"))
    return ProgrammeTable("programme-sites", columns, rows, stacked=True)


def _padded(cells: list[Any], length: int) -> list[Any]:
    return cells + [None] * (length - len(cells))


def _figures(lines: tuple[SiteLine, ...]) -> list[Any]:
    figures = "people_newly_served", "investment", "running_cost", "annual_cost"
    sums = (total(lines, figure) for figure in figures)
    return [*sums, per_person(lines, "investment"), total(lines, "water_m3")]


def _cells(line: SiteLine, modelled_wind: bool) -> list[Any]:
    place, sizes, tags = line.place, sizes_text(line.sizes), list(_tags(line))
    marks = [words for _style, words in tags]
    marks += [_("Modelled wind")] * modelled_wind
    marks += [_("Always included")] * place.pinned
    advice = (*([place.measure_first] if place.measure_first else []), *place.findings)
    return [
        line.number,
        TextCell(place.name, place.district or place.country, site=line.number),
        TextCell(named(line.system), sizes, tags),
        sizes,
        *_figures((line,)),
        line.unmet_percent,
        "; ".join(map(assumed_label, line.assumed)),
        "; ".join(marks),
        " ".join(map(say, advice)),
        place.rank,
        *(place.reference, place.country, place.district),
        *(place.point or (None, None)),
        *(place.water_source, place.present_technology),
        str(dict(Site.Works.choices).get(place.works, "")),
        place.seen_on,
    ]


def _tags(line: SiteLine) -> Iterator[tuple[str, str]]:
    if line.assumed:
        yield "", _("Assumed")
    if line.place.worst_case:
        yield "", _("Worst case")
    elif line.place.could_change:
        yield "caution", _("Could change")
    if not line.place.is_checked:
        yield "", _("Not checked")
    if line.misses_target:
        yield "bad", _("Misses the target")


def _marks(programme: Programme) -> Iterator[Part]:
    lines = programme.lines
    meanings = [
        _("The annual cost is the running cost plus the investment spread over its service life.")
    ]
    if any(line.assumed for line in lines):
        meanings.append(_("“Assumed” means that some inputs of the site have not been measured."))
    if any(line.place.could_change and not line.place.worst_case for line in lines):
        meanings.append(
            _(
                "“Could change” means that, within the uncertainty of the site’s inputs, another "
                "system could be the best, or no system might meet the reliability target."
            )
        )
    if any(line.place.worst_case for line in lines):
        meanings.append(
            _(
                "“Worst case” means that the best system changes, or misses the target, only if "
                "all the site’s assumptions are at the ends of their ranges at the same time."
            )
        )
    yield Text(" ".join(meanings), "small")
    advised = defaultdict(list)
    for line in sorted(lines, key=lambda line: not line.place.could_change):
        if line.place.measure_first:
            advised[line.place.could_change, say(line.place.measure_first)].append(line.number)
    if advised:
        stakes = {True: _("The system and its cost"), False: _("The cost")}
        rows = [
            ProgrammeRow([advice, stakes[could_change], SiteNumbersCell(numbers, len(lines))])
            for (could_change, advice), numbers in advised.items()
        ]
        columns = [
            Column(_("Measurement")),
            Column(_("What the measurement could change")),
            Column(_("Sites")),
        ]
        yield Text(_("What to measure first"), "heading", only="page")
        yield ProgrammeTable("measure-first", columns, rows, only="page")
