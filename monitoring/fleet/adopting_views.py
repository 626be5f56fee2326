"""The view that adopts the fleet's figures for an organisation's new sites, or withdraws them."""

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from monitoring.engine.fleet_values import FleetValues, values_of
from monitoring.fleet import adopting
from monitoring.logbooks.forms import AdoptionForm
from projects.access import Request, needs
from projects.models import Organisation
from projects.models.scope import Action


@needs(Action.MANAGE, Organisation)
@require_POST
def adopt(request: Request, organisation: Organisation) -> HttpResponse:
    form = AdoptionForm(request.POST, organisation)
    if not form.is_valid():
        raise BadRequest
    if form.cleaned_data["drop"]:
        adopting.adopt(organisation, FleetValues(), request.user)
        text = _(
            "New sites now start from Windwell's default values again. Existing sites do not "
            "change."
        )
        messages.success(request, text)
    else:
        values = values_of(adopting.fleet_samples(organisation.pk, request.user)[0])
        if values and adopting.fingerprint(values) == form.cleaned_data["take"]:
            adopting.adopt(organisation, values, request.user)
            text = _("New sites now start from the fleet's figures. Existing sites don't change.")
            messages.success(request, text)
        else:
            text = _(
                "The figures have changed since you opened the page. Check them, and try again."
            )
            messages.warning(request, text)
    return redirect(f"{reverse('fleet', args=[form.cleaned_data['project'].code])}#fleet-values")
