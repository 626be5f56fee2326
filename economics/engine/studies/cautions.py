"""A study's cautions: a doubtful hub wind, and inputs that do not change with the head."""

from collections.abc import Iterable, Iterator

from common.engine.messages import Message, gettext_noop
from economics.engine.description import SiteDescription
from economics.engine.studies.keys import Key
from sizing.engine.warnings import hub_wind_warnings

_HEADS = (
    *("pumping_height_m", "static_level_m", "drawdown_m", "lift_above_ground_m"),
    *("head_loss_m", "head_loss_percent"),
)
_AT_ONE_HEAD = ("flow_m3_per_hour", "fuel_l_per_hour", "m3_per_l", "m3_per_kwh")


def study_cautions(site: SiteDescription, keys: Iterable[Key]) -> Iterator[Message]:
    if site.has_wind and any(option.technology == "wind" for option in site.option):
        yield from hub_wind_warnings(site.wind, site.wind_pump.hub_height_m)
    yield from head_cautions(site, keys)


def head_cautions(site: SiteDescription, keys: Iterable[Key]) -> Iterator[Message]:
    if not any(key.path[0] == "water" and key.name in _HEADS for key in keys):
        return
    if site.wind_pump.curve:
        text = gettext_noop(
            "The output curve that is entered for the wind pump is for today's total head. Its "
            "output does not change when the head is varied."
        )
        yield Message("curve-at-one-head", text)
    for option in site.option:
        if any(getattr(option, name) for name in _AT_ONE_HEAD):
            text = gettext_noop(
                "“%(name)s” keeps the flow or consumption that is entered for today's total head, "
                "so the effect of the head on its cost may be underestimated."
            )
            yield Message("engine-at-one-head", text, {"name": option.name})
