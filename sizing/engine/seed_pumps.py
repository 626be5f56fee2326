"""The shipped catalogue: windmills that are sold, and prototypes of 1984."""

from typing import Any

from common.engine.messages import gettext_noop
from common.engine.moved import forward_moved_names
from sizing.engine import aermotor

_AERMOTOR = gettext_noop(
    "Aermotor Windmill Company, Aermotor Windmill Information (undated), gives the table of lifts "
    "and flows. The lengths of the strokes, the cylinders that the table lacks, the gearing, "
    "towers and furling speeds are model-estimated. The tip speed ratio is fitted to the table."
)
_LARGE = gettext_noop(
    "Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1, lists it as sold, with "
    "this diameter. No table of its maker was found. The pump type, drive, towers, strokes, "
    "cylinders, furling speeds and greatest lifts are model-estimated."
)
_SIX_BLADES_PLANNED = gettext_noop(
    "Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1, lists it as under "
    "development, with this diameter, 6 blades and this tip speed ratio. The pump type, drive, "
    "towers, strokes, cylinders and furling speeds are model-estimated."
)
_SIX_BLADES = gettext_noop(
    "Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1, lists it as a "
    "prototype, with this diameter, 6 blades and this tip speed ratio. The pump type, drive, "
    "towers, strokes, cylinders and furling speeds are model-estimated."
)
_EIGHT_BLADES = gettext_noop(
    "Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1, lists it as a "
    "prototype, with this diameter, 8 blades and this tip speed ratio. The pump type, drive, "
    "towers, strokes, cylinders and furling speeds are model-estimated."
)
_HIGH_WINDS = gettext_noop(
    "Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1, lists it as under "
    "development, for high winds, with this diameter, 8 blades and this tip speed ratio. The pump "
    "type, drive, towers, strokes, cylinders and furling speeds are model-estimated."
)
_LOW_WINDS = gettext_noop(
    "Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1, lists it as under "
    "development, for low winds, with this diameter, 8 blades and this tip speed ratio. The pump "
    "type, drive, towers, strokes, cylinders and furling speeds are model-estimated."
)

TOWERS_FT = (21, 27, 33, 40, 47, 60)
_UNLISTED_CYLINDERS_IN = (1.75, 2, 3, 4, 5, 6, 8)
_WIDEST_IN = {6: 4, 8: 6, 10: 8, 12: 8, 14: 8, 16: 8}
_FITTED_TIP_SPEED_RATIO = 1.2
"""It keeps the 8 ft mill within 10% of its table, from the middle to the top of the rated winds."""
_MODERN_BORES_MM = (38, 51, 64, 76, 102, 127, 152, 203, 254)
_COMMON = {"estimated": True, "rated_speed_m_s": 9, "cut_out_m_s": 15}


def _aermotor(wheel_ft: int) -> dict[str, Any]:
    table = list(aermotor.table_rows(wheel_ft))
    unlisted = (bore for bore in _UNLISTED_CYLINDERS_IN if bore <= _WIDEST_IN[wheel_ft])
    bores_mm = {*(row.cylinder_mm for row in table), *map(aermotor.inches_mm, unlisted)}
    return _COMMON | {
        "name": f"Aermotor {wheel_ft} ft",
        "make": "Aermotor",
        "source": _AERMOTOR,
        "type": "classical-deep-well",
        "rotor_diameter_m": aermotor.feet_m(wheel_ft),
        "towers_m": [aermotor.feet_m(feet) for feet in TOWERS_FT if feet > 2 * wheel_ft - 6],
        "strokes_mm": sorted({row.stroke_mm for row in table}),
        "cylinders_mm": sorted(bores_mm),
        "pumping_table": table,
        "table_wind_m_s": round(sum(aermotor.RATED_WIND_MPH) / 2 * aermotor.MPH_M_S, 4),
        "tip_speed_ratio": _FITTED_TIP_SPEED_RATIO,
        # By its table, the smallest wheel makes no more strokes a minute than the next.
        "transmission_ratio": 0.25 if wheel_ft == 6 else 0.3,
    }


def _large(make: str, wheel_ft: int) -> dict[str, Any]:
    """Return the entry for a large wheel, which drives its rod directly, without gears."""
    return _COMMON | {
        "name": f"{make} {wheel_ft} ft",
        "make": make,
        "source": _LARGE,
        "type": "classical-deep-well",
        "rotor_diameter_m": aermotor.feet_m(wheel_ft),
        "towers_m": [aermotor.feet_m(feet) for feet in (30, 40, 50, 60)],
        "strokes_mm": [aermotor.inches_mm(inches) for inches in (8, 12)],
        "cylinders_mm": [aermotor.inches_mm(inches) for inches in (2, 2.5, 3, 3.5, 4, 5, 6, 8, 10)],
        "transmission_ratio": 1,
    }


def _modern(
    name: str, source: str, rotor_m: float, strokes_mm: tuple[int, ...], widest_mm: int
) -> dict[str, Any]:
    return _COMMON | {
        "name": name,
        "source": source,
        "prototype": True,
        "type": "starting-nozzle",
        "rotor_diameter_m": rotor_m,
        "towers_m": (6, 10, 12),
        "strokes_mm": strokes_mm,
        "cylinders_mm": [bore for bore in _MODERN_BORES_MM if bore <= widest_mm],
        "tip_speed_ratio": 2,
        "transmission_ratio": 1,
    }


SOLD = (*map(_aermotor, aermotor.WHEELS_FT), _large("Kijito", 24), _large("Southern Cross", 25))
PROTOTYPES = (
    _modern("CWD 2000", _SIX_BLADES_PLANNED, 2, (25, 51, 76), 152),
    _modern("CWD 2740", _SIX_BLADES, 2.74, (38, 51, 64), 152),
    _modern("WEU I", _SIX_BLADES, 3, (38, 64, 102), 152),
    _modern("CWD 4000", _EIGHT_BLADES, 4, (51, 76, 102), 254),
    _modern("WEU II", _EIGHT_BLADES, 5, (76, 102, 152), 254),
    _modern("CWD 5000 HW", _HIGH_WINDS, 5, (76, 127, 191), 254)
    | {"rated_speed_m_s": 12, "cut_out_m_s": 20},
    _modern("CWD 5000 LW", _LOW_WINDS, 5, (51, 76, 127), 254)
    | {"rated_speed_m_s": 8, "cut_out_m_s": 12},
    _modern(gettext_noop("Cretan"), _EIGHT_BLADES, 6, (102, 152, 191), 254)
    | {"type": "classical-balanced", "tip_speed_ratio": 1},
)
SHIPPED = (*SOLD, *PROTOTYPES)

__getattr__ = forward_moved_names(__name__)
