"""The PDF report for a client or a lender, of the site's answer or of the handbook's method."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from common.text.default_names import named
from economics.engine.conclusions import conclude
from economics.engine.description import Option
from economics.engine.systems.answers import without_unsuitable
from economics.engine.systems.results import Recommendation
from economics.finance.views.analyses import ANALYSES
from economics.systems.answer.keep_or_replace import courses_of
from economics.systems.answer.lines import groups_of
from economics.systems.reliability.charts import unmet_by_month_chart, unmet_by_year_chart
from economics.systems.results import StoredResult
from exchange.documents.inputs import input_groups
from exchange.documents.names import with_translated_names
from exchange.documents.paper import Letterhead, make_pdf
from exchange.documents.subject import system_of
from sizing.engine.needs import Needs

_MOST_OTHERS = 4


class Price(NamedTuple):
    """A component's price source, as the report lists it."""

    name: str
    source: str
    estimated: bool


def report_pdf(shown: StoredResult, head: Letterhead, worksheets: bool = False) -> bytes:
    """Return the PDF report of a stored result.

    `worksheets` adds the handbook's worksheets as an appendix. A report by the handbook's method
    always includes them.
    """
    if shown.recommendation:
        template, context = "answer_report.html", _of_answer(shown, shown.recommendation)
    elif shown.result.pending:
        template, context = "awaited.html", {}
    else:
        shown = with_translated_names(shown)
        template, context = "report.html", _of_handbook(shown)
    context |= {
        "shown": shown,
        "inputs": shown.site,
        "currency": shown.currency,
        "worksheets": worksheets,
        "input_groups": list(input_groups(with_translated_names(shown).site)),
    }
    title = _("Water pumping appraisal") if shown.is_handbook_estimate else _("Wind pump appraisal")
    snapshot = shown.result.snapshot
    return make_pdf(template, context, title, head, [snapshot.data, snapshot.origins])


def _of_handbook(shown: StoredResult) -> dict[str, Any]:
    return {
        "answers": money_answers(shown),
        "sources": _sources(shown.site.option),
        **_hours(shown),
    }


def _of_answer(shown: StoredResult, found: Recommendation) -> dict[str, Any]:
    """Return the context for the report of a recommendation.

    The report prints only a few systems. The workbook lists them all.
    """
    system, every = system_of(shown), groups_of(found)
    alone = [other for other in every.others if len(other.pumps) == 1][:_MOST_OTHERS]
    main = {found.chosen, found.best, found.closest, found.runner_up}
    main.add(found.today.name if found.today else None)
    others = [c for c in courses_of(found) if c.system.ranked and c.system != system]
    others = [course for course in others if course.system.investment]
    listed = {
        name for each in (system, *(c.system for c in others)) if each for name in each.options
    }
    options = [option for option in shown.site.option if option.name in listed]
    summary = system and system.summary
    return {
        "found": found,
        "answer": system,
        "system": system,
        "needs": Needs.of(shown.site),
        "groups": replace(every, others=alone),
        "other_courses": others,
        "summary": summary,
        "month_chart": summary and unmet_by_month_chart(summary),
        "year_chart": summary and unmet_by_year_chart(summary),
        "answers": [a | {"found": _only(main, a["found"])} for a in money_answers(shown)],
        "sources": _sources(options),
    }


def _only(names: set[str | None], found: Any) -> Any:
    """Return a financial analysis with only the rows of these systems and of its preferred one."""
    if not hasattr(found, "options"):
        return found
    names = names | {getattr(found, key, None) for key in ("best", "cheapest", "winner")}
    return replace(found, options=tuple(o for o in found.options if o.name in names))


def money_answers(shown: StoredResult) -> list[dict[str, Any]]:
    """Return each financial analysis of the site, with its result or the reason it has none."""
    answers, asked = shown.answers, []
    for analysis in ANALYSES:
        found, reason = getattr(answers, analysis.key), answers.failures.get(analysis.key)
        if found or reason:
            words = conclude(analysis.key, found, shown.currency) if found else (reason,)
            if found and shown.recommendation:
                found = without_unsuitable(found)
            template = f"economics/finance/{analysis.key}.html"
            asked.append(
                {"analysis": analysis, "found": found, "words": words, "template": template}
            )
    return asked


def _sources(options: Iterable[Option]) -> dict[Price, list[str]]:
    """Return each distinct price source, with the pumps that use it."""
    pumps: dict[Price, list[str]] = {}
    for option in options:
        priced: list[tuple[str, Any]] = [(c.name, c) for c in option.component if c.priced]
        if option.operation_per_year or option.fuel_price or option.labour_per_day:
            priced.append((_("Energy and labour"), option))
        for name, item in priced:
            price = Price(named(name), item.source or _("No source is given."), item.estimated)
            pumps.setdefault(price, []).append(named(option.name))
    return pumps


def _hours(shown: StoredResult) -> dict[str, Any]:
    """Return the context of the hourly simulation's page, without the hourly values."""
    simulated = shown.findings.simulated
    if simulated is None:
        return {}
    rotor_m = shown.findings.appraisal.design.rotor_diameter_m
    return {
        "summary": simulated.wind,
        "run": {"rotor_diameter_m": rotor_m, "solar": simulated.solar},
        "job": {"ended_at": shown.result.created_at},
        "year": 0,
        "month_chart": unmet_by_month_chart(simulated.wind),
        "year_chart": unmet_by_year_chart(simulated.wind),
    }
