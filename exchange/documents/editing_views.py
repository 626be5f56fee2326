"""The views that edit a logo, the terms of a tender, and bids."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from common.engine.messages import gettext_noop
from exchange.documents.forms import BidForm, LogoForm, TenderForm
from exchange.models.documents import Bid, Logo, Tender
from projects.access import Request, needs
from projects.deleting.acts import deleted_of, page_of
from projects.deleting.views import delete_page
from projects.models import Organisation, Scenario
from projects.models.activity import Event
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.sites.editing import form_page, posted


@needs(Action.MANAGE, Organisation)
def logo(request: Request, organisation: Organisation) -> HttpResponse:
    form = LogoForm(posted(request), request.FILES or None)
    earlier = deleted_of(Logo, request.user, organisation=organisation)

    def save() -> str:
        Logo.shown_by(organisation).update(deleted_at=timezone.now())
        Logo.objects.create(organisation=organisation, png=form.cleaned_data["logo"])
        messages.success(request, _("The logo was saved."))
        return request.path

    return form_page(
        request,
        [form],
        save,
        "exchange/documents/logo.html",
        title=_("Logo of %(name)s") % {"name": organisation.name},
        intro=_(
            "The logo is printed at the top of every PDF of the organisation’s projects, "
            "including shared PDFs."
        ),
        button=_("Upload"),
        back=reverse("organisation-people", args=[organisation.code]),
        organisation=organisation,
        has_logo=Logo.shown_by(organisation).exists(),
        deleted=page_of(earlier, request.GET.get("deleted")),
    )


@needs(Action.VIEW, Organisation)
@require_safe
@never_cache
def logo_picture(request: Request, organisation: Organisation) -> HttpResponse:
    if (png := Logo.of(organisation)) is None:
        raise Http404
    return HttpResponse(png, "image/png")


@needs(Action.MANAGE, Organisation)
def logo_remove(request: Request, organisation: Organisation) -> HttpResponse:
    back, shown = reverse("logo", args=[organisation.code]), Logo.shown_by(organisation).last()
    return delete_page(request, shown, back) if shown else redirect(back)


@needs(Action.EDIT, Scenario)
def tender_terms(request: Request, scenario: Scenario) -> HttpResponse:
    return _edit(
        request,
        TenderForm(posted(request), instance=Tender.of(scenario)),
        gettext_noop("Changed the terms of the tender for “%(site)s”."),
        title=_("Terms of the tender"),
        intro=_(
            "A field that you leave empty is printed as a blank line, to be filled in by hand."
        ),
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
    then = reverse("documents", args=[bid.scenario.code])
    return delete_page(request, bid, then, bid.get_absolute_url())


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
            Event.log(scenario.site.project, request.user, event, name=str(row), site=str(scenario))
        return f"{back}#tender"

    places = {"scenario": scenario, "site": scenario.site, "project": scenario.site.project}
    return form_page(request, [form], save, back=back, **places, **page)
