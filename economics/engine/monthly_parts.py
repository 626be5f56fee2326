"""The tower, drop pipe and motor of a pump that the monthly method has sized."""

from dataclasses import replace

from economics.engine.description import Option, SiteDescription
from economics.engine.pipe_length import paid_as_riser_m
from sizing.engine.duty import Duty
from sizing.engine.kinds import kind_of
from sizing.engine.kinds.parts import PART_BASES
from sizing.engine.needs import Needs
from sizing.engine.wind_options import wind_pump_of


def with_parts(site: SiteDescription, option: Option, duty: Duty) -> Duty:
    """Add the quantities of the pump's parts to its duty, if a component prices one."""
    if not any(component.per in PART_BASES for component in option.component):
        return duty
    kind, needs = kind_of(site, option), Needs.of(site)
    each = {
        "tower_m": wind_pump_of(site, option).hub_height_m if option.technology == "wind" else 0,
        "riser_m": kind.riser_depth_m(needs, option) or 0,
        "motor_kw": kind.handbook_motor_kw(needs, option, duty),
    }
    parts = {basis: duty.mills * amount for basis, amount in each.items()}
    return replace(duty, parts=parts, paid_as_riser_m=paid_as_riser_m(site, [option]))
