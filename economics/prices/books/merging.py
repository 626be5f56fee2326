"""Keeps the draft's values for the fields that a price file leaves out of a row."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from economics.models.prices import PriceRow
from economics.prices.books.differences import label_of
from economics.prices.forms import UPKEEP

_OPTIONAL = ("fixed", "size", "terms", *UPKEEP)
_MAINTENANCE = {name for name in UPKEEP if name.startswith("maintenance")}


@dataclass(frozen=True)
class UnstatedValues:
    """A row of a price file, merged with the draft's row for the same item.

    `stated` has the values of a file's row by field, and `old` is the draft's row for it.
    """

    stated: dict[str, Any]
    old: PriceRow

    @property
    def _kept(self) -> dict[str, Any]:
        values = {name: getattr(self.old, name) for name in _OPTIONAL if name not in self.stated}
        return {name: value for name, value in values.items() if value is not None}

    @property
    def _kept_amounts(self) -> list[str]:
        return [name for name, value in self._kept.items() if isinstance(value, Decimal) and value]

    def values(self) -> dict[str, Any]:
        """Return the file's values, with the draft's values for the fields left out.

        The row stays an estimate for as long as any of its estimated amounts remains.
        """
        same_price = self.stated.get("rate") == self.old.rate
        estimated = self.old.estimated and (same_price or bool(self._kept_amounts))
        return {"estimated": estimated, **self._kept, **self.stated}

    def faults(self) -> list[tuple[str, str]]:
        """Return an error if a kept amount is in another currency or year than the file's.

        A row has one currency and date, so a kept amount would silently take the new ones.
        """
        day = self.stated.get("priced_on", self.old.priced_on)
        currency = self.stated["currency"] or self.old.currency
        if not self._kept_amounts or (currency, day.year) == self.old.money:
            return []
        text = _(
            "This price is in %(new_currency)s of %(new_year)s, but the draft's other amounts for "
            "this item are in %(currency)s of %(year)s. Enter those amounts in the file too (0 if "
            "there is none), in these columns: %(columns)s."
        )
        values = {"new_currency": currency[:10], "new_year": day.year, **self.old.money._asdict()}
        column = "date" if currency == self.old.currency else "currency"
        return [(column, text % (values | {"columns": ", ".join(self._kept_amounts)}))]

    def cautions(self) -> list[str]:
        """Return warnings about kept values that the user could easily overlook."""
        found, row = [], str(self.old)
        added = [n for n in _MAINTENANCE if self.stated.get(n) and not getattr(self.old, n)]
        if added and (kept := sorted(n for n in _MAINTENANCE if self._kept.get(n))):
            text = _(
                "%(row)s: the maintenance cost in the file is added to the one in the draft. To "
                "replace it instead, enter 0 in these columns: %(columns)s."
            )
            found.append(text % {"row": row, "columns": ", ".join(kept)})
        if self.old.estimated and self.stated.get("estimated") is False and self._kept_amounts:
            text = _(
                "%(row)s: the file says that this row is not an estimate, but these values are "
                "still estimates: %(fields)s."
            )
            found.append(text % {"row": row, "fields": _labels(self._kept_amounts)})
        return found


def _labels(fields: Iterable[str]) -> str:
    return ", ".join(map(label_of, fields))
