"""The views that create, edit and delete sites and scenarios."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.storage.prepared import row_with_key
from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.engine.place import REGISTER_FACTS
from projects.models import Project, Scenario, Site
from projects.models.activity import Event
from projects.models.scope import Action, reader_may
from projects.sites import changes
from projects.sites.editing import form_page, posted
from projects.sites.events import fact_events, site_events
from projects.sites.forms import NewPlaceForm, PlaceForm


def scenario_page(
    request: Request, scenario: Scenario, template: str, **more: object
) -> HttpResponse:
    """Render one of a site's pages, which all extend projects/site_base.html."""
    places = {"scenario": scenario, "site": scenario.site, "project": scenario.site.project}
    routed = scenario.site if hasattr(scenario.site, "reader_may_EDIT") else scenario
    can_edit = reader_may(request.user, Action.EDIT, routed)
    return render(request, template, {**places, "can_edit": can_edit, **more})


@needs(Action.VIEW, Site)
@require_safe
def site(request: Request, site: Site) -> HttpResponse:
    assert site.chosen is not None
    return scenario_page(request, site.chosen, "projects/site.html")


@needs(Action.VIEW, Scenario)
@require_safe
def scenario(request: Request, scenario: Scenario) -> HttpResponse:
    return scenario_page(request, scenario, "projects/site.html")


@needs(Action.EDIT, Project)
def site_new(request: Request, project: Project) -> HttpResponse:
    form = NewPlaceForm(posted(request), project, request.GET)

    def save() -> str:
        following = "wind-climate" if form.is_from_map else "water"
        return reverse(following, args=[changes.start_scenario(form.save()).code])

    return form_page(
        request,
        [form],
        save,
        "projects/step.html",
        title=_("New site"),
        button=_("Next: climate") if form.is_from_map else _("Next: water"),
        project=project,
        back=project.get_absolute_url(),
    )


@needs(Action.EDIT, Site)
def site_edit(request: Request, site: Site) -> HttpResponse:
    form = PlaceForm(posted(request), instance=row_with_key(Site, site.pk))

    def save() -> Site:
        stored = row_with_key(Site, site.pk)
        before = {name: getattr(stored, name) for name in ("people", *REGISTER_FACTS)}
        saved = form.save()
        for events in (site_events, fact_events):
            Event.objects.bulk_create(events(saved, before, request.user))
        changes.place_changed(saved, request.user)
        return saved

    return form_page(
        request,
        [form],
        save,
        "projects/step.html",
        title=_("Place"),
        project=site.project,
        site=site,
        scenario=site.chosen,
        back=site.get_absolute_url(),
        delete_url=reverse("site-delete", args=[site.code]),
    )


@needs(Action.EDIT, Site)
def site_delete(request: Request, site: Site) -> HttpResponse:
    return delete_page(request, site, site.project, site.get_absolute_url())
