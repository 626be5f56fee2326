"""Notes on how the use of catalogue sizes affects a site's answer."""

from collections.abc import Iterator, Mapping

from common.engine.messages import Message, gettext_noop
from economics.engine.description import SiteDescription
from economics.engine.systems.results import Recommendation

MUCH_PERCENT = 5.0
"""A custom size is mentioned if it saves at least this share of the annual cost."""


def worth_trying(found: Recommendation) -> list[tuple[str, ...]]:
    """Return the systems to try at custom sizes: the best, the best single, and wind.

    Another pair would take as long as all of these.
    """
    alone = next((system for system in found.ranking if len(system.pumps) == 1), None)
    leading = found.system(found.best or found.closest), alone, found.wind
    return list(dict.fromkeys(system.options for system in leading if system))


def custom_size(found: Recommendation, free_costs: Mapping[str, float]) -> Iterator[Message]:
    """Yield a note if a system with custom sizes would do better.

    `free_costs` are the annual costs of the systems that meet the target at custom sizes.
    """
    if not free_costs:
        return
    name, cost = min(free_costs.items(), key=lambda pair: pair[1])
    if not found.ranking:
        text = gettext_noop(
            "With custom sizes, %(name)s would meet the reliability target for %(custom_money)s a "
            "year."
        )
        yield Message("custom-size", text, {"name": name, "custom_money": cost})
        return
    sold = min(system.annual_cost or 0 for system in found.ranking)
    if sold - cost > MUCH_PERCENT / 100 * sold:
        text = gettext_noop(
            "With custom sizes at the site's unit rates, %(name)s would cost %(custom_money)s a "
            "year. That is %(saving_money)s less than any system with catalogue sizes."
        )
        values = {"name": name, "custom_money": cost, "saving_money": sold - cost}
        yield Message("custom-size", text, values)


def cautions(site: SiteDescription) -> Iterator[Message]:
    """Yield warnings about unknown makes, and about windmill prices that are not used."""
    if site.catalogue is None or not site.catalogue.sold_sizes:
        return
    for make in site.catalogue.unknown_makes:
        text = gettext_noop("The catalogue has no windmill of the make “%(make)s”.")
        yield Message("unknown-make", text, {"make": make})
    prices = {price.name: price for option in site.option for price in option.mill_price or ()}
    known = {entry.name for entry in site.catalogue.entries}
    if unknown := [name for name in prices if name not in known]:
        text = gettext_noop(
            "These prices are for windmills that are not in the catalogue: %(mills)s."
        )
        yield Message("unknown-mill", text, {"mills": "; ".join(unknown)})
    if unpriced := [name for name, price in prices.items() if price.investment is None]:
        text = gettext_noop(
            "The price book lacks an exchange rate, a price index or a mark-up for the price of "
            "%(mills)s, so the unit rate for rotor area is used instead."
        )
        yield Message("mill-unpriced", text, {"mills": "; ".join(unpriced)})
