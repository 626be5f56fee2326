"""A well's test, and taking its yield for the site."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.changes import changing
from projects.sites.editing import posted
from sizing.demand.editing import demand_form_page, onward, overwrite, url_of
from sizing.demand.summary import well_summary
from sizing.demand.well_test_forms import WellTestForm
from sizing.models import SiteWell
from sizing.models.demand import (
    SiteWellTest,
)


@needs(Action.EDIT, Scenario)
def well_test(request: Request, scenario: Scenario) -> HttpResponse:
    return demand_form_page(
        request,
        scenario,
        [WellTestForm(posted(request), instance=SiteWellTest.to_edit(scenario))],
        then="well-test",
        template="sizing/demand/well_test.html",
        title=_("Well test"),
        intro=_("Fill in one of the two tests. To remove a test, clear its fields and save."),
        button=_("Save and calculate the yield"),
        can_edit=True,
        **well_summary(scenario),
    )


@needs(Action.EDIT, Scenario)
@require_POST
def use_test(request: Request, scenario: Scenario) -> HttpResponse:
    with changing(scenario, request.user):
        test = SiteWellTest.part_of(scenario)
        if test is None:
            messages.error(request, _("Enter the test's readings first."))
            return redirect(url_of("well-test", scenario))
        overwrite(SiteWell.to_edit(scenario), yield_m3_per_hour=test.yield_m3_per_hour)
    messages.success(request, _("The site now uses the well yield from this test."))
    return onward(scenario)
