"""Small invented sites that put a published case through the whole engine."""

from typing import Any

from common.engine.validation import validate
from economics.engine.description import SiteDescription


def plain_site(
    demand_m3_per_day: float,
    head_m: float,
    wind_m_s: float = 5,
    interest_percent: float = 10,
    **tables: Any,
) -> SiteDescription:
    """Return a site with constant demand and wind, measured at the hub, in air of 1.2 kg/m³."""
    return validate(
        SiteDescription,
        {
            "name": "Published case",
            "water": {"demand_m3_per_day": demand_m3_per_day, "pumping_height_m": head_m},
            "wind": {
                "monthly_mean_m_s": wind_m_s,
                "measured_height_m": 12,
                "air_density_kg_m3": 1.2,
            },
            "money": {"real_interest_percent": interest_percent},
            **tables,
        },
    )


def option(technology: str, component: dict[str, Any], **keys: Any) -> dict[str, Any]:
    """Return a pump option that has one component."""
    components = [{"name": "Pump set", **component}]
    return {"name": technology, "technology": technology, "component": components, **keys}
