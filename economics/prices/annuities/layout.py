"""An annuity table laid out for a page or a file."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from common.text import quantities
from common.text.digits import exact
from economics.engine.annuity import OfficialFactor, TableCell
from economics.models.annuities import AnnuityTable


@dataclass(frozen=True)
class AnnuityCell:
    """One cell of an annuity table: the formula's factor, and any official factor."""

    formula: float
    official: OfficialFactor | None

    @property
    def factor(self) -> float:
        return self.official.factor if self.official else self.formula


def grid(table: AnnuityTable) -> list[tuple[float, list[AnnuityCell]]]:
    """Return each service life with its cell for each interest rate."""
    official = {entry.place: entry for entry in table.official()}

    def cell(percent: float, life: float) -> AnnuityCell:
        at = TableCell(interest_percent=percent, life_years=life)
        return AnnuityCell(at.formula, official.get(at.place))

    return [(life, [cell(p, life) for p in table.rates_percent]) for life in table.lives_years]


def warnings_for(table: AnnuityTable) -> list[str]:
    text = _(
        "At %(rate)s and a service life of %(life)s, the entered factor %(factor)s differs by "
        "%(gap)s from the formula's value of %(formula)s. Check it for a typing error."
    )
    return [
        text
        % {
            "rate": quantities.with_unit("percent", exact(entry.interest_percent)),
            "life": quantities.with_unit("years", exact(entry.life_years)),
            "factor": exact(entry.factor),
            "gap": quantities.quantity("gap_percent", abs(entry.deviation_percent)),
            "formula": exact(round(entry.formula, 5)),
        }
        for entry in table.doubtful()
    ]


def as_sheet(table: AnnuityTable) -> list[list[Any]]:
    """Return the table's factors as spreadsheet rows, followed by the official factors."""
    rows: list[list[Any]] = [["life_years", *(f"{rate:g}%" for rate in table.rates_percent)]]
    for life, cells in grid(table):
        rows.append([life, *(c.factor if c.official else round(c.factor, 6) for c in cells)])
    if official := table.official():
        rows += [[], [_("Official factors"), table.source]]
        rows.append(["life_years", "interest_percent", "factor", "formula", "doubtful"])
        rows += [
            [e.life_years, e.interest_percent, e.factor, round(e.formula, 6), e.doubtful]
            for e in official
        ]
    return rows
