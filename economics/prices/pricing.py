"""Fills a scenario's empty prices from its project's price book."""

from collections.abc import Collection, Iterable
from typing import Any

from common.engine.messages import InputError, Message, gettext_noop
from common.engine.validation import validate
from common.text.default_names import named
from economics.engine.costs import MAINTENANCE_KEYS
from economics.engine.scheme import CONTINGENCY, LINES, SchemeLine
from economics.models import CostComponent, PriceBookVersion, PumpOption
from economics.models.prices import Key, PriceOverride, PriceRow
from economics.prices.items import CROP, EQUIPMENT, ITEMS, PARTS_OF, STANDARD_OPTIONS, WIND_ELECTRIC
from economics.prices.price_list import ConvertedPrice, PriceList, as_stored, with_notes
from sizing.engine.description import PhysicalSite, Water, WindPump
from sizing.engine.kinds.engines import EnginePump
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import ENGINES, PumpChoice
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.wind_options import ELECTRIC

_QUOTE = ("investment", "quoted_size", "quoted_tank_m3")
_OF_A_RATE = ("rate", "fixed", "source", "estimated")


def beyond_suction(tables: dict[str, Any]) -> bool:
    """Return whether the water is too deep for a surface pump, or False if unknown."""
    try:
        water = validate(Water, tables.get("water", {}))
    except InputError:
        return False
    needs = Needs.of(PhysicalSite.model_construct(name="", water=water))
    return EnginePump.riser_depth_m(needs, PumpChoice(technology="diesel")) is not None


class Pricing:
    """One version of a book and a project's overrides, applied to one scenario's tables."""

    def __init__(
        self, version: PriceBookVersion, tables: dict[str, Any], overrides: Iterable[PriceRow] = ()
    ) -> None:
        self.version = version
        money = tables.get("money") or {"price_year": version.price_year}
        self.currency = money.get("currency", "USD" if tables.get("money") else version.currency)
        self.price_year = money.get("price_year")
        self.prices = PriceList(version.prices_to_read(), overrides)
        self.used: dict[Key, ConvertedPrice] = {}
        """The rows that were asked for something so far."""
        self.absent: dict[str, None] = {}
        """The items and models that an available pump needed so far, and the book doesn't have."""
        self._pump_type = tables.get("wind_pump", {}).get("type", WindPump().type)
        self._irrigation = tables.get("use") == "irrigation"
        self.in_borehole = beyond_suction(tables)

    @property
    def same_money(self) -> bool:
        """Return whether all the book's prices apply to the site without conversion."""
        rows = (row for row in self.prices.rows.values() if row.item in ITEMS)
        offers = map(self._offer, {(row.terms, row.money): row for row in rows}.values())
        return not any(offer.missing or offer.conversion for offer in offers)

    def _offer(self, row: PriceRow) -> ConvertedPrice:
        return self.prices.offer(row, self.currency, self.price_year)

    def _type_of(self, option: PumpOption | None) -> str:
        own = option and (ELECTRIC if option.power_curve else option.wind_pump_type)
        return own or self._pump_type

    def _matched(self, item: str, option: PumpOption | None) -> str:
        """Return the book's item for a generic item, according to the pump type or use."""
        if item == "wind-pump":
            classical = PUMP_TYPES[self._type_of(option)].classical
            return "wind-classical" if classical else "wind-modern"
        if item == "tank":
            return "tank-earth" if self._irrigation else "tank-raised"
        return item

    def parts_of(self, item: str, option: PumpOption | None) -> dict[str, Any]:
        """Return the parts that price an item, with their names, or none if it is priced whole.

        A price for the whole has priority, except that a book's pump set is not for a borehole.
        """
        whole = self._matched(item, option)
        electric = whole == "wind-modern" and self._type_of(option) == ELECTRIC
        parts, found = (
            PARTS_OF.get(WIND_ELECTRIC if electric else whole, {}),
            self.prices.find(whole),
        )
        if whole in ENGINES:
            sunk = self.in_borehole and option is not None and option.max_suction_m is None
            apart = sunk and not isinstance(found, PriceOverride)
        else:
            apart = found is None
        return parts if apart and all(map(self.prices.find, parts)) else {}

    def _find(
        self, item: str, model: str = "", option: PumpOption | None = None
    ) -> ConvertedPrice | None:
        main = None if model else next(iter(self.parts_of(item, option)), None)
        row = self.prices.find(main or self._matched(item, option), model)
        return self._offer(row) if row else None

    def book_values(
        self, item: str, model: str = "", option: PumpOption | None = None
    ) -> dict[str, Any]:
        """Return an item's installed prices in the site's money, without unconvertible ones."""
        offer = self._find(item, model, option)
        return dict(offer.values) if offer else {}

    def component(self, row: CostComponent) -> dict[str, Any]:
        own = row.as_table()
        if own.keys() >= {"investment", "rate"}:
            # The typed rate is kept in the row, for when the quote is withdrawn.
            own = {key: value for key, value in own.items() if key not in _OF_A_RATE}
        if not row.item:
            return own
        offer = self._find(row.item, row.book_model, row.option)
        book = (offer.values if offer else {}) | {"per": EQUIPMENT[row.item].per}
        if not (offer or own.keys() & {"investment", "rate"}) and row.option.available:
            label = ITEMS[self._matched(row.item, row.option)].label
            self.absent[f"{label}: {row.book_model}" if row.book_model else str(label)] = None
        replaced = ["rate", "fixed"] if "investment" in own else []
        if own.keys() & {"investment", "rate"}:
            replaced += [*_QUOTE, "source", "estimated"]
        elif "investment" in book:
            own.pop("fixed", None)
        table = {key: value for key, value in book.items() if key not in replaced} | own
        if offer and offer.amounts - own.keys() - set(replaced):
            self.used[offer.row.key] = offer
            if table.get("source") != offer.values.get("source") and offer.conversion:
                table["source"] = with_notes(table.get("source", ""), [offer.conversion])
        return table

    def lines(
        self, row: CostComponent, priced: Collection[str | None] = ()
    ) -> list[dict[str, Any]]:
        """Return the priced component, followed by any parts that the book prices separately.

        An entered unit rate or quote covers the whole, and so does maintenance if every kind was
        entered. `priced` are the bases of the option's other components, each of which replaces the
        book's part.
        """
        table, typed = self.component(row), row.rate is not None or row.investment is not None
        parts = {} if typed or row.book_model else self.parts_of(row.item, row.option)
        if not parts:
            return [table]
        with as_stored():
            (_, main), *others = ((item, str(name)) for item, name in parts.items())
            usual = STANDARD_OPTIONS[row.option.technology].components.get(row.item)
            name = main if named(row.name) == str(usual) else row.name
        covered = all(getattr(row, key) is not None for key in MAINTENANCE_KEYS)
        own = {"option": row.option, **dict.fromkeys(MAINTENANCE_KEYS if covered else (), 0)}
        rows = (CostComponent(item=item, name=text, **own) for item, text in others)
        apart = (self.component(part) for part in rows if EQUIPMENT[part.item].per not in priced)
        return [table | {"name": name}, *apart]

    def components(
        self, rows: Iterable[CostComponent]
    ) -> list[tuple[CostComponent, list[dict[str, Any]]]]:
        """Return each of an option's components with its `lines`."""
        rows = list(rows)
        priced = {row.per or (EQUIPMENT[row.item].per if row.item else None) for row in rows}
        return [(row, self.lines(row, priced)) for row in rows]

    def _running_items(self, technology: str) -> dict[str, str]:
        items = dict(STANDARD_OPTIONS[technology].running_items)
        if self._irrigation:
            # Tending the pump is part of the farm's work (Van Meel and Smulders 1989, 5.3.1).
            items.pop("operation_per_year", None)
        return items

    def _running(self, technology: str) -> dict[str, ConvertedPrice]:
        items = self._running_items(technology)
        return {key: offer for key, item in items.items() if (offer := self._find(item))}

    def running_prices(self, technology: str) -> dict[str, dict[str, Any]]:
        """Return the book's row for each of a technology's running costs."""
        offers = self._running(technology).items()
        return {key: offer.values for key, offer in offers if not offer.missing}

    def option(self, row: PumpOption, components: list[CostComponent]) -> dict[str, Any]:
        table = row.as_table()
        offered = self._running(row.technology) if row.uses_book else {}
        if row.uses_book and row.available:
            for key, item in self._running_items(row.technology).items():
                if key not in offered and key not in table:
                    self.absent[str(ITEMS[item].label)] = None
        wanted = {key: offer for key, offer in offered.items() if key not in table}
        self.used |= {offer.row.key: offer for offer in wanted.values()}
        taken = {key: offer for key, offer in wanted.items() if not offer.missing}
        table |= {key: offer.values["rate"] for key, offer in taken.items()}
        if taken:
            with as_stored():
                notes = [f"{o.row}: {' '.join(o.notes)}" for o in taken.values() if o.notes]
            table["source"] = with_notes(table.get("source", self.version.reference), notes)
        if any(offer.values.get("estimated") for offer in taken.values()):
            table["estimated"] = True
        return table | {"component": [t for _, lines in self.components(components) for t in lines]}

    def _scheme_offer(self, line: SchemeLine) -> dict[str, Any]:
        row = self.prices.find(line.key)
        if row and line is CONTINGENCY:
            return {"rate": float(row.rate)}
        return self._offer(row).values if row else {}

    def scheme_prices(self) -> dict[str, float | None]:
        """Return the book's prices of the other works, by the keys of `[scheme]`."""
        return {x.price_key: self._scheme_offer(x).get("rate") for x in (*LINES, CONTINGENCY)}

    def with_scheme_priced(self, tables: dict[str, Any]) -> dict[str, Any]:
        """Fill in the missing prices of the scheme's other works from the book."""
        scheme = dict(tables.get("scheme", {}))
        for line in (*LINES, CONTINGENCY):
            if scheme.get(line.quantity_key) and line.price_key not in scheme:
                offer = self._scheme_offer(line)
                scheme |= {line.price_key: offer["rate"]} if "rate" in offer else {}
                scheme |= {"estimated": True} if offer.get("estimated") else {}
        return tables | {"scheme": scheme} if scheme else tables

    def crop_margins(self) -> dict[str, float]:
        offers = [self._offer(row) for row in self.prices.in_order() if row.item == CROP]
        return {offer.row.name: offer.values["rate"] for offer in offers if not offer.missing}

    def withheld(self) -> list[ConvertedPrice]:
        """Return the rows that were needed but whose amounts could not be converted."""
        return [offer for offer in self.used.values() if offer.missing]

    def shortcoming(self) -> Message | None:
        """Return why the options priced so far lack some of the book's prices, if they do."""
        if self.absent:
            text = gettext_noop("The price book has no price for: %(items)s.")
            return Message("not-in-book", text, {"items": "; ".join(self.absent)})
        if self.withheld():
            text = gettext_noop(
                "Some prices in the price book cannot be converted for this site. The site's page "
                "explains why."
            )
            return Message("withheld", text)
        return None
