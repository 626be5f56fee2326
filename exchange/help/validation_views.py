"""The validation pages, which compare the published figures with the engine's."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from common.text.digits import significant
from exchange.engine.published import aimed_figures, all_figures
from exchange.engine.published.figure import SOURCES, Figure

FIGURES_A_PAGE = 100


@dataclass(frozen=True)
class PublishedTable:
    """The figures of one published example or table."""

    source: str
    title: str
    figures: list[Figure]
    aimed: bool
    """Whether it holds ratings or field figures, which may be missed."""

    @property
    def met(self) -> int:
        return sum(figure.met for figure in self.figures)


@cache
def _tables() -> list[PublishedTable]:
    """Return the published tables, computed once in each process as they depend only on code."""
    return [*_grouped(all_figures(), aimed=False), *_grouped(aimed_figures(), aimed=True)]


def _grouped(figures: list[Figure], aimed: bool) -> list[PublishedTable]:
    order = list(SOURCES)
    figures = sorted(figures, key=lambda figure: order.index(figure.source))
    return [
        PublishedTable(
            SOURCES[source], title, sorted(members, key=lambda figure: figure.met), aimed
        )
        for (source, title), members in groupby(figures, lambda one: (one.source, one.group))
    ]


@login_required
@require_safe
def validation(request: HttpRequest) -> HttpResponse:
    tables = _tables()
    counts: dict[str, int] = {}
    for prefix, aimed in (("", False), ("aimed_", True)):
        met = [figure.met for table in tables if table.aimed == aimed for figure in table.figures]
        counts |= {f"{prefix}met": sum(met), f"{prefix}total": len(met)}
    return render(request, "exchange/validation.html", {"tables": tables, **counts})


@login_required
@require_safe
def validation_table(request: HttpRequest, number: int) -> HttpResponse:
    if not 1 <= number <= len(_tables()):
        raise Http404
    table = _tables()[number - 1]
    page = Paginator(table.figures, FIGURES_A_PAGE).get_page(request.GET.get("page"))
    rows = [
        (f, [significant(round(x, 8), 5) for x in (f.published, f.computed, f.tolerance)])
        for f in page
    ]
    context = {"table": table, "page": page, "rows": rows}
    return render(request, "exchange/validation_table.html", context)
