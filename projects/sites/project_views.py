"""The views that list, create and edit projects."""

from django.contrib.auth.decorators import login_required
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.engine.messages import gettext_noop
from projects.access import Request, needs
from projects.deleting import acts
from projects.deleting.views import delete_page
from projects.models import Organisation, Project
from projects.models.activity import Event
from projects.models.scope import Action
from projects.sites import changes
from projects.sites.editing import form_page, posted
from projects.sites.forms import NewProjectForm, ProjectForm


@login_required
@require_safe
def home(request: Request) -> HttpResponse:
    projects = (
        Project.objects.permitted(request.user)
        .select_related("organisation")
        .annotate(site_count=Count("sites", filter=Q(sites__deleted_at=None)))
        .order_by("name", "pk")
    )
    context = {
        "projects": projects,
        "organisations": Organisation.objects.permitted(request.user),
        "deleted": acts.page_of(acts.deleted_of(Project, request.user), request.GET.get("deleted")),
    }
    return render(request, "projects/home.html", context)


@login_required
def project_new(request: Request) -> HttpResponse:
    form = NewProjectForm(posted(request), user=request.user)
    return form_page(
        request,
        [form],
        lambda: changes.create_project(form.save(commit=False), request.user),
        title=_("New project"),
        intro=_("A project is a group of sites that share prices and people."),
        button=_("Create project"),
        back=reverse("home"),
    )


@needs(Action.MANAGE, Project)
def project_edit(request: Request, project: Project) -> HttpResponse:
    form = ProjectForm(posted(request), instance=Project.objects.get(pk=project.pk))

    def save() -> Project:
        if form.has_changed():
            text = gettext_noop("Edited the project's name or description.")
            Event.log(project, request.user, text)
        return form.save()

    return form_page(
        request,
        [form],
        save,
        "projects/project_form.html",
        title=_("Project details"),
        project=project,
        back=project.get_absolute_url(),
        delete_url=reverse("project-delete", args=[project.code]),
    )


@needs(Action.MANAGE, Project)
def project_delete(request: Request, project: Project) -> HttpResponse:
    return delete_page(request, project, reverse("home"), project.get_absolute_url())
