"""A published figure, compared with the engine's value."""

from dataclasses import dataclass
from typing import Literal

Source = Literal["H", "M", "F", "K", "T", "A", "W", "S"]

SOURCES: dict[Source, str] = {
    "H": "Van Meel and Smulders (1989), Wind Pumping: A Handbook, World Bank Technical Paper 101",
    "M": "Marchesini and Postma (1978), Cost Comparison of Windmill and Engine Pumps, SWD 77-2",
    "F": "Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1",
    "K": "Krawiec, an economic analysis of distributed wind systems, SERI TR-580",
    "T": "A thesis on choosing a smallholder's pump, applied to Alosaylat Farm, Sudan",
    "A": "Aermotor Windmill Company, Aermotor Windmill Information",
    "W": "Home Power, Siting Your Windmill",
    "S": "Electric pumps: makers' tables from tylunel/pvpumpingsystem; the specification of "
    "India's MNRE; Vick and Neal (2012), Solar Energy 86; Clark (1995), USDA",
}


@dataclass(frozen=True)
class Figure:
    """A published value, the computed value, and the tolerance between them."""

    source: Source
    group: str
    name: str
    published: float
    computed: float
    tolerance: float
    """The largest difference allowed, in the figure's own unit."""

    @property
    def met(self) -> bool:
        return abs(self.computed - self.published) <= self.tolerance


@dataclass(frozen=True)
class Group:
    """A factory for the figures of one published example or table."""

    source: Source
    title: str

    def check(
        self,
        name: str,
        published: float,
        computed: float | None,
        *,
        within: float = 0,
        percent: float = 0,
    ) -> Figure:
        """Return a figure whose tolerance is the larger of `within` and `percent` of its value."""
        assert computed is not None, name
        tolerance = max(within, abs(published) * percent / 100)
        return Figure(self.source, self.title, name, published, float(computed), tolerance)
