"""The wind pumps that an installation starts with. None is from a maker's product sheet."""

from typing import Any

from projects.engine.messages import gettext_noop

_GENERIC = gettext_noop(
    "A generic geared multi-bladed mill, of the classical type in Van Meel and Smulders (1989), "
    "Wind Pumping: A Handbook. Towers, strokes, cylinders and furling speeds are model-estimated, "
    "and no maker's data."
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

_CLASSICAL_BORES_MM = (38, 44, 48, 51, 57, 64, 70, 76, 89, 102, 114, 127, 152, 178, 203, 254, 305)
_MODERN_BORES_MM = (38, 51, 64, 76, 102, 127, 152, 203, 254)
_COMMON = {"estimated": True, "rated_speed_m_s": 9, "cut_out_m_s": 15}


def _classical(
    name: str, rotor_m: float, strokes_mm: tuple[int, ...], widest_mm: int
) -> dict[str, Any]:
    return _COMMON | {
        "name": name,
        "source": _GENERIC,
        "type": "classical-deep-well",
        "rotor_diameter_m": rotor_m,
        "towers_m": (6, 9, 12, 15) if rotor_m < 4 else (9, 12, 15, 18),
        "strokes_mm": strokes_mm,
        "cylinders_mm": [bore for bore in _CLASSICAL_BORES_MM if bore <= widest_mm],
        "tip_speed_ratio": 1,
        "transmission_ratio": 0.3,
    }


def _modern(
    name: str, source: str, rotor_m: float, strokes_mm: tuple[int, ...], widest_mm: int
) -> dict[str, Any]:
    return _COMMON | {
        "name": name,
        "source": source,
        "type": "starting-nozzle",
        "rotor_diameter_m": rotor_m,
        "towers_m": (6, 10, 12),
        "strokes_mm": strokes_mm,
        "cylinders_mm": [bore for bore in _MODERN_BORES_MM if bore <= widest_mm],
        "tip_speed_ratio": 2,
        "transmission_ratio": 1,
    }


PUMPS = (
    _classical(gettext_noop("Classical 6 ft (generic)"), 1.83, (102, 127), 127),
    _classical(gettext_noop("Classical 8 ft (generic)"), 2.44, (152, 191), 152),
    _classical(gettext_noop("Classical 10 ft (generic)"), 3.05, (191, 254), 203),
    _classical(gettext_noop("Classical 12 ft (generic)"), 3.66, (203, 305), 203),
    _classical(gettext_noop("Classical 14 ft (generic)"), 4.27, (254, 343), 254),
    _classical(gettext_noop("Classical 16 ft (generic)"), 4.88, (305, 381), 305),
    _classical(gettext_noop("Classical 18 ft (generic)"), 5.49, (305, 406), 305),
    _classical(gettext_noop("Classical 20 ft (generic)"), 6.1, (356, 457), 305),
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
