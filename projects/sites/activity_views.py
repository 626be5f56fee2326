"""Comments, and the project's history with what was deleted from it."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from projects.access import Request, needs, require
from projects.deleting import acts
from projects.deleting.views import delete_page
from projects.models import Project, Scenario, Snapshot
from projects.models.activity import Comment
from projects.models.scope import Action
from projects.sites.editing import posted
from projects.sites.forms import CommentForm
from projects.sites.views import scenario_page

LINES_A_PAGE = 50


@needs(Action.VIEW, Scenario)
def comments(request: Request, scenario: Scenario) -> HttpResponse:
    """Show a site's comments and add one. Viewers may comment, so that a client can reply."""
    form = CommentForm(posted(request), instance=Comment(site=scenario.site, author=request.user))
    if form.is_valid():
        form.save()
        return redirect("comments", scenario.code)
    written = scenario.site.comments.alive().select_related("author")
    return scenario_page(request, scenario, "projects/comments.html", form=form, comments=written)


@needs(Action.VIEW, Comment)
def comment_delete(request: Request, comment: Comment) -> HttpResponse:
    if comment.author != request.user:
        require(request.user, Action.MANAGE, comment)
    assert comment.site.chosen is not None
    return delete_page(request, comment, reverse("comments", args=[comment.site.chosen.code]))


@needs(Action.VIEW, Project)
@require_safe
def activity(request: Request, project: Project) -> HttpResponse:
    saves = Snapshot.objects.alive().filter(scenario__site__project=project).order_by("-pk")
    events = Paginator(project.events.select_related("user"), LINES_A_PAGE)
    context = {
        "project": project,
        "page": events.get_page(request.GET.get("page")),
        "saves": saves.select_related("created_by", "scenario__site").defer("data")[:15],
        "deleted": acts.page_of(acts.deleted_in(project, request.user), request.GET.get("deleted")),
    }
    return render(request, "projects/activity.html", context)
