"""Starting, changing and removing an analysis, and the rows of its lists."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from economics.finance.views.analyses import RANKING, analysis_called, listing_called
from economics.models import SiteMoney
from projects.access import Request, needs
from projects.deleting.acts import losses
from projects.deleting.inputs import replacing, way_back
from projects.deleting.kinds import KINDS
from projects.deleting.views import confirmation, delete_page
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.editing import inputs_page, posted


@needs(Action.EDIT, Scenario)
def analysis_edit(request: Request, scenario: Scenario, key: str) -> HttpResponse:
    analysis = analysis_called(key)
    if analysis.needs_interest and not SiteMoney.of(scenario):
        messages.info(request, _("Enter the site's interest rate first. This analysis needs it."))
        return redirect("money", scenario.code)
    table, back = analysis.model.to_edit(scenario), analysis.url(scenario)
    if table.pk and analysis is RANKING:
        return redirect("ranking-weights", scenario.code)
    form = analysis.form(posted(request), instance=table)
    words = {"title": analysis.title, "intro": analysis.question}
    return inputs_page(request, scenario, [form], back, back=back, **words)


@needs(Action.EDIT, Scenario)
def analysis_remove(request: Request, scenario: Scenario, key: str) -> HttpResponse:
    analysis = analysis_called(key)
    if request.method != "POST":
        lists = [kind for kind in KINDS.values() if kind.model in analysis.model.LISTS]
        return confirmation(
            request,
            scenario,
            name=analysis.title,
            goes=losses((kind, kind.hanging_on(scenario)) for kind in lists),
            way_back=way_back(scenario),
            back=analysis.url(scenario),
        )
    if analysis.model.of(scenario):
        with replacing(scenario, request.user):
            if table := analysis.model.of(scenario):
                table.remove()
    return redirect("ranking" if analysis is RANKING else "finance", scenario.code)


@needs(Action.EDIT, Scenario)
def row_edit(
    request: Request, scenario: Scenario, key: str, row: UUID | None = None
) -> HttpResponse:
    analysis, listing = listing_called(key)
    back = analysis.url(scenario)
    if not analysis.model.of(scenario):
        return redirect(back)
    if row is None:
        instance, words = listing.model(scenario=scenario), {"title": listing.add}
    else:
        instance = get_object_or_404(listing.model.listed(scenario), code=row)
        delete_url = reverse("analysis-row-delete", args=[scenario.code, key, row])
        words = {"title": f"{listing.title}: {instance}", "delete_url": delete_url}
    form = listing.form(posted(request), instance=instance)
    return inputs_page(request, scenario, [form], back, back=back, **words)


@needs(Action.EDIT, Scenario)
def row_delete(request: Request, scenario: Scenario, key: str, row: UUID) -> HttpResponse:
    analysis, listing = listing_called(key)
    instance = get_object_or_404(listing.model.listed(scenario), code=row)
    return delete_page(request, instance, analysis.url(scenario))
