"""The page that assumes inputs for the sites that its query names, or withdraws assumptions."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from common.engine.messages import gettext_noop
from exchange.assumptions.forms import AssumeForm, WithdrawForm
from exchange.assumptions.jobs import Assume, Withdraw
from exchange.assumptions.missing import missing_lines
from exchange.portfolio.bulk_views import asked_sites
from exchange.portfolio.filters import ProjectSites
from exchange.portfolio.missing_inputs import count_inputs
from exchange.sites.input_words import assumed_label
from projects.access import Request, needs
from projects.models import Project
from projects.models.activity import Event
from projects.models.scope import Action
from projects.sites.editing import form_page, posted

_ASSUMED = gettext_noop(
    "Assumed these inputs where they were missing (sites: %(count)s): %(said)s."
)
_WITHDREW = gettext_noop("Withdrew these assumptions (sites: %(count)s): %(said)s.")


@needs(Action.EDIT, Project)
def assume(request: Request, project: Project) -> HttpResponse:
    """Show and process the assumptions form, for the ticked sites or else all filtered sites."""
    found = ProjectSites(request.GET, project)
    ticked = request.GET.keys() & {"scope", "sites"}
    sites = asked_sites(request, found, project) if ticked else found.sites
    back = project.get_absolute_url() + found.query
    if not (count := sites.count()):
        messages.error(request, _("Choose an action, and tick at least one site."))
        return redirect(back)
    withdrawing = "withdraw" in request.POST and "add" not in request.POST
    form = AssumeForm(None if withdrawing else posted(request), project, sites)
    withdrawal = WithdrawForm(request.POST if withdrawing else None, sites)

    def save() -> str:
        if withdrawing:
            keys, ids = withdrawal.cleaned_data["keys"], withdrawal.scenario_ids
            Withdraw.start(project, request.user, ids, keys=keys)
            said = "; ".join(map(assumed_label, keys))
            Event.log(project, request.user, _WITHDREW, count=len(ids), said=said)
        else:
            ids = list(sites.exclude(chosen=None).values_list("chosen", flat=True))
            Assume.start(project, request.user, ids, **form.parameters())
            Event.log(project, request.user, _ASSUMED, count=count, said="; ".join(form.in_words()))
        return back

    return form_page(
        request,
        [withdrawal if withdrawing else form],
        save,
        "exchange/assumptions/assume.html",
        title=_("Assume missing inputs"),
        form=form,
        withdrawal=withdrawal,
        count=count,
        missing=[line for line in missing_lines(count_inputs(sites)) if line.action == "assume"],
        project=project,
        back=back,
    )
