"""A recommendation as the JSON that programs read. No key may ever be removed."""

from collections.abc import Callable
from typing import Any

from common.engine.messages import Message
from economics.engine import ENGINE_VERSION
from economics.engine.description import SiteDescription
from economics.engine.scheme import scheme_cost
from economics.engine.systems.order import OrderItem, order_of
from economics.engine.systems.results import Recommendation, SystemResult
from exchange.engine.summary import plain

_SYSTEM_KEYS = (
    *("name", "pumps", "tank_m3", "investment", "annual_cost", "running_cost", "water_m3"),
    *("unit_cost", "unmet_percent", "worst_month_percent", "longest_dry_hours", "short_days"),
    *("poor_year_unmet_percent", "unseen_years_unmet_percent", "storage_days", "tank_held"),
    *("owned_tank_m3", "annual_saving", "pay_back_years", "ranked", "reasons", "notes"),
    *("pipe_bore_mm", "pipe_loss_m", "tank_count"),
)
_SCHEME_KEYS = ("items", "total", "complete", "estimated")
_ORDER_KEYS = ("item", "key", "option", "quantity", "unit", "price", "included_in", "estimated")


def recommendation_summary(
    site: SiteDescription, found: Recommendation, say: Callable[[Message], str]
) -> dict[str, Any]:
    """Return a recommendation as JSON values. `say` turns each message into text."""

    def system(result: SystemResult) -> dict[str, Any]:
        lines = plain(result.costs.components if result.costs else (), say)
        found = {key: plain(getattr(result, key), say) for key in _SYSTEM_KEYS}
        for pump in found["pumps"]:
            del pump["parts"]
        order = list(map(ordered, order_of(result)))
        return found | {"costs": lines, "order": order, "scheme": scheme(result)}

    def scheme(result: SystemResult) -> dict[str, Any] | None:
        cost = scheme_cost(site.scheme, result.costs.investment) if result.costs else None
        return {key: plain(getattr(cost, key), say) for key in _SCHEME_KEYS} if cost else None

    def ordered(item: OrderItem) -> dict[str, Any]:
        return {key: getattr(item, key) for key in _ORDER_KEYS} | {
            "size": item.size and say(item.size),
            "dimensions": item.size.values if item.size else {},
        }

    return {
        "name": site.name,
        "engine_version": ENGINE_VERSION,
        "currency": site.money and site.money.currency,
        "price_year": site.money and site.money.price_year,
        "best": found.best,
        "runner_up": found.runner_up,
        "closest": found.closest,
        "chosen": found.chosen,
        "verdict": " ".join(map(say, (found.headline, *found.details))),
        "target": plain(found.target, say),
        "wind_assessed": site.has_wind,
        "method": found.basis and found.basis.method.value,
        "method_notes": plain(found.method, say),
        "screening_only": bool(found.doubts),
        "doubts": plain(found.doubts, say),
        "systems": [system(result) for result in found.systems],
        "today": found.today and system(found.today),
        "mended": [system(result) for result in found.mended],
        "changes": plain(found.changes, say),
        "wind_changes": plain(found.wind_changes, say),
        "slow_repairs": plain(found.slow_repairs, say),
    }
