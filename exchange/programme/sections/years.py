"""The programme's running cost and replacements, year by year."""

import math
from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from common.charts import BLUE, ORANGE, Axis, Chart, Series
from common.text.default_names import named
from common.text.quantities import money, quantity
from economics.engine.annuity import PLANNING_YEARS
from exchange.programme.engine.programme import Programme
from exchange.programme.engine.years import Renewal
from exchange.programme.parts import (
    Column,
    Illustration,
    Part,
    ProgrammeRow,
    ProgrammeSection,
    ProgrammeTable,
    Text,
    more_in_workbook,
    shortened,
)
from exchange.programme.words import count, part_of_text

_YEARS = range(1, PLANNING_YEARS + 1)
_MOST_COMPONENTS = 15
_RUNNING = ("maintenance_cost", "labour_cost", "energy_cost")


def years(programme: Programme) -> ProgrammeSection:
    outlook, currency = programme.outlook, programme.currency
    renewals = sum(renewal.cost for renewal in outlook.renewals)
    values = {
        "running": money(programme.total("running_cost"), currency),
        "saving": money(renewals / PLANNING_YEARS, currency),
        "years": quantity("years", PLANNING_YEARS),
        "left": money(outlook.value_left, currency),
        "spread": money(outlook.spread_cost, currency),
        "annual": money(programme.total("annual_cost"), currency),
    }
    opening = _(
        "The running cost of the systems is %(running)s a year. Replacements cost an average of "
        "%(saving)s a year over %(years)s, but they must be paid for in the years shown below. "
        "Inflation is not included."
    )
    closing = [
        _(
            "A replacement that is due during a year is counted at the end of that year, with "
            "interest. Equipment whose service life ends exactly with the last year is not "
            "replaced. The residual value of the equipment is then %(left)s. After this value is "
            "deducted, and at each site’s interest rate, all these costs are equal to %(spread)s "
            "a year."
        ),
        _("This is the sum of the sites’ annual costs."),
    ]
    if not math.isclose(outlook.spread_cost, programme.total("annual_cost"), abs_tol=0.5):
        closing[1] = _(
            "The sites’ annual costs add up to %(annual)s. The difference comes from sites that "
            "use an official annuity factor or that already own equipment."
        )
    parts: list[Part] = [
        Text(opening % values),
        Illustration(chart=_chart(programme)),
        _table(programme),
        Text(" ".join(closing) % values, "small"),
    ]
    if outlook.renewals:
        parts += [
            Text(_("Equipment to be replaced"), "heading"),
            _renewals(outlook.renewals, currency),
        ]
    return ProgrammeSection("years", _("Costs year by year"), parts)


def _chart(programme: Programme) -> Chart:
    running = [programme.total("running_cost")] * PLANNING_YEARS
    replaced = [programme.outlook.replacement_cost(year) for year in _YEARS]
    series = [
        Series(_("Running cost"), list(_YEARS), running, "bars", BLUE),
        Series(_("Replacements"), list(_YEARS), replaced, "bars", ORANGE),
    ]
    along = Axis(_("Year"), limits=(0.4, PLANNING_YEARS + 0.6))
    return Chart(
        _("Costs after the purchase"), along, Axis(programme.currency), series, stacked=True
    )


def _table(programme: Programme) -> ProgrammeTable:
    labels = (
        *(_("Investment"), _("Maintenance"), _("Attendants and labour"), _("Energy")),
        *(_("Replacements"), _("Total")),
    )
    running = [programme.total(figure) for figure in _RUNNING]
    amounts = [[programme.total("investment"), 0.0, 0.0, 0.0, 0.0]]
    amounts += [[0.0, *running, programme.outlook.replacement_cost(year)] for year in _YEARS]
    rows = [
        ProgrammeRow([year, *(a or None for a in some), sum(some)])
        for year, some in enumerate(amounts)
    ]
    sums = [sum(column) for column in zip(*amounts, strict=True)]
    rows.append(ProgrammeRow([_("Total"), *sums, sum(sums)], "marked"))
    columns = [Column(label, currency=programme.currency) for label in labels]
    return ProgrammeTable("programme-years", [Column(_("Year")), *columns], rows)


def _renewals(renewals: Sequence[Renewal], currency: str) -> ProgrammeTable:
    alike = defaultdict(list)
    for renewal in renewals:
        alike[part_of_text(renewal.technology), named(renewal.name)].append(renewal)

    def row(names: tuple[str, str], some: Sequence[Renewal]) -> ProgrammeRow:
        when = ", ".join(map(count, sorted({renewal.year for renewal in some})))
        return ProgrammeRow([*names, when, sum(r.count for r in some), sum(r.cost for r in some)])

    dearest = sorted(alike.items(), key=lambda pair: -sum(renewal.cost for renewal in pair[1]))
    others = dearest[_MOST_COMPONENTS:]
    rest = row(("", more_in_workbook(len(others))), [r for _names, some in others for r in some])
    columns = [
        *map(Column, (_("Part of"), _("Component"), _("Years of replacement"))),
        Column(_("Number of replacements"), "count"),
        Column(_("Cost"), currency=currency),
    ]
    rows = shortened([row(*pair) for pair in dearest], _MOST_COMPONENTS, rest)
    return ProgrammeTable("programme-renewals", columns, rows)
