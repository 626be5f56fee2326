"""A solar pump sized for the same reliability as a wind pump, alone or on one tank with it."""

from dataclasses import dataclass, replace

import numpy as np

from economics.engine.costs import Costs
from economics.engine.description import Option, SiteDescription
from economics.engine.hourly.appraisal import solar_duty
from economics.engine.hourly.minimise import Axis, Judge, Target, with_least_tanks, zoom
from economics.engine.hourly.pricing import beside, costs_of, find_option, held_quotes, resizable
from economics.engine.hourly.request import Progress, Request, no_progress
from economics.engine.hourly.rigs import Choice, Rig, rigs
from projects.engine.arrays import Floats
from projects.engine.messages import Message, gettext_noop, refusal
from sizing.engine.design import Design, design_wind_pump
from sizing.engine.duty import Duty
from sizing.engine.hourly.solar import full_sun_m3_per_wp, site_sunshine
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.summary import Summary, summarise
from sizing.engine.hourly.system import Outcomes, Sizes, System
from sizing.engine.record import WindData

_ARRAYS_WP = (1.0, 1e8)


@dataclass(frozen=True)
class SolarChoice:
    option: Option
    """The site's solar option, at this array and tank."""
    peak_wp: float
    tank_m3: float
    wind: Choice | None
    """The wind pump on the same tank. Its costs include the tank, and leave out the array."""
    summary: Summary
    investment: float
    annual_cost: float
    unit_cost: float | None


@dataclass(frozen=True)
class SolarSearch:
    target: Target
    best: SolarChoice | None
    binding: tuple[Message, ...]
    notes: tuple[Message, ...]
    """The first says where the sunshine came from."""


class _Solar:
    def __init__(self, site: SiteDescription, data: WindData | None, option: Option) -> None:
        self.site, self.option = site, option
        self.design, self.hours = design_wind_pump(site), site_hours(site, data)
        sunshine = site_sunshine(site, self.hours, data)
        unsized = option.model_copy(update={"peak_wp": None})
        usual = sunshine and solar_duty(site, self.design, self.hours, sunshine, unsized)
        if not sunshine or not usual:
            raise refusal("no-sun", gettext_noop("No sunshine is given for the site."), "sun")
        self.usual_wp, self.source = usual.size, sunshine.source
        self.m3_per_wp = sunshine.m3_per_wp(self.design, self.hours, option)

    def system(self, site: SiteDescription, design: Design) -> System:
        return System(site, design, self.hours, self.m3_per_wp)

    def axis(self, least_share: float, points: int) -> Axis:
        low, high = np.clip(self.usual_wp * np.array([least_share, 20]), *_ARRAYS_WP).tolist()
        return Axis(low, high, points)

    def costs(self, option: Option, system: System, sizes: Sizes, ran: Outcomes) -> list[Costs]:
        """It runs for the hours of full sun that the water takes, and at most all there are."""
        full_sun = full_sun_m3_per_wp(self.design, option)[:, None]
        sunny = system.monthly(np.broadcast_to(self.m3_per_wp, self.hours.speed_m_s.shape))
        needed = (system.required_m3[:, None] - ran.unmet_m3) / sizes.peak_wp
        hours = (np.minimum(needed, sunny[:, None]) / full_sun).sum(axis=0)
        rows = np.array([sizes.peak_wp, sizes.tank_m3, hours]).T.tolist()
        duties = (Duty("peak_wp", wp, tank_m3, (), running) for wp, tank_m3, running in rows)
        return [costs_of(self.site, self.design, option, duty) for duty in duties]

    def choice(
        self, option: Option, system: System, size: Sizes, wind: Choice | None
    ) -> SolarChoice:
        peak_wp, tank_m3 = float(size.peak_wp[0]), float(size.tank_m3[0])
        summary = summarise(system, system.trace(size), tank_m3)
        [costs] = self.costs(option, system, size, system.run(size))
        annual_cost = costs.annual_cost + (wind.annual_cost if wind else 0)
        return SolarChoice(
            option=self.option.model_copy(update={"peak_wp": peak_wp, "tank_m3": tank_m3}),
            peak_wp=peak_wp,
            tank_m3=tank_m3,
            wind=wind,
            summary=summary,
            investment=costs.investment + (wind.investment if wind else 0),
            annual_cost=annual_cost,
            unit_cost=annual_cost / summary.delivered_m3 if summary.delivered_m3 > 1e-6 else None,
        )

    def result(self, target: Target, best: SolarChoice | None) -> SolarSearch:
        binding = () if best else (self._binding(target),)
        return SolarSearch(target, best, binding, (self.source, *held_quotes(self.option)))

    def _binding(self, target: Target) -> Message:
        well = self.site.well
        unlimited = self.site.model_copy(update={"well": type(well)()})
        largest = Sizes.of(tank_m3=target.max_tank_m3, peak_wp=self.axis(1, 1).high)
        ran = self.system(unlimited, self.design).run(largest)
        if well.yield_m3_per_hour and target.met_by(ran).all():
            text = gettext_noop("The well's yield of %(yield_m3_per_hour)s is too small.")
            return Message("well-yield", text, {"yield_m3_per_hour": well.yield_m3_per_hour})
        text = gettext_noop("No size can bridge the hours without sun with a tank of %(tank_m3)s.")
        return Message("tank-limit", text, {"tank_m3": target.max_tank_m3})


def least_cost_solar(
    site: SiteDescription, data: WindData | None, request: Request, option: str | None = None
) -> SolarSearch:
    """Only the request's targets and its limit on the tank apply."""
    priced = resizable(find_option(site, ["solar"], option), "peak_wp", "tank_m3")
    solar, target = _Solar(site, data, priced), Target.of(site, request)
    system = solar.system(site, solar.design)

    def judge(arrays: Sizes) -> tuple[Sizes, Floats]:
        sizes, able = with_least_tanks(system, arrays, target)
        costs = solar.costs(priced, system, sizes, system.run(sizes))
        return sizes, np.where(able, [cost.annual_cost for cost in costs], np.inf)

    found = zoom([solar.axis(0.01, 128)], lambda wp: Sizes.of(peak_wp=wp), judge)
    return solar.result(target, solar.choice(priced, system, found[0], None) if found else None)


def least_cost_wind_and_solar(
    site: SiteDescription,
    data: WindData | None,
    request: Request,
    option: str | None = None,
    progress: Progress = no_progress,
) -> SolarSearch:
    """The cheapest design that has both. Either alone may cost less, so compare the three."""
    solar = _Solar(site, data, resizable(find_option(site, ["solar"], option), "peak_wp"))
    target, plans, choices = Target.of(site, request), rigs(site, solar.hours, request), []
    for done, plan in enumerate(plans, 1):
        if choice := _with_rig(solar, plan(), target):
            choices.append(choice)
        progress(0.95 * done / len(plans))
    result = solar.result(target, min(choices, key=lambda c: c.annual_cost, default=None))
    progress(1.0)
    return result


def _with_rig(solar: _Solar, rig: Rig, target: Target) -> SolarChoice | None:
    system, option = solar.system(rig.site, rig.design), beside(solar.option, rig.option)

    def judge(pumps: Sizes) -> tuple[Sizes, Floats]:
        sizes, able = with_least_tanks(system, pumps, target)
        ran = system.run(sizes)
        arrays = [cost.annual_cost for cost in solar.costs(option, system, sizes, ran)]
        return sizes, rig.annual_costs(sizes, ran, able) + arrays

    arrays, listed = solar.axis(0.02, 16), rig.listed()
    if listed is None:
        axes = [replace(axis, points=min(axis.points, 14)) for axis in rig.axes]
        found = zoom([*axes, arrays], rig.pumps_at, judge)
    else:
        found = _with_listed(listed, arrays, judge)
    return solar.choice(option, system, found[0], rig.choice(found[0], system)) if found else None


def _with_listed(pumps: Sizes, arrays: Axis, judge: Judge) -> tuple[Sizes, float] | None:
    """Each array is tried with every pump, and keeps the one that suits it best."""

    def with_best_pump(tried: Sizes) -> tuple[Sizes, Floats]:
        pairs = Sizes.of(
            pumps.rotor_diameter_m, pumps.design_wind_speed_m_s, 0, tried.peak_wp[:, None]
        )
        sizes, costs = judge(pairs)
        picks = np.arange(len(tried)) * len(pumps) + costs.reshape(len(tried), -1).argmin(axis=1)
        return sizes[picks], costs[picks]

    return zoom([arrays], lambda wp: Sizes.of(peak_wp=wp), with_best_pump) if len(pumps) else None
