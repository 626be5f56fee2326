"""How far the mean wind of a weather model or an atlas may lie from the wind at a site."""

from common.engine.messages import Message, gettext_noop

UNCERTAINTY_PERCENT = 25.0
"""Of the mean speed, either way, on open and level land. Model-estimated."""
FACTORS = (1 - UNCERTAINTY_PERCENT / 100, 1 + UNCERTAINTY_PERCENT / 100)
"""The lowest and the highest true wind, as multiples of the modelled one."""

CAUTION = Message(
    "modelled-wind",
    gettext_noop(
        "The wind is modelled, not measured. The true mean speed may be %(uncertainty_percent)s "
        "lower or higher (a model-estimated range), and more among hills or on a coast. Measure "
        "the wind before you buy a wind pump."
    ),
    {"uncertainty_percent": UNCERTAINTY_PERCENT},
)
