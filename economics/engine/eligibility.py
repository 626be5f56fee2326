"""Why an option can't be costed, or can't be ranked."""

from collections.abc import Iterator

from common.engine.messages import Message, gettext_noop
from economics.engine.description import Option, SiteDescription
from sizing.engine.design import Design
from sizing.engine.duty import Duty
from sizing.engine.kinds.exclusions import NO_SUN, NO_WIND, site_obstacles
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import ENGINES, MUSCLES
from sizing.engine.target import USUAL_MAX_UNMET_PERCENT as USUAL_MAX_UNMET_PERCENT
from sizing.engine.target import Reliability, Target

LACKING_INPUTS = (
    *(NO_WIND.code, "no-sun", "no-components", "no-price", "no-distance"),
    *("no-energy-price", "no-labour-price"),
)
"""The codes of the reasons that say nothing against a pump itself."""


def max_unmet_percent(site: SiteDescription) -> float:
    """Return the unmet demand that the site's reliability target allows.

    A pump that is sized to the well yield has no demand that it must meet.
    """
    return Target.of(site).max_unmet_percent


def missing_equipment_inputs(option: Option, duty: Duty | None) -> Iterator[Message]:
    if duty is None and option.technology == "wind":
        yield NO_WIND
    elif duty is None:
        yield NO_SUN
    yield from _missing_equipment_prices(option)


def missing_prices(option: Option) -> Iterator[Message]:
    yield from _missing_equipment_prices(option)
    yield from missing_running_prices(option)


def _missing_equipment_prices(option: Option) -> Iterator[Message]:
    if not option.component:
        yield Message("no-components", gettext_noop("This pump has no cost components."))
    for component in option.component:
        if not component.priced:
            text = gettext_noop("“%(name)s” has no price.")
            yield Message("no-price", text, {"name": component.name})
    if option.grid_distance_km is None and any(
        component.per == "grid_km" and component.rate is not None for component in option.component
    ):
        yield Message("no-distance", gettext_noop("The distance to the grid is missing."))


def missing_running_prices(option: Option) -> Iterator[Message]:
    if option.technology in ENGINES and option.fuel_price is None:
        yield Message(
            "no-energy-price",
            gettext_noop("The price of fuel or electricity for this pump is missing."),
        )
    if (
        option.technology in MUSCLES
        and option.labour_per_day is None
        and not option.operation_per_year
    ):
        yield Message(
            "no-labour-price", gettext_noop("The price of labour for this pump is missing.")
        )


def worst_month_shortfall(site: SiteDescription, duty: Duty | None) -> Iterator[Message]:
    if site.hourly.max_month_unmet_percent is None or duty is None:
        return
    months = zip(site.water.demand_m3_per_day, duty.delivered_m3_per_day, strict=True)
    unmet, month = max((100 * (1 - got / q), n) for n, (q, got) in enumerate(months, 1) if q)
    yield from Target.of(site).misses(Reliability(None, unmet, worst_month=month))


def obstacles(
    site: SiteDescription, design: Design, option: Option, unmet_percent: float | None
) -> Iterator[Message]:
    """Yield the reasons why the option does not meet the site's requirements."""
    yield from site_obstacles(Needs.of(site), option)
    yield from Target.of(site).misses(Reliability(unmet_percent))
