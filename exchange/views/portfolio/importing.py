"""From a spreadsheet, through its preview, to the job that imports it."""

from collections import Counter
from itertools import islice
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from exchange.engine.site_columns import FIELDS
from exchange.jobs.portfolio import ImportSites
from exchange.models.portfolio import SHEET_KEPT, SiteSheet
from exchange.portfolio import template
from exchange.portfolio.import_forms import MatchForm, SheetForm
from exchange.portfolio.planning import Plan, headings_of, make_plan
from exchange.portfolio.replaced import replaced_by
from projects import quantities
from projects.access import Request, needs
from projects.engine.messages import InputError
from projects.models import Job, Project
from projects.models.scope import Action
from projects.spreadsheets import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx
from projects.spreadsheets.cells import as_text
from projects.views.downloads import download
from projects.views.editing import form_page, posted

ROWS_SHOWN = 10
PROBLEMS_SHOWN = 100
REPLACED_SHOWN = 200


@needs(Action.EDIT, Project)
def upload(request: Request, project: Project) -> HttpResponse:
    form = SheetForm(posted(request), request.FILES or None)

    def save() -> str:
        old = SiteSheet.objects.filter(created_at__lt=timezone.now() - SHEET_KEPT)
        old.exclude(job__status__in=Job.ACTIVE).delete()
        name = as_text(form.cleaned_data["file"].name)[:200]
        sheet = SiteSheet.objects.create(
            project=project, created_by=request.user, name=name, content=form.content
        )
        # A mended file keeps the answers that were given for its columns.
        answers = request.GET.urlencode()
        return reverse("sites-preview", args=[sheet.code]) + (answers and f"?{answers}")

    return form_page(
        request,
        [form],
        save,
        "exchange/portfolio/upload.html",
        title=_("Import sites from a spreadsheet"),
        intro=_("You will see a preview first. Either all the rows are imported, or none."),
        button=_("Preview"),
        project=project,
        back=project.get_absolute_url(),
    )


@needs(Action.VIEW, Project)
@require_safe
def blank_sheet(request: Request, project: Project, ending: str) -> HttpResponse:
    if ending == "csv":
        return download(write_csv(template.site_sheet()), CSV_TYPE, "sites-template", ending)
    sheets = {_("Sites"): template.site_sheet(), _("Help"): template.help_sheet()}
    return download(write_xlsx(sheets), XLSX_TYPE, "sites-template", ending)


@needs(Action.EDIT, SiteSheet)
def preview(request: Request, sheet: SiteSheet) -> HttpResponse:
    if sheet.job_id or not sheet.content:
        return redirect(sheet.project)
    content = bytes(sheet.content)
    form = MatchForm(request.POST or request.GET, headings_of(content))
    context: dict[str, Any] = {"project": sheet.project, "sheet": sheet, "form": form}
    context["shown"] = urlencode(form.answers)
    if form.is_valid():
        # Only the matching that the preview showed is imported. Another gets its own preview.
        try:
            plan = make_plan(sheet.project, content, form.matched, form.units)
        except InputError as error:
            if error.problems[0].message.code == "too-many-rows":
                # No other reading of its columns could mend that, so the file isn't kept.
                sheet.delete()
                messages.error(request, quantities.say(error.problems[0].message))
                return redirect("sites-upload", sheet.project.code)
            context["refusals"] = [problem.message for problem in error.problems]
        else:
            if request.POST.get("import") == context["shown"] and not plan.faulty:
                ImportSites.start(sheet, form.matched, form.units)
                return redirect(sheet.project)
            context |= _described(plan, form)
    return render(request, "exchange/portfolio/preview.html", context)


def _described(plan: Plan, form: MatchForm) -> dict[str, Any]:
    columns = {heading: template.label_of(given) for heading, given in FIELDS.items()}
    columns |= {key: str(form[f"column{place}"].label) for place, key in form.matched.items()}
    problems = (
        (
            step.row.line,
            step.row.cells.get("name", step.row.reference),
            columns.get(heading, ""),
            why,
        )
        for step in plan.faulty
        for heading, why in step.row.problems
    )
    replaced = replaced_by(plan)
    lacking = Counter(heading for step in plan.steps for heading in step.lacking)
    return {
        "plan": plan,
        "counts": plan.counts(),
        "lacking": [(template.label_of(FIELDS[h]), count) for h, count in lacking.items()],
        "faulty": len(plan.faulty),
        "problems": list(islice(problems, PROBLEMS_SHOWN)),
        "more_problems": next(problems, None) is not None,
        "replaced": [] if plan.faulty else list(islice(replaced, REPLACED_SHOWN)),
        "more_replaced": not plan.faulty and next(replaced, None) is not None,
        "rows": [(s, _figures(s.after)) for s in plan.steps[:ROWS_SHOWN] if not s.row.problems],
    }


def _figures(tables: dict[str, Any]) -> list[str]:
    """A row's coordinates with every digit, then its demand, head and wind from least to most."""
    place, water = tables[""], tables["water"]
    figures = [
        quantities.to_typed(key, place.get(key)) for key in ("latitude_deg", "longitude_deg")
    ]
    for table, key in (
        (water, "demand_m3_per_day"),
        (water, "pumping_height_m"),
        (tables["wind"], "monthly_mean_m_s"),
    ):
        months = sorted(value for value in table.get(key, ()) if value is not None)
        ends = dict.fromkeys(quantities.number(key, value) for value in months[:1] + months[-1:])
        figures.append("–".join(ends))
    return figures
