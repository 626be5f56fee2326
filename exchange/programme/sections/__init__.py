"""The programme's sections in the reader's language, for the page, the PDF and the workbook."""

from exchange.programme.engine.programme import Programme
from exchange.programme.parts import ProgrammeSection
from exchange.programme.sections import assumptions, maintenance, order, sites, summary, years


def sections_of(programme: Programme) -> list[ProgrammeSection]:
    every = (
        summary.summary,
        sites.maps,
        sites.sites,
        order.order,
        years.years,
        maintenance.maintenance,
        assumptions.assumptions,
        assumptions.credits,
    )
    return [section(programme) for section in every]
