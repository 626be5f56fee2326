"""Checks that a quote is used only for the size that it was given for."""

import math
from collections.abc import Iterator, Sequence

from common.engine.messages import Message, gettext_noop
from economics.engine.description import Component, Option
from sizing.engine.duty import Duty

SAME_SIZE_TOLERANCE = 0.01
SAME_BORE_TOLERANCE = 0.025
"""The relative difference within which two bores are equal, so that 2 in is 50 mm."""

_RESIZED = {
    "rotor_diameter_m": gettext_noop(
        "The quote for “%(name)s” is no longer valid: it was for a rotor of %(quoted_m)s, "
        "and the rotor is now %(now_m)s."
    ),
    "peak_wp": gettext_noop(
        "The quote for “%(name)s” is no longer valid: it was for a solar array of %(quoted_wp)s, "
        "and the array is now %(now_wp)s."
    ),
    "rated_kw": gettext_noop(
        "The quote for “%(name)s” is no longer valid: it was for a motor of %(quoted_kw)s, "
        "and the motor is now %(now_kw)s."
    ),
    "count": gettext_noop(
        "The quote for “%(name)s” is no longer valid: it was for %(quoted_count)s, "
        "and %(now_count)s are now needed."
    ),
    "pipe_bore_mm": gettext_noop(
        "The quote for “%(name)s” is no longer valid: it was for a bore of %(quoted_mm)s, "
        "and the bore is now %(now_mm)s."
    ),
    "tank_m3": gettext_noop(
        "The quote for “%(name)s” is no longer valid: it was for a tank of %(quoted_m3)s, "
        "and the tank is now %(now_m3)s."
    ),
}


def outdated_quotes(option: Option, duty: Duty) -> Iterator[Message]:
    for component in option.component:
        if component.investment is None:
            continue
        for name, quoted, now in (
            (duty.size_name, component.quoted_size, duty.size),
            ("tank_m3", component.quoted_tank_m3, duty.tank_m3),
        ):
            if quoted is not None and not math.isclose(quoted, now, rel_tol=SAME_SIZE_TOLERANCE):
                yield resized_quote(component.name, name, quoted, now)


def resized_pipes(pipe: Sequence[Component], bore_mm: float | None) -> Iterator[Message]:
    """Yield a warning for each pipe quote whose bore differs from the site's."""
    for part in pipe:
        quoted_mm = None if part.investment is None else part.pipe_bore_mm
        if quoted_mm and bore_mm and abs(quoted_mm / bore_mm - 1) > SAME_BORE_TOLERANCE:
            yield resized_quote(part.name, "pipe_bore_mm", quoted_mm, bore_mm)


def resized_quote(name: str, size_name: str, quoted: float, now: float) -> Message:
    unit = size_name.rpartition("_")[2]
    values = {"name": name, f"quoted_{unit}": quoted, f"now_{unit}": now}
    return Message("quote-outdated", _RESIZED[size_name], values)


def stated_sizes(component: Component, duty: Duty) -> dict[str, float]:
    """Return the current sizes for a quote that states none, so that resizing flags it."""
    stated = component.quoted_size is not None or component.quoted_tank_m3 is not None
    if component.investment is None or stated or component.per in ("pipe_m", "grid_km"):
        return {}
    sizes = {}
    if component.per != "tank_m3":
        sizes["quoted_size"] = float(f"{duty.size:.4g}")
    if component.per in (None, "tank_m3"):
        sizes["quoted_tank_m3"] = float(f"{duty.tank_m3:.4g}")
    return sizes
