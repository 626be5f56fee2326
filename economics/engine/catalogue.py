"""A site's `[catalogue]` table: whether it uses catalogue sizes, and which windmills."""

from collections.abc import Collection
from functools import lru_cache
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Amount, Name, Part, Remark
from sizing.engine.catalogue import CatalogueEntry, chosen_entries, shipped_catalogue
from sizing.engine.kinds.sizes import Market

MOST_MILLS = 2 * limits.CATALOGUE_ENTRIES
"""The limit on the windmills of an installation and an organisation together."""


def _named_once(rows: tuple[Any, ...]) -> tuple[Any, ...]:
    names = [row.name for row in rows]
    if twice := [name for name in names if names.count(name) > 1]:
        raise refusal(
            "same-name", gettext_noop("Two windmills are called “%(name)s”."), name=twice[0]
        )
    return rows


_FEW, _NAMED_ONCE = Field(max_length=MOST_MILLS), AfterValidator(_named_once)
Names = Annotated[tuple[Name, ...], _FEW]


class MillPrice(Part):
    """The price of one catalogue windmill, which replaces the unit rate for rotor area."""

    name: Name
    investment: Amount | None = None
    """Installed, in the site's money. None for a price that couldn't be converted to that."""
    source: Remark | None = None
    estimated: bool = False


MillPrices = Annotated[tuple[MillPrice, ...], _FEW, _NAMED_ONCE]


class Catalogue(Part):
    """A site's catalogue, stated as its differences from the shipped catalogue.

    The shipped windmills are part of the method's version.
    """

    sold_sizes: bool = True
    makes: Names = ()
    """The makes to choose from. If it is empty, every make is allowed."""
    prototypes: bool = False
    without: Names = ()
    """The names of the shipped windmills that are excluded."""
    mill: Annotated[tuple[CatalogueEntry, ...], _FEW, _NAMED_ONCE] = ()
    """The site's own windmills. Each replaces a shipped one of the same name."""

    @property
    def entries(self) -> tuple[CatalogueEntry, ...]:
        """Return all its windmills, before filtering by make or prototype."""
        replaced = {*self.without, *(entry.name for entry in self.mill)}
        return (*(entry for entry in _shipped() if entry.name not in replaced), *self.mill)

    @property
    def unknown_makes(self) -> list[str]:
        return [make for make in self.makes if not chosen_entries(self.entries, [make])]

    def asking_for(self, makes: Collection[str], prototypes: bool) -> "Catalogue":
        """Return a copy that uses catalogue sizes, with a command's makes and prototypes.

        Raises InputError for an unknown make.
        """
        asked = {"makes": tuple(makes)} if makes else {}
        more = {"sold_sizes": True} | ({"prototypes": True} if prototypes else {})
        changed = self.model_copy(update=asked | more)
        if makes and (unknown := changed.unknown_makes):
            known = ", ".join(sorted({entry.make for entry in self.entries if entry.make}))
            text = gettext_noop(
                "The catalogue has no make called “%(typed)s”. Its makes are: %(expected)s."
            )
            raise refusal("unknown-make", text, typed=unknown[0][:40], expected=known)
        return changed

    @staticmethod
    def of_only(entries: Collection[CatalogueEntry]) -> "Catalogue":
        """Return a catalogue that has exactly these entries."""
        own = tuple(entry for entry in entries if entry not in _shipped())
        names = {entry.name for entry in entries}
        without = tuple(entry.name for entry in _shipped() if entry.name not in names)
        return Catalogue(prototypes=True, without=without, mill=own)


@lru_cache(maxsize=1)
def _shipped() -> tuple[CatalogueEntry, ...]:
    return shipped_catalogue(prototypes=True)


def market_of(catalogue: Catalogue | None) -> Market:
    """Return the sizes and windmills that a site's searches choose from.

    Every page, study and command gets them from here.
    """
    if catalogue is None or not catalogue.sold_sizes:
        return Market()
    entries = chosen_entries(catalogue.entries, catalogue.makes, catalogue.prototypes)
    return Market(entries, sold_only=True)
