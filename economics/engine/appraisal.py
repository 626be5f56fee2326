"""One site appraised by the monthly method: the wind pump's design, and every option's cost."""

from collections.abc import Mapping
from dataclasses import dataclass

from common.engine.messages import Message
from economics.engine import eligibility
from economics.engine.costs import Costs, annual_costs
from economics.engine.description import Option, SiteDescription
from economics.engine.monthly_parts import with_parts
from economics.engine.quotes import outdated_quotes
from sizing.engine.design import Design, design_wind_pump
from sizing.engine.duty import Duty, size_duty
from sizing.engine.hourly.hours import Basis
from sizing.engine.hydraulics import LIFT_KWH_PER_M3_AND_M, yearly
from sizing.engine.mills import is_site_mill, mills_of
from sizing.engine.output import MonthOutput, monthly_output
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.shelter import IN_WAKE
from sizing.engine.warnings import FAR_HUB_WIND, UNBUILDABLE, UNSOUND, design_warnings

LEAST_WATER_M3 = 1e-6
"""An option that delivers less than this in a year has no cost of water."""
_WIND = PumpChoice(technology="wind")


@dataclass(frozen=True)
class OptionResult:
    """One option's water and costs by the monthly method.

    A figure is None where an input is missing, and `reasons` then names that input.
    """

    name: str
    technology: str
    duty: Duty | None
    water_m3: float | None
    unmet_percent: float | None
    costs: Costs | None
    unit_cost: float | None
    cost_per_ha: float | None
    cost_per_hydraulic_kwh: float | None
    break_even_energy_price: float | None
    reasons: tuple[Message, ...]
    """Why it isn't ranked."""
    outdated_quotes: tuple[Message, ...]

    @property
    def annual_cost(self) -> float | None:
        return self.costs.annual_cost if self.costs else None

    @property
    def ranked(self) -> bool:
        return self.unit_cost is not None and not self.reasons


@dataclass(frozen=True)
class Appraisal:
    """The monthly method's result: the wind pump's design and each option's costs."""

    design: Design
    outputs: tuple[MonthOutput | None, ...]
    required_m3: float
    delivered_m3: float
    short_months: tuple[int, ...]
    """The months in which the wind pump lifts less than the demand."""
    max_unmet_percent: float
    options: tuple[OptionResult, ...]
    warnings: tuple[Message, ...]
    basis: Basis | None = None
    """The source of the simulated hours, or None for the monthly method."""

    @property
    def ranking(self) -> list[OptionResult]:
        """Return the options that meet the requirements, cheapest first."""
        return sorted((o for o in self.options if o.ranked), key=lambda o: o.unit_cost or 0)

    @property
    def wind(self) -> OptionResult | None:
        """Return the first wind option with a cost, which the others are compared with."""
        costed = (o for o in self.options if o.technology == "wind" and o.unit_cost is not None)
        return next(costed, None)


def appraise(site: SiteDescription) -> Appraisal:
    design = design_wind_pump(site)
    outputs = monthly_output(site, design)
    wind_duty = size_duty(site, design, outputs, _WIND)
    duties = {option.name: size_duty(site, design, outputs, option) for option in site.option}
    return appraise_duties(site, design, outputs, wind_duty, duties)


def appraise_duties(
    site: SiteDescription,
    design: Design,
    outputs: tuple[MonthOutput | None, ...],
    wind_duty: Duty | None,
    duties: Mapping[str, Duty | None],
) -> Appraisal:
    """Cost and rank the options, given the work of each by its name.

    `wind_duty` is that of the site's `[wind_pump]`, or None where the site has no wind data.
    """
    required_m3 = yearly(site.water.demand_m3_per_day)

    # Wind comes first, as each engine's break-even price needs its cost.
    results: dict[str, OptionResult] = {}
    wind_unit_cost = None
    for option in sorted(site.option, key=lambda option: option.technology != "wind"):
        duty = duties[option.name]
        result = appraise_option(site, design, option, duty, required_m3, wind_unit_cost)
        results[option.name] = result
        if option.technology == "wind" and wind_unit_cost is None:
            wind_unit_cost = result.unit_cost

    supplied = zip(design.months, wind_duty.delivered_m3_per_day, strict=True) if wind_duty else ()
    return Appraisal(
        design=design,
        outputs=outputs,
        required_m3=required_m3,
        delivered_m3=wind_duty.water_m3 if wind_duty else 0,
        short_months=tuple(m.number for m, water in supplied if water < m.demand_m3_per_day),
        max_unmet_percent=eligibility.max_unmet_percent(site),
        options=tuple(results[option.name] for option in site.option),
        warnings=_warnings(site, design, outputs),
    )


def costs_site_mill(site: SiteDescription) -> bool:
    """Return whether the wind pump in the site's `[wind_pump]` table is used.

    It is not used if every wind option describes its own wind pump.
    """
    options = [option for option in site.option if option.technology == "wind"]
    return not options or any(is_site_mill(site, option) for option in options)


def _warnings(
    site: SiteDescription, design: Design, outputs: tuple[MonthOutput | None, ...]
) -> tuple[Message, ...]:
    options = [option for option in site.option if option.technology == "wind"]
    own = [option for option in options if not is_site_mill(site, option)]
    built = not own or len(own) < len(options)
    of_mill = (*UNBUILDABLE, *UNSOUND, IN_WAKE, FAR_HUB_WIND)
    said = [w for w in design_warnings(site, design, outputs) if built or w.code not in of_mill]
    for option in own if design.has_mill else ():
        mills = mills_of(site, design, outputs, option)
        found = design_warnings(mills.site, mills.design, mills.outputs)
        said += [w for w in found if w.code in of_mill and w not in said]
    return tuple(said)


def appraise_option(
    site: SiteDescription,
    design: Design,
    option: Option,
    duty: Duty | None,
    required_m3: float,
    wind_unit_cost: float | None,
) -> OptionResult:
    assert site.money is not None
    no_equipment = tuple(eligibility.missing_equipment_inputs(option, duty))
    no_prices = tuple(eligibility.missing_running_prices(option))
    water_m3 = unmet_percent = costs = unit_cost = per_ha = per_kwh = break_even = None

    if duty is not None:
        duty = with_parts(site, option, duty)
        water_m3 = duty.water_m3
        unmet_percent = 100 * (1 - water_m3 / required_m3)
        unmet_percent = unmet_percent if unmet_percent > 1e-9 else 0.0
    if duty is not None and water_m3 is not None and not no_equipment:
        basis = option, duty, design.pipe.length_m, site.money.real_rate
        if not no_prices:
            costs = annual_costs(*basis, option.fuel_price or 0)
        if costs and water_m3 >= LEAST_WATER_M3:
            unit_cost = costs.annual_cost / water_m3
            per_kwh = costs.annual_cost / _hydraulic_kwh(design, duty)
            per_ha = site.water.area_ha and costs.annual_cost / site.water.area_ha
        if duty.energy and wind_unit_cost is not None:
            known = costs or annual_costs(*basis, 0)
            change = _price_change(wind_unit_cost * water_m3 - known.annual_cost, option, duty)
            break_even = (option.fuel_price or 0) + change

    return OptionResult(
        name=option.name,
        technology=option.technology,
        duty=duty,
        water_m3=water_m3,
        unmet_percent=unmet_percent,
        costs=costs,
        unit_cost=unit_cost,
        cost_per_ha=per_ha,
        cost_per_hydraulic_kwh=per_kwh,
        break_even_energy_price=break_even,
        reasons=(
            *eligibility.obstacles(site, design, option, unmet_percent),
            *eligibility.worst_month_shortfall(site, duty),
            *no_equipment,
            *no_prices,
        ),
        outdated_quotes=tuple(outdated_quotes(option, duty)) if duty else (),
    )


def energy_price_for(
    annual_cost: float, option: Option, duty: Duty, pipe_length_m: float, rate: float
) -> float:
    """Return the energy price at which an engine costs `annual_cost`. It may be negative."""
    without_energy = annual_costs(option, duty, pipe_length_m, rate, 0).annual_cost
    return _price_change(annual_cost - without_energy, option, duty)


def _price_change(cost_change: float, option: Option, duty: Duty) -> float:
    """Return the change in energy price that changes the annual cost by `cost_change`."""
    upkeep_percent = sum(c.maintenance_percent_of_fuel or 0 for c in option.component)
    return cost_change / (duty.energy * (1 + upkeep_percent / 100))


def _hydraulic_kwh(design: Design, duty: Duty) -> float:
    pairs = zip(duty.delivered_m3_per_day, design.months, strict=True)
    return LIFT_KWH_PER_M3_AND_M * yearly([q * month.total_head_m for q, month in pairs])
