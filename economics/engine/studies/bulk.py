"""The prices of many points as arrays, so that the points can be costed together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pydantic import BaseModel

from common.engine.arrays import Floats, Ints
from economics.engine.description import Component, SiteDescription
from economics.engine.studies.keys import Path, value_at
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.plans import OwnedWorks, UnsizedSystem


@dataclass(frozen=True)
class PriceArrays:
    """The prices and interest rates of sites that are otherwise identical."""

    site: SiteDescription
    """The first of them."""
    columns: dict[Path, Floats]
    rates: Floats

    @staticmethod
    def of(sites: Sequence[SiteDescription], paths: Sequence[Path]) -> "PriceArrays":
        columns = {path: np.array([value_at(s, path) for s in sites], float) for path in paths}
        rates = np.array([site.money.real_rate for site in sites if site.money])
        return PriceArrays(sites[0], columns, rates)

    def __getitem__(self, rows: Ints | slice) -> "PriceArrays":
        columns = {path: column[rows] for path, column in self.columns.items()}
        return PriceArrays(self.site, columns, self.rates[rows])

    def __len__(self) -> int:
        return self.rates.size

    def telling(self, count: int) -> Ints:
        """Return a representative sample of rows, including the extremes of each price."""
        columns = [self.rates, *self.columns.values()]
        ends = [end for column in columns for end in (column.argmin(), column.argmax())]
        spread = np.random.default_rng(0).permutation(len(self))[:count]
        return np.unique([0, len(self) - 1, *ends, *spread])

    def rate(self, shape: tuple[int, ...]) -> Any:
        assert self.site.money is not None
        same = self.rates.min() == self.rates.max() == self.site.money.real_rate
        return self.site.money.real_rate if same else self.rates.reshape(shape)

    def plan(
        self, plan: UnsizedSystem, owners: Sequence[Equipment], shape: tuple[int, ...]
    ) -> UnsizedSystem:
        """Return the system with arrays of prices. `plan` and `owners` are the first site's."""
        site = self.site.model_copy(update={"owned": self._at(self.site.owned, ("owned",), shape)})
        owned = OwnedWorks.of(site, [self._equipment(each, shape) for each in owners])
        return UnsizedSystem(tuple(self._equipment(each, shape) for each in plan.equipment), owned)

    def _equipment(self, each: Equipment, shape: tuple[int, ...]) -> Equipment:
        path = "option", [option.name for option in self.site.option].index(each.name)
        priced = {
            id(part): self._at(part, (*path, "component", index), shape)
            for index, part in enumerate(each.option.component)
        }

        def at_prices(parts: tuple[Component, ...]) -> tuple[Component, ...]:
            return tuple(priced[id(part)] for part in parts)

        option = self._at(each.option, path, shape)
        if mills := option.mill_price:
            mills = [self._at(one, (*path, "mill_price", n), shape) for n, one in enumerate(mills)]
            option = option.model_copy(update={"mill_price": tuple(mills)})
        return replace(
            each,
            option=option,
            parts=at_prices(each.parts),
            tank=replace(each.tank, components=at_prices(each.tank.components)),
            pipe=at_prices(each.pipe),
        )

    def _at(self, part: BaseModel, table: Path, shape: tuple[int, ...]) -> Any:
        own = {str(p[-1]): c.reshape(shape) for p, c in self.columns.items() if p[:-1] == table}
        return part.model_copy(update=own) if own else part
