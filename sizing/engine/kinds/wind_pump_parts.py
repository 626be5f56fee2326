"""The parts to order for a wind pump, and the remedy for one that fails its checks."""

import math
from collections.abc import Iterator

from common.engine.messages import Message, gettext_noop
from sizing.engine import aermotor
from sizing.engine.drop_pipe import drop_pipe_for
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.lift_limit import long_stroke_mm
from sizing.engine.piston_checks import PistonChecks, load_kg
from sizing.engine.pump_rod import rod_name

_SOLD_CYLINDERS_IN = (1.75, 1.875, 2, 2.25, 2.5, 2.75, 3, 3.5, 3.75, 4, 5, 6, 8)
_SHORT_BELOW = 0.85
"""A stroke under this share of the usual long one is taken to be the short one already."""


def mill_parts(design: PumpDesign, checks: PistonChecks) -> Iterator[PumpPart]:
    count, rotor = design.count, {"rotor_diameter_m": design.rotor_diameter_m}
    size = Message("size", gettext_noop("rotor of %(rotor_diameter_m)s"), rotor)
    if design.model:
        text = gettext_noop("%(model)s, with a rotor of %(rotor_diameter_m)s")
        size = Message("size", text, rotor | {"model": design.model})
    yield PumpPart("mill", gettext_noop("Windmill"), size, count)
    height = Message("size", "%(hub_height_m)s", {"hub_height_m": design.hub_height_m})
    yield PumpPart("tower", gettext_noop("Tower"), height, count, per="tower_m")
    if not (design.cylinder_mm and design.stroke_mm):
        yield PumpPart("pump", gettext_noop("Pump to match the windmill"), None, count)
        return
    bore_mm, stroke_mm, depth_m = design.cylinder_mm, design.stroke_mm, checks.setting_depth_m
    text = gettext_noop("bore of %(cylinder_mm)s, for a stroke of %(stroke_mm)s")
    size = Message("size", text, {"cylinder_mm": bore_mm, "stroke_mm": stroke_mm})
    yield PumpPart("cylinder", gettext_noop("Open-top cylinder"), size, count)
    if not depth_m:
        return
    rod = checks.rods(bore_mm, stroke_mm)
    text = gettext_noop("steel, %(rod)s, for a peak load of %(load_kg)s")
    size = Message("size", text, {"rod": rod_name(float(rod.diameter_mm)), "load_kg": load_kg(rod)})
    yield PumpPart("rod", gettext_noop("Pump rod"), size, count * depth_m, "m", "riser_m")
    text = gettext_noop("galvanised steel, %(pipe)s")
    size = Message("size", text, {"pipe": drop_pipe_for(bore_mm).name})
    yield PumpPart("drop-pipe", gettext_noop("Drop pipe"), size, count * depth_m, "m", "riser_m")


def piston_notes(design: PumpDesign, checks: PistonChecks) -> Iterator[Message]:
    """Yield notes on the margins of a piston pump that passes its checks."""
    rotor_m, bore_mm, stroke_mm = design.rotor_diameter_m, design.cylinder_mm, design.stroke_mm
    if not (rotor_m and bore_mm and stroke_mm and checks.passes(rotor_m, bore_mm, stroke_mm)):
        return
    limit_m = checks.greatest_lift_m(rotor_m, bore_mm, stroke_mm)
    table = checks.table_for(rotor_m)
    values = {"head_m": checks.head_m, "limit_m": limit_m}
    if table and table.row(bore_mm, stroke_mm):
        text = gettext_noop(
            "The total head is %(head_m)s. The pumping table from %(make)s allows up to "
            "%(limit_m)s."
        )
        yield Message("lift-margin", text, values | {"make": table.make})
    elif table:
        text = gettext_noop(
            "The total head is %(head_m)s. The pumping table from %(make)s does not list this "
            "cylinder and stroke, but its other rows suggest a maximum head of %(limit_m)s. "
            "Confirm this with the dealer."
        )
        yield Message("lift-margin", text, values | {"make": table.make})
    elif design.model and limit_m < math.inf:
        text = gettext_noop(
            "The total head is %(head_m)s. The maker's pumping table is not known, but the tables "
            "of other windmills suggest a maximum head of %(limit_m)s. Confirm this with the "
            "dealer."
        )
        yield Message("lift-margin", text, values)
    lost_mm = stroke_mm - float(checks.plunger_stroke_mm(bore_mm, stroke_mm))
    if lost_mm >= 0.02 * stroke_mm:
        text = gettext_noop(
            "The pump rod and the drop pipe stretch by %(lost_mm)s, which is %(lost_percent)s of "
            "the stroke. The calculated output includes this loss."
        )
        lost = {"lost_mm": round(lost_mm, 1), "lost_percent": round(100 * lost_mm / stroke_mm, 1)}
        yield Message("lost-stroke", text, lost)


def sound_piston_mm(design: PumpDesign, checks: PistonChecks) -> tuple[float, float] | None:
    """Return a cylinder and stroke that pass the checks, or None.

    It tries the short stroke first, and then the largest smaller cylinder.
    """
    rotor_m, own_mm, stroke_mm = design.rotor_diameter_m, design.cylinder_mm, design.stroke_mm
    if not (rotor_m and own_mm and stroke_mm):
        return None
    strokes_mm = [stroke_mm]
    table = checks.table_for(rotor_m)
    long_mm = table.long_stroke_mm if table else float(long_stroke_mm(rotor_m, checks.gearing))
    if stroke_mm > _SHORT_BELOW * long_mm:
        listed = math.isclose(stroke_mm, long_mm, rel_tol=0.02)
        usual_mm = round(stroke_mm / aermotor.SHORT_STROKE_GAIN)
        strokes_mm.append(min(row[1] for row in table.rows) if table and listed else usual_mm)
    sold_mm = (mm for mm in map(aermotor.inches_mm, _SOLD_CYLINDERS_IN) if mm < 0.99 * own_mm)
    pistons = [(bore, stroke) for bore in (own_mm, *sold_mm) for stroke in strokes_mm]
    return max(
        (piston for piston in pistons if checks.passes(rotor_m, *piston)),
        key=lambda piston: (piston[0] == own_mm, piston[0] ** 2 * piston[1]),
        default=None,
    )
