"""The wind pump and tank that meet a reliability target for the least annual cost."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from economics.engine.description import SiteDescription
from economics.engine.hourly.binding import Case, binding_limits
from economics.engine.hourly.minimise import Judge, Target, grid, rounded, with_least_tanks
from economics.engine.hourly.pricing import held_quotes
from economics.engine.hourly.request import Progress, Request, no_progress
from economics.engine.hourly.rigs import Choice, Rig, adopt, rigs
from projects.engine.arrays import Floats
from projects.engine.messages import Message, gettext_noop
from sizing.engine.design import design_wind_pump
from sizing.engine.hourly.hours import Basis
from sizing.engine.hourly.simulation import simulate
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.summary import Summary
from sizing.engine.hourly.system import Sizes
from sizing.engine.output import monthly_output
from sizing.engine.record import WindData
from sizing.engine.warnings import design_warnings

CURVE_PERCENTS = (0, 0.5, 1, 2, 5, 10, 20)
_FIRST_FILL_SHARE = 0.01


@dataclass(frozen=True)
class ReliabilityPoint:
    max_unmet_percent: float
    choice: Choice


@dataclass(frozen=True)
class Search:
    target: Target
    basis: Basis
    best: Choice | None
    summary: Summary | None
    """The best design, simulated."""
    binding: tuple[Message, ...]
    """Why nothing meets the target. Empty when something does."""
    notes: tuple[Message, ...]
    cost_curve: tuple[ReliabilityPoint, ...]
    """The cheapest design for each yearly target that can be met, strictest first."""
    trade_off: tuple[Choice, ...]
    """The cheapest design for each rotor that can meet the target, smallest first."""


def least_cost(
    site: SiteDescription,
    data: WindData | None,
    request: Request,
    progress: Progress = no_progress,
) -> Search:
    hours, target = site_hours(site, data), Target.of(site, request)
    percents = sorted({*map(float, CURVE_PERCENTS), target.max_unmet_percent})
    plans = rigs(site, hours, request)
    found: list[Choice] = []
    by_rotor: list[Choice] = []
    for done, plan in enumerate(plans):
        rig = plan()
        for step, percent in enumerate(percents, 1):
            judge = judge_by(rig, replace(target, max_unmet_percent=percent))
            if best := rig.cheapest(judge):
                found.append(rig.choice(best[0]))
                if percent == target.max_unmet_percent:
                    by_rotor += _other_rotors(rig, judge, best[0]) if rig.free else found[-1:]
            progress(0.95 * (done + step / len(percents)) / len(plans))

    curve = {
        percent: choice
        for percent in percents
        if (choice := _cheapest(c for c in found + by_rotor if c.unmet_percent <= percent + 1e-10))
    }
    choice = curve.get(target.max_unmet_percent)
    summary = simulate(adopt(site, choice), data).summary if choice else None
    binding = () if choice else tuple(binding_limits(Case(site, hours, request, target)))
    progress(1.0)
    return Search(
        target=target,
        basis=hours.basis,
        best=choice,
        summary=summary,
        binding=binding,
        notes=tuple(_notes(site, request, target, choice, summary)) if choice and summary else (),
        cost_curve=tuple(ReliabilityPoint(*point) for point in curve.items()),
        trade_off=_trade_off(by_rotor, choice) if choice else (),
    )


def judge_by(rig: Rig, target: Target) -> Judge:
    def judge(pumps: Sizes) -> tuple[Sizes, Floats]:
        sizes, able = with_least_tanks(rig.system, pumps, target)
        return sizes, rig.annual_costs(sizes, rig.system.run(sizes), able)

    return judge


def _cheapest(choices: Iterable[Choice]) -> Choice | None:
    return min(choices, key=lambda choice: choice.annual_cost, default=None)


def _other_rotors(rig: Rig, judge: Judge, best: Sizes) -> list[Choice]:
    rotors_m = rounded(best.rotor_diameter_m[0] * 1.06 ** np.arange(-7, 11))
    rotors_m = rotors_m[
        (rotors_m >= 0.999 * rig.axes[0].low) & (rotors_m <= 1.001 * rig.max_rotor_m)
    ]
    speeds_m_s = rounded(best.design_wind_speed_m_s[0] * 1.04 ** np.arange(-18, 14))
    sizes, costs = judge(rig.pumps_at(*grid(rotors_m, np.clip(speeds_m_s, 0.1, 60))))
    rows = costs.reshape(rotors_m.size, speeds_m_s.size)
    picks = np.arange(rotors_m.size) * speeds_m_s.size + rows.argmin(axis=1)
    return [rig.choice(sizes[[pick]]) for pick in picks.tolist() if np.isfinite(costs[pick])]


def _trade_off(choices: list[Choice], best: Choice) -> tuple[Choice, ...]:
    """Free rotors are shown on the best design's tower, and a catalogue's on their own best."""
    alike = [c for c in (*choices, best) if c.entry or c.hub_height_m == best.hub_height_m]
    dearest_first = sorted(alike, key=lambda choice: -choice.annual_cost)
    by_rotor = {(c.rotor_diameter_m, c.entry or ""): c for c in dearest_first}
    return tuple(by_rotor[key] for key in sorted(by_rotor))


def _notes(
    site: SiteDescription, request: Request, target: Target, choice: Choice, summary: Summary
) -> Iterator[Message]:
    yield from held_quotes(choice.option)
    if site.wind_pump.curve and not request.catalogue:
        text = gettext_noop("Your own curve fixes the rotor and pump, so those were not varied.")
        yield Message("own-curve", text)
    elif not choice.entry and choice.rotor_diameter_m >= 0.999 * (request.max_rotor_m or np.inf):
        text = gettext_noop("The rotor is at its limit. A larger one might cost less in all.")
        yield Message("at-rotor-limit", text)
    if choice.tank_m3 >= 0.95 * target.max_tank_m3 > 0:
        text = gettext_noop("The tank is near its limit. A larger one might cost less in all.")
        yield Message("at-tank-limit", text)
    if request.tower_price_per_m is None and (
        request.towers_m or choice.hub_height_m != site.wind_pump.hub_height_m
    ):
        text = gettext_noop("Tower height has no price, so the one nearest the site's was kept.")
        yield Message("tower-unpriced", text)
    if summary.from_storage_m3 > _FIRST_FILL_SHARE * summary.required_m3:
        text = gettext_noop(
            "%(volume_m3)s a year comes from the tank's first filling and isn't pumped back. "
            "Search again with a warm-up year, or with a smaller limit on the tank."
        )
        yield Message("first-fill", text, {"volume_m3": round(summary.from_storage_m3, 1)})
    adopted = adopt(site, choice)
    design = design_wind_pump(adopted)
    yield from design_warnings(adopted, design, monthly_output(adopted, design))
