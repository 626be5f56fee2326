"""A wind option's own wind pumps, sized by the monthly method."""

from dataclasses import astuple, dataclass, replace

from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design, design_wind_pump
from sizing.engine.output import MonthOutput, monthly_output
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.wind_options import wind_pump_of, with_wind_pump

Outputs = tuple[MonthOutput | None, ...]


@dataclass(frozen=True)
class Mills:
    """One or more equal wind pumps, with the design and monthly output of each."""

    site: PhysicalSite
    """With the option's own `wind_pump`."""
    design: Design
    """The rotor and piston of one mill, with the months, tank and pipe of the whole site."""
    outputs: Outputs
    """Of all the mills together."""
    count: int = 1


def is_site_mill(site: PhysicalSite, choice: PumpChoice) -> bool:
    """Return whether a wind option is the one wind pump of `[wind_pump]`, with any tank."""
    without_tank = choice.model_copy(update={"tank_m3": None})
    return (choice.count or 1) == 1 and wind_pump_of(site, without_tank) == site.wind_pump


def mills_of(site: PhysicalSite, design: Design, outputs: Outputs, choice: PumpChoice) -> Mills:
    """Size a wind option's wind pumps by the monthly method.

    `design` and `outputs` are those of the site's `[wind_pump]`. The site must have wind.
    """
    own, count = with_wind_pump(site, wind_pump_of(site, choice)), choice.count or 1
    if own is site and count == 1:
        return Mills(site, design, outputs)
    share = _share_of(own, count)
    one, whole = design_wind_pump(share), design_wind_pump(own)
    together = tuple(month and _times(month, count) for month in monthly_output(share, one))
    design = replace(one, months=whole.months, tank_m3=whole.tank_m3, pipe=whole.pipe)
    return Mills(own, design, together, count)


def _share_of(site: PhysicalSite, count: int) -> PhysicalSite:
    """Return the site with one wind pump's equal share of the demand and the well yield."""
    demand = tuple(m3 / count for m3 in site.water.demand_m3_per_day)
    most = site.well.yield_m3_per_hour
    water = site.water.model_copy(update={"demand_m3_per_day": demand})
    well = site.well.model_copy(update={"yield_m3_per_hour": most and most / count})
    return site.model_copy(update={"water": water, "well": well})


def _times(month: MonthOutput, count: int) -> MonthOutput:
    scaled = MonthOutput(*(count * figure for figure in astuple(month)))
    return replace(scaled, availability_percent=month.availability_percent)
