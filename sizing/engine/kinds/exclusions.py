"""The reasons that rule out a pump at a site, whatever its size."""

from collections.abc import Iterator

from common.engine.messages import Message, gettext_noop
from sizing.engine.hydraulics import SUCTION_LIMIT_M
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import PumpChoice

NO_WIND = Message(
    "no-wind-data", gettext_noop("Wind pumps were not assessed, because the site has no wind data.")
)
NO_SUN = Message("no-sun", gettext_noop("The site has no solar irradiation data."))


def site_obstacles(needs: Needs, choice: PumpChoice) -> Iterator[Message]:
    if not choice.available:
        text = gettext_noop("This pump is not available at the site.")
        if choice.technology == "electric":
            text = gettext_noop("The site has no grid connection.")
        yield Message("unavailable", text)

    if choice.max_head_m is not None:
        yield from beyond_head(needs, choice.max_head_m)

    depth_m, limit_m = needs.greatest_depth_m, choice.max_suction_m
    if choice.technology == "wind":
        depth_m, limit_m = needs.well.suction_m or 0, SUCTION_LIMIT_M
    if limit_m is not None and depth_m > limit_m:
        text = gettext_noop(
            "Its suction limit is %(limit_m)s, but the water level falls to a depth of %(depth_m)s."
        )
        yield Message("suction", text, {"depth_m": depth_m, "limit_m": limit_m})


def beyond_head(needs: Needs, limit_m: float) -> Iterator[Message]:
    if needs.greatest_head_m > limit_m:
        text = gettext_noop(
            "The total head of %(head_m)s is above this pump's limit of %(limit_m)s."
        )
        yield Message("head", text, {"head_m": needs.greatest_head_m, "limit_m": limit_m})
