"""Template tags that show a pump's condition."""

from django import template

from monitoring.engine.condition import FAULTS, State
from monitoring.fleet.conditions import judged_pump

register = template.Library()
register.simple_tag(judged_pump)


@register.filter
def state_colour(state: State) -> str:
    """Return the CSS class of a state's tag."""
    colours = {State.WORKING: "good", State.UNHEARD: "caution", **dict.fromkeys(FAULTS, "bad")}
    return colours.get(state, "")
