"""Checks whether a site's stored answer is based on the current catalogue."""

from economics.models import ProjectPrices, SiteCatalogue
from economics.prices.catalogue.resolving import AvailableWindmills
from economics.prices.pricing import Pricing
from economics.systems.inputs.describing import pricing_for
from projects.models import Project, Scenario


def is_behind(scenario: Scenario) -> bool:
    """Return whether saving the scenario again would change its windmills or prices."""
    stored = scenario.result.snapshot.data if scenario.result else {}
    if "catalogue" not in stored:
        return False
    if not getattr(SiteCatalogue.of(scenario), "follows", False):
        return False
    shelf = AvailableWindmills(scenario.site.project.organisation_id)
    return not shelf.gives(stored, pricing_for(scenario, stored))


def keep_as_answered(project: Project) -> None:
    """Let imported sites keep the windmills and prices that differ in this installation."""
    shelf, pin = AvailableWindmills(project.organisation_id), ProjectPrices.of(project)
    overrides, pricings = pin.overrides(), {}
    rows = SiteCatalogue.objects.filter(follows=True, scenario__site__project=project)
    answered = rows.exclude(scenario__result=None).select_related("scenario__result__snapshot")
    for row in answered.defer("scenario__result__data").iterator():
        assert row.scenario.result is not None
        stored = row.scenario.result.snapshot.data
        if (money := repr(stored.get("money"))) not in pricings:
            pricings[money] = Pricing(pin.book_version, stored, overrides)
        if shelf.gives(stored, pricings[money]):
            continue
        own = {key: stored["catalogue"].get(key) for key in ("without", "mill")}
        rows.filter(pk=row.pk).update(follows=False, **own)
        for option in (each for each in stored.get("option", ()) if "mill_price" in each):
            same = row.scenario.options.filter(deleted_at=None, name=option["name"])
            same.update(mill_price=option["mill_price"])
