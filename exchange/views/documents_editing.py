"""The logo, the terms of a tender, and bids."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from exchange.documents.forms import BidForm, LogoForm, TenderForm
from exchange.models.documents import Bid, Logo, Tender
from projects.access import Request, needs
from projects.engine.messages import gettext_noop
from projects.models import Organisation, Scenario
from projects.models.activity import Event
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.views.editing import form_page, posted


@needs(Action.MANAGE, Organisation)
def logo(request: Request, organisation: Organisation) -> HttpResponse:
    form = LogoForm(posted(request), request.FILES or None)

    def save() -> str:
        png = form.cleaned_data["logo"]
        Logo.objects.update_or_create(organisation=organisation, defaults={"png": png})
        messages.success(request, _("The logo was saved."))
        return request.path

    return form_page(
        request,
        [form],
        save,
        "exchange/documents/logo.html",
        title=_("Logo of %(name)s") % {"name": organisation.name},
        intro=_("It heads every PDF of the organisation’s projects, shared ones too."),
        button=_("Upload"),
        back=reverse("organisation-people", args=[organisation.code]),
        organisation=organisation,
        has_logo=Logo.objects.filter(organisation=organisation).exists(),
    )


@needs(Action.VIEW, Organisation)
@require_safe
@never_cache
def logo_picture(request: Request, organisation: Organisation) -> HttpResponse:
    return HttpResponse(bytes(get_object_or_404(Logo, organisation=organisation).png), "image/png")


@needs(Action.MANAGE, Organisation)
@require_POST
def logo_remove(request: Request, organisation: Organisation) -> HttpResponse:
    Logo.objects.filter(organisation=organisation).delete()
    return redirect("logo", organisation.code)


@needs(Action.EDIT, Scenario)
def tender_terms(request: Request, scenario: Scenario) -> HttpResponse:
    return _edit(
        request,
        TenderForm(posted(request), instance=Tender.of(scenario)),
        gettext_noop("Changed the terms of the tender for “%(site)s”."),
        title=_("Terms of the tender"),
        intro=_("What you leave empty is printed as a line to fill in by hand."),
    )


@needs(Action.EDIT, Scenario)
def bid_new(request: Request, scenario: Scenario) -> HttpResponse:
    currency = scenario.result.currency if scenario.result else ""
    form = BidForm(posted(request), instance=Bid(scenario=scenario, currency=currency))
    event = gettext_noop("Entered the bid of “%(name)s” for “%(site)s”.")
    return _edit(request, form, event, title=_("New bid"))


@needs(Action.EDIT, Bid)
def bid(request: Request, bid: Bid) -> HttpResponse:
    return _edit(
        request,
        BidForm(posted(request), instance=bid),
        gettext_noop("Changed the bid of “%(name)s” for “%(site)s”."),
        title=_("Bid of %(name)s") % {"name": bid.supplier},
        delete_url=reverse("bid-delete", args=[bid.code]),
    )


@needs(Action.EDIT, Bid)
def bid_delete(request: Request, bid: Bid) -> HttpResponse:
    if request.method == "POST":
        with transaction.atomic():
            bid.soft_delete()
            _log(request, bid, gettext_noop("Deleted the bid of “%(name)s” for “%(site)s”."))
        return redirect("documents", bid.scenario.code)
    context = {"name": bid.supplier, "back": bid.get_absolute_url()}
    return render(request, "projects/delete.html", context)


def _log(request: Request, row: Bid | Tender, event: str) -> None:
    scenario = row.scenario
    Event.log(scenario.site.project, request.user, event, name=str(row), site=str(scenario))


def _edit(request: Request, form: BidForm | TenderForm, event: str, **page: str) -> HttpResponse:
    scenario = form.instance.scenario
    back = reverse("documents", args=[scenario.code])

    def save() -> str:
        scenario.lock()
        if isinstance(form, TenderForm) and form.instance.pk != Tender.of(scenario).pk:
            form.note_conflict()
            raise EditConflict
        row = form.save()
        if form.has_changed():
            _log(request, row, event)
        return f"{back}#tender"

    places = {"scenario": scenario, "site": scenario.site, "project": scenario.site.project}
    return form_page(request, [form], save, back=back, **places, **page)
