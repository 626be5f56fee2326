"""The catalogue of release 0.1.0: its generic windmills in their order, then the shipped ones."""

from typing import Any

from common.engine.messages import gettext_noop
from common.engine.validation import validate
from sizing.engine.catalogue import CatalogueEntry
from sizing.engine.seed_pumps import PROTOTYPES, SOLD

_GENERIC = gettext_noop(
    "A generic geared multi-bladed windmill, of the classical type in Van Meel and Smulders "
    "(1989), Wind Pumping: A Handbook. Its towers, strokes, cylinders and furling speeds are "
    "model-estimated: an AI model estimated them, with no maker's data behind them."
)
_CLASSICAL_BORES_MM = (38, 44, 48, 51, 57, 64, 70, 76, 89, 102, 114, 127, 152, 178, 203, 254, 305)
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


PUMPS = (
    _classical(gettext_noop("Classical 6 ft (generic)"), 1.83, (102, 127), 127),
    _classical(gettext_noop("Classical 8 ft (generic)"), 2.44, (152, 191), 152),
    _classical(gettext_noop("Classical 10 ft (generic)"), 3.05, (191, 254), 203),
    _classical(gettext_noop("Classical 12 ft (generic)"), 3.66, (203, 305), 203),
    _classical(gettext_noop("Classical 14 ft (generic)"), 4.27, (254, 343), 254),
    _classical(gettext_noop("Classical 16 ft (generic)"), 4.88, (305, 381), 305),
    _classical(gettext_noop("Classical 18 ft (generic)"), 5.49, (305, 406), 305),
    _classical(gettext_noop("Classical 20 ft (generic)"), 6.1, (356, 457), 305),
    *PROTOTYPES,
    *SOLD,
)


def seed_catalogue() -> tuple[CatalogueEntry, ...]:
    return tuple(validate(CatalogueEntry, entry) for entry in PUMPS)
