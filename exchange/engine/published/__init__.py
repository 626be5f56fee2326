"""The published figures that Windwell must reproduce, each computed afresh by the engine."""

from exchange.engine.published import (
    annex,
    breakeven,
    electricity,
    farm,
    handbook,
    hourly,
    ranking,
    reservoir,
    sensitivity,
    solar,
    windmills,
)
from exchange.engine.published.figure import Figure


def all_figures() -> list[Figure]:
    modules = (
        handbook,
        reservoir,
        hourly,
        breakeven,
        farm,
        electricity,
        ranking,
        sensitivity,
        annex,
    )
    return [figure for module in modules for figure in module.figures()]


def aimed_figures() -> list[Figure]:
    """Return makers' ratings and field measurements, for which a miss is only reported."""
    modules = (windmills, solar)
    return [figure for module in modules for figure in module.figures()]
