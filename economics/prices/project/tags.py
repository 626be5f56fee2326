"""Template tags that explain how a project's prices apply to its sites."""

from typing import Any

from django import template
from django.utils.text import get_text_list
from django.utils.translation import gettext

from economics.prices.project.catching_up import sites_behind
from economics.prices.project.repricing import repricing_job
from economics.systems.inputs.describing import priced_options, pricing_for
from projects.models import Scenario

register = template.Library()
register.simple_tag(sites_behind)
register.simple_tag(repricing_job)


@register.simple_tag
def price_notes(scenario: Scenario) -> dict[str, Any]:
    """Return whether the book's prices are converted for a site, and which cannot be."""
    pricing = pricing_for(scenario)
    priced_options(scenario, pricing)
    withheld: dict[str, list[str]] = {}
    for offer in pricing.withheld():
        facts = get_text_list([*offer.missing], gettext("and"))
        withheld.setdefault(str(facts), []).append(str(offer.row))
    converted = any(offer.conversion for offer in pricing.used.values())
    return {"pricing": pricing, "withheld": withheld, "converted": converted}
