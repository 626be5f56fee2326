"""The uncertainty of a mean wind speed from a weather model or an atlas."""

from common.engine.messages import Message, gettext_noop

UNCERTAINTY_PERCENT = 25.0
"""Of the mean speed, either way, on open and level land. Model-estimated."""
FACTORS = (1 - UNCERTAINTY_PERCENT / 100, 1 + UNCERTAINTY_PERCENT / 100)
"""The lowest and the highest true wind, as multiples of the modelled one."""

CAUTION = Message(
    "modelled-wind",
    gettext_noop(
        "The wind data is modelled, not measured. The true mean speed may be "
        "%(uncertainty_percent)s lower or higher, and the error may be larger among hills or on a "
        "coast. This range is model-estimated: an AI model estimated it, with no measurement "
        "behind it. Measure the wind before you buy a wind pump."
    ),
    {"uncertainty_percent": UNCERTAINTY_PERCENT},
)
