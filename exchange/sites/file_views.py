"""The views that import and export a site file."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.text.model_estimates import definition_for
from common.web.downloads import download
from economics.systems.results import read_snapshot
from exchange.engine.sitefile import write_site
from exchange.sites.forms import SiteFileForm
from exchange.sites.loading import load_site
from monitoring.fleet.adopting import as_a_new_site
from projects.access import Request, needs
from projects.models import Project, Result, Scenario
from projects.models.scope import Action
from projects.models.sharing import RevisionSite, ShareLink
from projects.sharing.publishing import by_link
from projects.sites.editing import form_page, posted


@needs(Action.EDIT, Project)
def site_import(request: Request, project: Project) -> HttpResponse:
    form = SiteFileForm(posted(request), request.FILES or None)
    return form_page(
        request,
        [form],
        lambda: load_site(project, as_a_new_site(project, form.cleaned_data["file"]), request.user),
        title=_("Import a site file"),
        button=_("Import"),
        project=project,
        back=project.get_absolute_url(),
    )


@needs(Action.VIEW, Scenario)
@require_safe
def site_export(request: Request, scenario: Scenario) -> HttpResponse:
    if scenario.result is None:
        messages.error(request, _("Complete the site first."))
        return redirect(scenario)
    return _site_file(scenario.result, str(scenario))


@by_link(download=True)
def shared_site_export(request: HttpRequest, link: ShareLink, entry: RevisionSite) -> HttpResponse:
    return _site_file(entry.result, entry.name)


def _site_file(result: Result, name: str) -> HttpResponse:
    text = write_site(read_snapshot(result.snapshot))
    if definition := definition_for(text):
        text += f"\n# {definition}\n"
    return download(text.encode(), "application/toml; charset=utf-8", name, "toml")
