"""The programme's first page: the amount requested, what it buys, and how certain that is."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.text.quantities import money, quantity
from economics.engine.annuity import PLANNING_YEARS
from exchange.portfolio.totals import mix_label, money_label
from exchange.programme.engine.programme import (
    OLD_VISIT_YEARS,
    Programme,
    SiteLine,
    per_person,
    total,
)
from exchange.programme.parts import (
    Bullets,
    Column,
    Fact,
    Facts,
    FundingRequest,
    Part,
    ProgrammeRow,
    ProgrammeSection,
    ProgrammeTable,
    Text,
    shortened,
)
from exchange.programme.words import count, district_text
from projects.models import Site
from sizing.engine.kinds.exclusions import NO_WIND

_MOST_GROUPS = 3


def summary(programme: Programme) -> ProgrammeSection:
    def mix(line: SiteLine) -> str:
        return mix_label(str(line.sizes["technologies"]))

    def district(line: SiteLine) -> str:
        return district_text(line.place) or _("Not given")

    parts: list[Part] = [_verdict(programme), _facts(programme)]
    parts.append(_grouped(programme, "mixes", _("System"), mix))
    if any(district_text(line.place) for line in programme.lines):
        parts.append(_grouped(programme, "districts", _("District"), district))
    cautions = Text(_("Before you commit the funds"), "heading"), Bullets([*_cautions(programme)])
    return ProgrammeSection("summary", _("Summary"), [*parts, *cautions])


def _verdict(programme: Programme) -> FundingRequest:
    sites, people = len(programme.lines), programme.total("people_newly_served")
    renewals = sum(renewal.cost for renewal in programme.outlook.renewals)
    values = {
        "sum": money(programme.total("investment"), programme.currency),
        "count": count(sites),
        "people": count(people),
        "running": money(programme.total("running_cost"), programme.currency),
        "renewals": money(renewals, programme.currency),
        "years": quantity("years", PLANNING_YEARS),
        "money": money_label(programme.currency, programme.price_year),
    }
    sentences = [
        ngettext(
            "This programme requests %(sum)s for the pumping system of %(count)s site.",
            "This programme requests %(sum)s for the pumping systems of %(count)s sites.",
            sites,
        )
    ]
    if people:
        sentences.append(_("It will serve %(people)s more people."))
    text = _(
        "This amount pays for the pumps, tanks and pipes, and for their installation. It does not "
        "cover the running cost of %(running)s a year, or the replacement of worn equipment, "
        "which costs %(renewals)s over %(years)s. All amounts are in %(money)s."
    )
    return FundingRequest(" ".join(sentences) % values, text % values)


def _facts(programme: Programme) -> Facts:
    lines, currency = programme.lines, programme.currency

    def of_money(label: str, value: float | None, aside: str = "") -> Fact:
        return Fact(Column(label, currency=currency), value, aside)

    water = quantity("m3_per_year", programme.total("water_m3"))
    annual_cost = money(programme.total("annual_cost"), currency)
    facts = [
        of_money(_("Investment"), programme.total("investment")),
        of_money(_("Running cost a year"), programme.total("running_cost")),
        Fact(
            Column(_("People newly served"), "count"),
            total(lines, "people_newly_served"),
            _("The systems deliver %(water)s.") % {"water": water},
        ),
        of_money(_("Investment for each person"), per_person(lines, "investment")),
        of_money(_("Running cost for each person a year"), per_person(lines, "running_cost")),
        of_money(
            _("Annual cost for each person"),
            per_person(lines, "annual_cost"),
            _("In total %(cost)s a year, including the annuity of the investment.")
            % {"cost": annual_cost},
        ),
    ]
    return Facts(facts)


def _grouped(
    programme: Programme, key: str, label: str, name_of: Callable[[SiteLine], str]
) -> ProgrammeTable:
    groups = defaultdict(list)
    for line in programme.lines:
        groups[name_of(line)].append(line)
    largest_first = sorted(groups.items(), key=lambda group: -total(group[1], "investment"))

    def row(name: str, lines: Sequence[SiteLine]) -> ProgrammeRow:
        sums = (total(lines, key) for key in ("people_newly_served", "investment", "running_cost"))
        return ProgrammeRow([name, len(lines), *sums, per_person(lines, "investment")])

    others = [line for _name, lines in largest_first[_MOST_GROUPS:] for line in lines]
    rest = _("%(count)s others") % {"count": count(len(groups) - _MOST_GROUPS)}
    money_labels = _("Investment"), _("Running cost a year"), _("Investment for each person")
    columns = [
        Column(label),
        Column(_("Sites"), "count"),
        Column(_("People newly served"), "count"),
        *(Column(each, currency=programme.currency) for each in money_labels),
    ]
    rows = [row(*group) for group in largest_first]
    return ProgrammeTable(
        key, columns, shortened(rows, _MOST_GROUPS, row(rest, others)), stacked=True
    )


def _cautions(programme: Programme) -> Iterator[str]:
    def among(text: str, numbers: Sequence[int], **more: str) -> Iterator[str]:
        if numbers:
            yield text % {"count": count(len(numbers)), "all": count(len(programme.lines)), **more}

    working = [line for line in programme.lines if line.place.works == Site.Works.YES]
    text = _(
        "At %(count)s of the %(all)s sites, the water point already works, so nobody is newly "
        "served. These sites account for %(sum)s of the investment."
    )
    taken = money(total(working, "investment"), programme.currency)
    yield from among(text, [line.number for line in working], sum=taken)
    text = _(
        "At %(count)s of the %(all)s sites, the last visit was more than %(age)s ago. The water "
        "point and the number of its users may have changed since then."
    )
    old = programme.numbers(lambda line: line.place.was_seen_long_before(programme.made_on))
    yield from among(text, old, age=quantity("years", OLD_VISIT_YEARS))
    text = _(
        "At %(count)s of the %(all)s sites, some inputs are assumed and not measured. Survey "
        "these sites before anything is ordered."
    )
    yield from among(text, programme.numbers(lambda line: line.assumed))
    text = _("At %(count)s of the %(all)s sites, the wind is modelled and not measured.")
    yield from among(text, programme.modelled_wind)
    text = _("At %(count)s of the %(all)s sites, there is no wind data, so wind was not assessed.")
    windless = (each.sites for each in programme.statements if each.message.code == NO_WIND.code)
    yield from among(text, next(windless, ()))
    text = _(
        "At %(count)s of the %(all)s sites, a measurement could change which system is best. The "
        "list of sites says what to measure first."
    )
    yield from among(text, programme.numbers(lambda line: line.place.could_change))
    text = _(
        "At %(count)s of the %(all)s sites, it has not been checked whether a measurement could "
        "change which system is best."
    )
    yield from among(text, programme.numbers(lambda line: not line.place.is_checked))
    text = _(
        "At %(count)s of the %(all)s sites, the chosen system does not meet the reliability target."
    )
    yield from among(text, programme.numbers(lambda line: line.misses_target))
    if estimated := sum(each.item.price for each in programme.order if each.item.estimated):
        share = quantity("percent", 100 * estimated / programme.total("investment"))
        text = _(
            "%(share)s of the investment is based on estimated prices. Ask suppliers for quotes."
        )
        yield text % {"share": share}
    items = (each.item for each in programme.order)
    if any(item.is_part and not (item.price or item.included_in) for item in items):
        yield _(
            "Some items in the order list have no price, and are not included in the investment."
        )
    yield _(
        "The investment does not include surveys, drilling or cleaning of wells, taps, training, "
        "vehicles or programme management, unless they are in the order list."
    )
    if rest := sum(each.item.price for each in programme.rest_of_schemes):
        text = _(
            "Other works that are listed for the sites, such as drilling, cost a further %(sum)s."
        )
        yield text % {"sum": money(rest, programme.currency)}
