"""A shortlist as CSV: the columns of the portfolio's export, and what the shortlist adds."""

from common.spreadsheets import write_csv
from common.text.quantities import say
from exchange.portfolio import exports
from exchange.shortlist.lines import Shortlist, ShortlistLine
from projects.models import Site

_HEADINGS = (
    *("shortlist_rank", "pinned_in", "people_newly_served", "investment_per_person"),
    *("assumption_check", "measure_first", "check_findings"),
)


def as_csv(shortlist: Shortlist) -> bytes:
    """Return a shortlist as CSV, with the best site first."""
    ids = [line.site.pk for line in shortlist.lines]
    headings, *rows = exports.table_of(Site.objects.filter(pk__in=ids).order_by("pk"))
    exported = dict(zip(sorted(ids), rows, strict=True))
    ranked = enumerate(shortlist.lines, 1)
    table = [[*exported[line.site.pk], *_cells(rank, line)] for rank, line in ranked]
    return write_csv([[*headings, *_HEADINGS], *table])


def _cells(rank: int, line: ShortlistLine) -> list[object]:
    mark, each = line.mark, line.investment_per_person
    return [
        *(rank, line.pinned, line.people_newly_served, each and round(each, 2)),
        mark.state,
        mark.measure_first and say(mark.measure_first),
        " ".join(map(say, mark.findings)),
    ]
