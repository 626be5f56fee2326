"""The wind at a site's hub, which every method takes from here."""

from sizing.engine.description import PhysicalSite
from sizing.engine.shelter import wind_loss
from sizing.engine.wind import hub_speed_factor


def loss_at_hub(site: PhysicalSite, hub_height_m: float) -> float:
    """Return the share of the wind speed that is lost to trees and buildings."""
    if not site.siting.obstacle:
        return 0.0
    return wind_loss(site.siting, site.wind.roughness_m, hub_height_m)


def hub_factor(
    site: PhysicalSite, hub_height_m: float, measured_height_m: float | None = None
) -> float:
    """Speed at the hub ÷ measured speed: for height and terrain, less the obstacles' loss."""
    wind = site.wind
    measured_at = measured_height_m or wind.measured_height_m, wind.measured_roughness_m
    in_the_open = hub_speed_factor(*measured_at, hub_height_m, wind.roughness_m)
    return in_the_open * (1 - loss_at_hub(site, hub_height_m))
