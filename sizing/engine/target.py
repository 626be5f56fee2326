"""A site's reliability target, and the one function that tests systems against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from common.engine.messages import Message, gettext_noop
from sizing.engine.description import PhysicalSite

USUAL_MAX_UNMET_PERCENT = 5.0
_ROUNDING = 1e-9

_MISSED = {
    "shortfall": gettext_noop(
        "It leaves %(unmet_percent)s of the demand unmet, and the limit is %(limit_percent)s."
    ),
    "month-shortfall": gettext_noop(
        "Its unmet demand in %(month)s is %(unmet_percent)s, and the limit for a month is "
        "%(limit_percent)s."
    ),
    "dry-spell": gettext_noop(
        "Its longest dry spell lasts %(spell_hours)s, and the limit is %(limit_hours)s."
    ),
    "storage": gettext_noop(
        "Its tank stores %(storage_days)s of demand, and the site requires %(limit_days)s."
    ),
}


@dataclass(frozen=True)
class Reliability:
    """The figures that a target judges: numbers for one design, or arrays for many.

    A figure of None wasn't worked out, and isn't judged.
    """

    unmet_percent: Any
    worst_month_percent: Any = None
    longest_dry_hours: Any = None
    storage_days: Any = None
    worst_month: int | None = None


@dataclass(frozen=True)
class Target:
    """The limits on unmet demand, dry spells and storage that every system must meet."""

    max_unmet_percent: float
    max_month_unmet_percent: float | None = None
    max_dry_spell_hours: float | None = None
    min_storage_days: float = 0

    @staticmethod
    def of(site: PhysicalSite) -> "Target":
        water, yearly = site.water, site.water.max_unmet_percent
        if yearly is None:
            yearly = 100 if demand_is_well_yield(site) else USUAL_MAX_UNMET_PERCENT
        monthly = site.hourly.max_month_unmet_percent
        return Target(yearly, monthly, water.max_dry_spell_hours, water.min_storage_days or 0)

    def met_by(self, figures: Reliability) -> Any:
        met = True
        for passed in self._passed(figures).values():
            met = met & passed
        return met

    def misses(self, figures: Reliability) -> Iterator[Message]:
        """Each part of the target that one design fails."""
        values = {
            "shortfall": {
                "unmet_percent": figures.unmet_percent,
                "limit_percent": self.max_unmet_percent,
            },
            "month-shortfall": {
                "unmet_percent": figures.worst_month_percent,
                "month": figures.worst_month,
                "limit_percent": self.max_month_unmet_percent,
            },
            "dry-spell": {
                "spell_hours": figures.longest_dry_hours,
                "limit_hours": self.max_dry_spell_hours,
            },
            "storage": {"storage_days": figures.storage_days, "limit_days": self.min_storage_days},
        }
        for code, passed in self._passed(figures).items():
            if not passed:
                yield Message(code, _MISSED[code], values[code])

    def _passed(self, figures: Reliability) -> dict[str, Any]:
        ceilings = {
            "shortfall": (figures.unmet_percent, self.max_unmet_percent),
            "month-shortfall": (figures.worst_month_percent, self.max_month_unmet_percent),
            "dry-spell": (figures.longest_dry_hours, self.max_dry_spell_hours),
            "storage": (self.min_storage_days, figures.storage_days),
        }
        return {
            code: value <= ceiling + _ROUNDING
            for code, (value, ceiling) in ceilings.items()
            if value is not None and ceiling is not None
        }


def demand_is_well_yield(site: PhysicalSite) -> bool:
    """Return whether the site's demand is really its well yield, and need not be met."""
    return site.water.max_unmet_percent is None and site.wind_pump.size_for == "well-yield"
