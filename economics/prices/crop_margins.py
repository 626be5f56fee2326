"""The gross margins of crops that a project's price book offers to a site."""

from economics.systems.inputs.describing import pricing_for
from projects.models import Scenario


def crop_margins(scenario: Scenario) -> dict[str, float]:
    """Return each crop's gross margin per ha from the price book, in the site's currency."""
    return pricing_for(scenario).crop_margins()
