"""Costs to the national economy: at shadow prices, and without taxes and subsidies.

The principle is that of Van Meel and Smulders (1989, 5.1).
"""

from dataclasses import replace

from economics.engine.lifecycle.assets import Asset
from economics.engine.lifecycle.inputs import LifeCycle


def _untaxed(tax_percent: float | None) -> float:
    return 1 - (tax_percent or 0) / 100


def _or_one(factor: float | None) -> float:
    return 1 if factor is None else factor


def energy_factor(inputs: LifeCycle) -> float:
    return _untaxed(inputs.fuel_tax_percent) * _or_one(inputs.fuel_factor)


def labour_factor(inputs: LifeCycle) -> float:
    return _or_one(inputs.labour_factor)


def at_shadow_prices(asset: Asset, inputs: LifeCycle, social_rate: float) -> Asset:
    """Return the asset with its price and maintenance at shadow prices.

    Maintenance has the same factor as its equipment. The tank and pipe are made locally.
    """
    percent = inputs.imported_percent if asset.technology else 0
    if asset.technology == "wind" and inputs.wind_imported_percent is not None:
        percent = inputs.wind_imported_percent
    premium = (percent or 0) / 100 * (_or_one(inputs.foreign_exchange_factor) - 1)
    factor = _untaxed(inputs.equipment_tax_percent) * (1 + premium)
    return replace(
        asset,
        price=factor * asset.price,
        salvage=factor * asset.salvage,
        maintenance=factor * asset.maintenance,
        interest=None if asset.interest is None else social_rate,
    )
