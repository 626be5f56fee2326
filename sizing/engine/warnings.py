"""The warnings that an engineer should read before building a wind pump design."""

from collections.abc import Iterator

from common.engine.messages import Message, gettext_noop
from sizing.engine.description import PhysicalSite, Wind, WindPump
from sizing.engine.design import Design
from sizing.engine.drop_pipe import CYLINDER_WALL_MM, drop_pipe_for
from sizing.engine.hydraulics import SUCTION_LIMIT_M
from sizing.engine.output import MonthOutput
from sizing.engine.piston import CYLINDERS_MM
from sizing.engine.piston_checks import FAULTS, PistonChecks
from sizing.engine.shelter import BELOW_OBSTACLES, shelter_warnings
from sizing.engine.wind import hub_speed_factor
from sizing.engine.wind_options import ELECTRIC

SMALLEST_ROTOR_M = 1.83
"""Six feet, which is a millimetre less."""
LARGEST_ROTOR_M = 8.0
GROUND_CLEARANCE_M = 2.0
UNBUILDABLE = (
    BELOW_OBSTACLES,
    *("rotor-too-small", "rotor-too-large", "tower-too-low"),
    *("cylinder-size", "cylinder-too-wide"),
)
"""The codes of the warnings that a mill can't be built as it is designed."""
UNSOUND = (*FAULTS, "drop-pipe", "lost-stroke")
"""The codes of the warnings about a piston pump that `recommend` would size otherwise."""
_NOTABLE_LOSS_PERCENT = 5
FARTHEST_HUB_FACTOR = 1.5
"""A hub wind above this many times the measured one, or as far below, is doubted. It is over
three times the power. Model-estimated."""
FAR_HUB_WIND = "far-hub-wind"


def design_warnings(
    site: PhysicalSite, design: Design, outputs: tuple[MonthOutput | None, ...]
) -> tuple[Message, ...]:
    of_mill = _machine_warnings(site, design) if design.has_mill else ()
    of_well = tuple(_well_warnings(site, design, outputs))
    too_wide = any(warning.code == "cylinder-too-wide" for warning in of_well)
    of_piston = [w for w in _piston_warnings(site, design) if not too_wide or w.code != "well-bore"]
    return (*of_mill, *_pipe_warnings(design), *of_well, *of_piston)


def rotor_warnings(rotor_m: float, pump: WindPump) -> Iterator[Message]:
    if round(rotor_m, 2) < SMALLEST_ROTOR_M and pump.type != ELECTRIC:
        yield Message(
            "rotor-too-small",
            gettext_noop(
                "A rotor of %(rotor_m)s is smaller than the smallest manufactured rotor, which is "
                "%(smallest_m)s. Use the price of that smallest wind pump, which will deliver "
                "more water than is needed."
            ),
            {"rotor_m": rotor_m, "smallest_m": SMALLEST_ROTOR_M},
        )
    if rotor_m > LARGEST_ROTOR_M:
        yield Message(
            "rotor-too-large",
            gettext_noop(
                "A rotor of %(rotor_m)s is larger than the rotor of the largest mechanical wind "
                "pumps, which is %(largest_m)s. Consider several wind pumps, a taller tower or a "
                "backup pump for the calm months."
            ),
            {"rotor_m": rotor_m, "largest_m": LARGEST_ROTOR_M},
        )
    if pump.hub_height_m < rotor_m / 2 + GROUND_CLEARANCE_M:
        yield Message(
            "tower-too-low",
            gettext_noop("On a tower of %(hub_m)s, a person on the ground can reach the blades."),
            {"hub_m": pump.hub_height_m},
        )


def hub_wind_warnings(wind: Wind, hub_height_m: float) -> Iterator[Message]:
    measured_at = wind.measured_height_m, wind.measured_roughness_m
    factor = hub_speed_factor(*measured_at, hub_height_m, wind.roughness_m)
    if not 1 / FARTHEST_HUB_FACTOR <= factor <= FARTHEST_HUB_FACTOR:
        yield Message(
            FAR_HUB_WIND,
            gettext_noop(
                "The calculated wind speed at a hub height of %(hub_m)s is %(factor)s times the "
                "speed measured at %(height_m)s. Such a large correction is not reliable. Check "
                "the heights and the terrains, or measure the wind nearer to the hub height."
            ),
            {"hub_m": hub_height_m, "factor": round(factor, 2), "height_m": measured_at[0]},
        )


def _machine_warnings(site: PhysicalSite, design: Design) -> Iterator[Message]:
    yield from shelter_warnings(site.siting, design.rotor_diameter_m, site.wind_pump.hub_height_m)
    yield from hub_wind_warnings(site.wind, site.wind_pump.hub_height_m)
    yield from rotor_warnings(design.rotor_diameter_m, site.wind_pump)
    if design.piston and not CYLINDERS_MM[0] <= design.piston.cylinder_mm <= CYLINDERS_MM[-1]:
        yield Message(
            "cylinder-size",
            gettext_noop(
                "A cylinder bore of %(bore_mm)s is outside the range of manufactured sizes, "
                "%(least_mm)s to %(most_mm)s. Consider another stroke, rotor or number of pumps."
            ),
            {
                "bore_mm": design.piston.cylinder_mm,
                "least_mm": float(CYLINDERS_MM[0]),
                "most_mm": float(CYLINDERS_MM[-1]),
            },
        )


def _piston_warnings(site: PhysicalSite, design: Design) -> Iterator[Message]:
    pump, piston = site.wind_pump, design.piston
    if piston is None or (pump.curve and not (pump.cylinder_mm and pump.stroke_mm)):
        return
    checks, bore_mm, stroke_mm = PistonChecks(site), piston.cylinder_mm, piston.stroke_mm
    if not CYLINDERS_MM[0] <= bore_mm <= CYLINDERS_MM[-1] and not pump.cylinder_mm:
        return
    yield from checks.faults(design.rotor_diameter_m, bore_mm, stroke_mm)
    # The handbook's cylinder, in a well of unknown width, may be one that is reached by hand.
    drawn = (pump.cylinder_mm or site.well.diameter_mm) and not site.well.suction_m
    if drawn and design.pipe.bore_mm < bore_mm:
        text = gettext_noop(
            "A plunger of %(cylinder_mm)s cannot pass through a pipe of %(bore_mm)s. Install the "
            "cylinder on a drop pipe of %(pipe)s, so that the plunger can be pulled out for "
            "repairs."
        )
        values = {"cylinder_mm": bore_mm, "bore_mm": design.pipe.bore_mm}
        yield Message("drop-pipe", text, values | {"pipe": drop_pipe_for(bore_mm).name})
    lost_percent = 100 * (1 - float(checks.plunger_stroke_mm(bore_mm, stroke_mm)) / stroke_mm)
    if lost_percent > _NOTABLE_LOSS_PERCENT and not pump.curve:
        text = gettext_noop(
            "The pump rod and the drop pipe stretch by %(lost_percent)s of the stroke. The output "
            "shown here does not include this loss."
        )
        yield Message("lost-stroke", text, {"lost_percent": round(lost_percent, 1)})


def _pipe_warnings(design: Design) -> Iterator[Message]:
    if design.pipe.loss_m > design.pipe.allowed_loss_m:
        yield Message(
            "pipe-loss",
            gettext_noop(
                "Even a pipe of %(bore_mm)s has a friction loss of %(loss_m)s at the peak flow."
            ),
            {"bore_mm": design.pipe.bore_mm, "loss_m": design.pipe.loss_m},
        )


def _well_warnings(
    site: PhysicalSite, design: Design, outputs: tuple[MonthOutput | None, ...]
) -> Iterator[Message]:
    well, piston = site.well, design.piston
    if design.has_mill and (well.suction_m or 0) > SUCTION_LIMIT_M:
        yield Message(
            "suction",
            gettext_noop(
                "The pump is %(suction_m)s above the water, which is more than the suction limit "
                "of %(limit_m)s. Install the pump lower in the well."
            ),
            {"suction_m": well.suction_m, "limit_m": SUCTION_LIMIT_M},
        )
    if piston and well.diameter_mm and piston.cylinder_mm + CYLINDER_WALL_MM > well.diameter_mm:
        yield Message(
            "cylinder-too-wide",
            gettext_noop(
                "A cylinder with a bore of %(bore_mm)s has an outside diameter of about "
                "%(outside_mm)s, which is too wide for a well of %(well_mm)s. Choose a narrower "
                "cylinder and a longer stroke."
            ),
            {
                "bore_mm": piston.cylinder_mm,
                "outside_mm": piston.cylinder_mm + CYLINDER_WALL_MM,
                "well_mm": well.diameter_mm,
            },
        )
    if well.yield_m3_per_hour is None:
        return
    daily = {"yield_m3_per_day": 24 * well.yield_m3_per_hour}
    limit = daily["yield_m3_per_day"] * (1 + 1e-9)
    if months := [month.number for month in design.months if month.demand_m3_per_day > limit]:
        text = gettext_noop(
            "The well yield of %(yield_m3_per_day)s is less than the demand in %(months)s. No "
            "pump can supply more water than the well yields."
        )
        yield Message("well-overdrawn", text, {**daily, "months": months})
    if months := [n for n, o in enumerate(outputs, 1) if o and o.free_output_m3_per_day > limit]:
        text = gettext_noop(
            "If it runs all the time, the wind pump will draw more than the well yield in "
            "%(months)s. The output shown here is limited to the yield of %(yield_m3_per_day)s. "
            "Furl the rotor when necessary, or install a smaller pump."
        )
        yield Message("pump-overdraws-well", text, {**daily, "months": months})
