"""The page of a pump's calibration, which can start a new design or a catalogue entry."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.text.preferences import TYPED_IN, current_system
from economics.systems.inputs import describing
from economics.systems.results import read_snapshot
from monitoring.engine import feedback
from monitoring.engine.calibration import FEWEST_PERIODS, Fit, calibrate
from monitoring.installations import charts
from monitoring.installations.stored import event_histories, history_of, prediction_of
from monitoring.installations.views import only_for_wind, pump_page
from monitoring.logbooks.forms import RedesignForm
from monitoring.models import InstalledPump
from projects.access import Request, needs, require
from projects.models import Scenario, Site
from projects.models.assumed import SiteAssumed
from projects.models.scope import Action
from projects.sites.changes import changing
from projects.sites.editing import posted
from sizing.models.catalogue import CataloguePump
from sizing.pumps.catalogue_forms import CataloguePumpForm


@needs(Action.VIEW, InstalledPump)
def calibration(request: Request, pump: InstalledPump) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Action.EDIT, pump)
    if not pump.built.is_wind_alone:
        return only_for_wind(request, pump)
    history, plan, project = history_of(pump), prediction_of(pump), pump.site.project
    # A short test comes first, as its fit needs no guess at the spread of the wind.
    fits = [fit for short in (True, False) if (fit := calibrate(history, plan, short))]
    context: dict[str, Any] = {
        "fits": [(fit, charts.fit_chart(fit)) for fit in fits],
        "plan": plan,
        "fewest": FEWEST_PERIODS,
    }
    if best := next((fit for fit in fits if not fit.doubts), None):
        pumps = InstalledPump.objects.alive().filter(site__project=project)
        fleet = feedback.fleet_record((each for _p, each in event_histories(pumps)), history.built)
        form = RedesignForm(posted(request), project)
        try:
            context |= _offer(request, pump, best, fleet) | {"form": form}
            if form.is_valid():
                return redirect(
                    _redesign(request, form.cleaned_data["scenario"], pump, best, fleet)
                )
        except InputError as error:
            context["problems"] = error.problems
    return pump_page(request, pump, "calibration", **context)


def _offer(
    request: Request, pump: InstalledPump, fit: Fit, fleet: feedback.FleetRecord | None
) -> dict[str, Any]:
    """Return a proposed catalogue entry, which only staff may add as all organisations read it."""
    entry = feedback.catalogue_entry(pump.built, fit, fleet)
    form = CataloguePumpForm(instance=CataloguePump(**CataloguePump.values_from(entry)))
    filled = [field for field in form.visible_fields() if field.value()]
    link = ""
    if request.user.is_staff and request.user.has_perm("sizing.add_cataloguepump"):
        typed = urlencode({TYPED_IN: current_system()} | {f.name: f.value() for f in filled})
        link = f"{reverse('admin:sizing_cataloguepump_add')}?{typed}"
    return {"best": fit, "fleet": fleet, "entry_fields": filled, "catalogue_link": link}


@transaction.atomic
def _redesign(
    request: Request,
    original: Scenario,
    pump: InstalledPump,
    fit: Fit,
    fleet: feedback.FleetRecord | None,
) -> Scenario:
    site = Site.objects.select_for_update().get(pk=original.site_id)
    if site.scenarios.alive().count() >= limits.SCENARIOS:
        text = gettext_noop("A site may have at most %(most)s scenarios.")
        raise refusal("too-many", text, most=limits.SCENARIOS)
    assert original.result is not None
    before = read_snapshot(original.result.snapshot)
    scenario = site.add_scenario((_("As measured at %(name)s") % {"name": pump.site.name})[:200])
    with changing(scenario, request.user), SiteAssumed.confirming_changes(scenario, original):
        describing.store(scenario, feedback.redesigned(before, pump.built, fit, fleet))
    text = _("This scenario uses the measured pump, with the site's own maintenance figures.")
    if feedback.takes_upkeep(before, fleet):
        text = _("This scenario uses the measured pump, with the fleet's maintenance figures.")
    messages.success(request, text)
    return scenario
