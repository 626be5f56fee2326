"""The crop margins that a project's price book gives a site."""

from economics.systems.inputs.describing import pricing_for
from projects.models import Scenario


def crop_margins(scenario: Scenario) -> dict[str, float]:
    """Each crop's gross margin per ha in the site's money, where the project's book can give it."""
    return pricing_for(scenario).crop_margins()
