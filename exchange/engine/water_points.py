"""Interpretation of a register's words: whether a water point works, and if it needs a pump."""

from common.engine.spelling import plain_reference
from exchange.engine.sheet_units import words_of

_RAIN = {"rain", "rainwater", "pluie", "pluviale", "lluvia", "pluvial", "chuva"}
_GRAVITY = {"gravity", "gravite", "gravitaire", "gravedad", "gravidade", "gfs"}
_GRAVITY |= {"spring", "manantial", "nascente"}
_PUMPED = ("pump", "handpump", "pomp", "bomb", "motor", "mechani", "diesel", "solar", "submersible")

_CONDITIONS = {
    "": (
        "unknown, dont know, don t know, do not know, not recorded, not known, other, others, "
        "inconnu, desconocido, desconhecido"
    ),
    "partly": (
        "partly, partial, partially, needs repair, need repair, need of repair, with problems, "
        "seasonal, dry season, partiellement, parcialmente"
    ),
    "no": (
        "no, non, not, nao, false, 0, nonfunctional, broken, abandoned, decommissioned, dry, "
        "panne, abandonne, averiado, abandonado, avariado"
    ),
    "yes": (
        "yes, true, 1, oui, si, sim, ok, functional, functioning, working, works, operational, "
        "fonctionnel, fonctionnelle, fonctionne, funcional, funciona, operativo, operacional"
    ),
}
"""In the order in which they are tried, as `Not functional` holds `functional` too."""


def condition_of(text: str) -> str | None:
    """Return `yes`, `partly` or `no`, "" for a stated unknown, or None for unrecognised words."""
    said = f" {' '.join(words_of(text))} ".replace(" not in use ", " ")
    for condition, phrases in _CONDITIONS.items():
        if any(f" {phrase} " in said for phrase in phrases.split(", ")):
            denied = said.startswith((" not ", " non ")) and " dry season " not in said
            return "no" if condition == "partly" and denied else condition
    return None


def unpumped_kind(water_source: str, present_technology: str) -> str:
    """Return `rainwater` or `gravity` for a point that needs no pump, and otherwise "".

    A spring flows by itself, unless its technology names a pump.
    """
    words = {*words_of(water_source), *words_of(present_technology)}
    if words & _RAIN:
        return "rainwater"
    pumped = any(word.startswith(_PUMPED) for word in words)
    return "gravity" if words & _GRAVITY and not pumped else ""


def district_key(country: str, district: str) -> str:
    """Return a key for a district in its country, ignoring case and spacing."""
    return "\n".join(map(plain_reference, (country, district)))
