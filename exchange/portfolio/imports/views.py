"""The views that upload a spreadsheet of sites and download its template."""

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.spreadsheets import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx
from common.web.downloads import download
from exchange.portfolio.imports import template
from exchange.portfolio.imports.forms import SheetForm
from exchange.portfolio.imports.kind import SiteImport
from projects.access import Request, needs
from projects.imports.views import storable, upload_page
from projects.models import Project
from projects.models.scope import Action
from projects.sites.editing import posted


@needs(Action.EDIT, Project)
def upload(request: Request, project: Project) -> HttpResponse:
    # A mended file keeps the answers that were given for its columns.
    asked = ("headings", "column", "unit")
    answers = {name: v for name, v in storable(request.GET).items() if name.startswith(asked)}
    return upload_page(
        request,
        SiteImport,
        project,
        SheetForm(posted(request), request.FILES or None),
        "exchange/portfolio/upload.html",
        answers,
        title=_("Import sites from a spreadsheet"),
        intro=_("You will see a preview first. Either all the rows are imported, or none."),
        button=_("Preview"),
        project=project,
    )


@needs(Action.VIEW, Project)
@require_safe
def blank_sheet(request: Request, project: Project, ending: str) -> HttpResponse:
    if ending == "csv":
        return download(write_csv(template.site_sheet()), CSV_TYPE, "sites-template", ending)
    sheets = {_("Sites"): template.site_sheet(), _("Help"): template.help_sheet()}
    return download(write_xlsx(sheets), XLSX_TYPE, "sites-template", ending)
