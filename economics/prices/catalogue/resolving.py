"""Puts the catalogue's windmills and their prices into a site's description."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from common.engine.validation import validate
from common.storage.prepared import prepared
from economics.engine.catalogue import Catalogue, MillPrice
from economics.engine.description import Option
from economics.models import Price
from economics.models.catalogue import OwnMill, UnresolvedCatalogue
from economics.models.prices import PriceOverride, PriceRow
from economics.prices.pricing import Pricing
from sizing.engine.catalogue import CatalogueEntry, chosen_entries, shipped_catalogue
from sizing.engine.pump_types import PUMP_TYPES
from sizing.models.catalogue import CataloguePump, EntryRow

Tables = dict[str, Any]
_OWN = "the organisation's catalogue"
_CHOICES = ("sold_sizes", "makes", "prototypes")


class AvailableWindmills:
    """The windmills available to an organisation: its own and the installation's.

    It is read once and used for many sites.
    """

    def __init__(self, organisation_id: int) -> None:
        self._organisation_id = organisation_id
        self._offers: dict[Any, tuple[Tables, list[Tables]]] = {}

    @cached_property
    def rows(self) -> dict[str, EntryRow]:
        own = _own_mills(self._organisation_id)
        rows = {row.name.casefold(): row for row in (*_common_mills(), *own)}
        return {row.name: row for row in rows.values()}

    @cached_property
    def _entries(self) -> list[CatalogueEntry]:
        return [row.entry for row in self.rows.values()]

    def resolved(self, tables: Tables, pricing: Pricing) -> Tables:
        """Return the site's tables with the catalogue's windmills and prices filled in.

        Only the windmills that the site may choose and that are not shipped are written out.
        """
        if not isinstance(tables.get("catalogue"), UnresolvedCatalogue):
            return tables
        asked = {key: value for key, value in tables["catalogue"].items() if key in _CHOICES}
        key = pricing, repr(asked)
        if key not in self._offers:
            entries = chosen_entries(
                self._entries, asked.get("makes", ()), asked.get("prototypes", False)
            )
            prices = [price for entry in entries if (price := self._price(entry, pricing))]
            self._offers[key] = asked | _unlike_shipped(entries, asked), prices
        catalogue, prices = self._offers[key]
        options = [_with_prices(option, prices) for option in tables.get("option", ())]
        return tables | {"catalogue": catalogue} | ({"option": options} if options else {})

    def gives(self, stored: Tables, pricing: Pricing) -> bool:
        """Return whether a snapshot has the windmills and prices that it would get now."""
        if "catalogue" not in stored or not stored["catalogue"].get("sold_sizes", True):
            return True
        following = stored | {"catalogue": UnresolvedCatalogue(stored["catalogue"])}
        return _offered(self.resolved(following, pricing)) == _offered(stored)

    def _price(self, entry: CatalogueEntry, pricing: Pricing) -> Tables | None:
        """Return a windmill's price: the project's own, the entry's, or else the book's."""
        whole = "wind-classical" if PUMP_TYPES[entry.type].classical else "wind-modern"
        item = next(iter(pricing.parts_of(whole, None)), whole)
        without_tower = next(iter(pricing.parts_of(item, None)), item)
        find, mill = pricing.prices.find, self.rows[entry.name]
        row = find(without_tower, entry.name) or find(item, entry.name)
        if isinstance(mill, OwnMill) and not isinstance(row, PriceOverride):
            row = _as_model(mill, item) or row
        if row is None:
            return None
        values = pricing.prices.offer(row, pricing.currency, pricing.price_year).values
        kept = {key: values[key] for key in MillPrice.model_fields if key in values}
        return kept | {"name": entry.name}


@prepared
def _common_mills() -> QuerySet[CataloguePump]:
    return CataloguePump.objects.alive()


@prepared
def _own_mills(organisation_id: int) -> QuerySet[OwnMill]:
    return OwnMill.objects.alive().filter(organisation=organisation_id)


def _as_model(mill: OwnMill, item: str) -> PriceRow | None:
    """Return the windmill's own price as a price book row, if it has one."""
    if mill.price is None or mill.priced_on is None:
        return None
    stated = {key: getattr(mill, key) for key in ("name", "currency", "priced_on", "terms")}
    return Price(item=item, rate=mill.price, size=mill.rotor_diameter_m, source=_OWN, **stated)


def _unlike_shipped(entries: tuple[CatalogueEntry, ...], asked: Tables) -> Tables:
    shipped = chosen_entries(
        shipped_catalogue(prototypes=True), asked.get("makes", ()), asked.get("prototypes", False)
    )
    names = {entry.name for entry in entries}
    differences = {
        "without": [entry.name for entry in shipped if entry.name not in names],
        "mill": [
            entry.model_dump(mode="json", exclude_defaults=True)
            for entry in entries
            if entry not in shipped
        ],
    }
    return {key: rows for key, rows in differences.items() if rows}


def _with_prices(option: Tables | Option, prices: list[Tables]) -> Tables | Option:
    """Return a wind option with the windmills' prices.

    A batch has checked its options already.
    """
    if isinstance(option, Option):
        if not prices or option.technology != "wind":
            return option
        option = option.model_dump(exclude_unset=True)
    if option["technology"] != "wind":
        return option
    others = {key: value for key, value in option.items() if key != "mill_price"}
    return others | ({"mill_price": prices} if prices else {})


def _offered(tables: Tables) -> tuple[Catalogue, list[list[MillPrice]]]:
    prices = [option.get("mill_price", ()) for option in tables.get("option", ())]
    checked = [[validate(MillPrice, price) for price in each] for each in prices]
    return validate(Catalogue, tables["catalogue"]), checked
