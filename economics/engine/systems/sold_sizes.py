"""What keeping to the catalogue means for a site's answer."""

from collections.abc import Iterator, Mapping

from common.engine.messages import Message, gettext_noop
from economics.engine.description import SiteDescription
from economics.engine.systems.results import Recommendation

MUCH_PERCENT = 5.0
"""A custom size that saves this share of the annual cost is worth a word."""


def worth_trying(found: Recommendation) -> list[tuple[str, ...]]:
    """The systems to size freely too: the best, the best single pump, and the wind pump.

    Another pair would take as long as all of these.
    """
    alone = next((system for system in found.ranking if len(system.pumps) == 1), None)
    leading = found.system(found.best or found.closest), alone, found.wind
    return list(dict.fromkeys(system.options for system in leading if system))


def custom_size(found: Recommendation, free_costs: Mapping[str, float]) -> Iterator[Message]:
    """`free_costs` are the annual costs of systems that meet the target at free sizes."""
    if not free_costs:
        return
    name, cost = min(free_costs.items(), key=lambda pair: pair[1])
    if not found.ranking:
        text = gettext_noop(
            "Made to a custom size, %(name)s would meet the target, at %(custom_money)s a year."
        )
        yield Message("custom-size", text, {"name": name, "custom_money": cost})
        return
    sold = min(system.annual_cost or 0 for system in found.ranking)
    if sold - cost > MUCH_PERCENT / 100 * sold:
        text = gettext_noop(
            "Made to custom sizes at the site's rates, %(name)s would cost %(custom_money)s a "
            "year. That is %(saving_money)s less than any system of sizes that are sold."
        )
        values = {"name": name, "custom_money": cost, "saving_money": sold - cost}
        yield Message("custom-size", text, values)


def cautions(site: SiteDescription) -> Iterator[Message]:
    """Where the catalogue isn't what its keeper would take it for."""
    if site.catalogue is None or not site.catalogue.sold_sizes:
        return
    for make in site.catalogue.unknown_makes:
        text = gettext_noop("The catalogue has no mill of the make “%(make)s”.")
        yield Message("unknown-make", text, {"make": make})
    prices = {price.name: price for option in site.option for price in option.mill_price or ()}
    known = {entry.name for entry in site.catalogue.entries}
    if unknown := [name for name in prices if name not in known]:
        text = gettext_noop("The catalogue has no mill for these prices: %(mills)s.")
        yield Message("unknown-mill", text, {"mills": "; ".join(unknown)})
    if unpriced := [name for name, price in prices.items() if price.investment is None]:
        text = gettext_noop(
            "The price book lacks an exchange rate, an index or a mark-up for the price of "
            "%(mills)s, so the rate for the rotor's area is used."
        )
        yield Message("mill-unpriced", text, {"mills": "; ".join(unpriced)})
