"""The preview of a spreadsheet of sites: what is stored of its plan, and how the page shows it."""

from collections import Counter
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from common.engine.distances import SAME_POINT_M
from common.text import quantities
from exchange.engine.site_columns import DEMAND, FIELDS, PLACE, WIND
from exchange.portfolio.imports.forms import MatchForm
from exchange.portfolio.imports.planning import RowPlan, SitesPlan
from exchange.portfolio.imports.replaced import replaced_by, worded
from exchange.portfolio.imports.template import label_of

ROWS_SHOWN = 10
PROBLEMS_SHOWN = 100
REPLACED_SHOWN = 200
_FIGURES = (DEMAND, ("water", "pumping_height_m"), WIND)


def to_store(plan: SitesPlan) -> dict[str, Any]:
    """Return a plan's preview for storing, with metric values and untranslated messages."""
    if faulty := plan.faulty:
        problems = (
            (step.row.line, step.row.cells.get("name", step.row.reference)[:200], heading, why)
            for step in faulty
            for heading, why in step.row.problems
        )
        first = list(islice(problems, PROBLEMS_SHOWN))
        return {"faulty": len(faulty), "problems": first, "more_problems": any(problems)}
    replaced = replaced_by(plan)
    return {
        "lacking": list(Counter(h for step in plan.steps for h in step.lacking).items()),
        "replaced": list(islice(replaced, REPLACED_SHOWN)),
        "more_replaced": any(replaced),
        "rows": [(step.after, _effect(step)) for step in plan.steps[:ROWS_SHOWN]],
        "row_count": len(plan.steps),
    }


def _effect(step: RowPlan) -> str:
    return "new" if not step.site else "changed" if step.has_effect else "unchanged"


def to_show(stored: dict[str, Any], form: MatchForm) -> dict[str, Any]:
    columns = {heading: label_of(given) for heading, given in FIELDS.items()}
    columns |= {key: str(form[f"column{place}"].label) for place, key in form.matched.items()}
    return {
        "form": form,
        "answers": urlencode(form.answers),
        "same_point_m": SAME_POINT_M,
        "faulty": stored.get("faulty"),
        "problems": [
            (line, name, columns.get(heading, ""), why)
            for line, name, heading, why in stored.get("problems", ())
        ],
        "lacking": [(label_of(FIELDS[h]), count) for h, count in stored.get("lacking", ())],
        "replaced": [worded(*one) for one in stored.get("replaced", ())],
        "rows": [(t[PLACE], _figures(t), effect) for t, effect in stored.get("rows", ())],
    }


def _figures(tables: dict[str, Any]) -> list[str]:
    """Return a row's exact coordinates, and the ranges of its demand, head and wind."""
    place = tables[PLACE]
    figures = [
        quantities.to_typed(key, place.get(key)) for key in ("latitude_deg", "longitude_deg")
    ]
    for table, key in _FIGURES:
        months = sorted(value for value in tables[table].get(key, ()) if value is not None)
        months = months if any(months) else []
        ends = dict.fromkeys(quantities.number(key, value) for value in months[:1] + months[-1:])
        figures.append("–".join(ends))
    return figures
