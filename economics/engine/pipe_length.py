"""The length of pipe that is priced by the metre, excluding a separately priced drop pipe."""

from collections.abc import Iterable

from economics.engine.description import Option, SiteDescription
from sizing.engine.kinds import kind_of
from sizing.engine.needs import Needs


def paid_as_riser_m(site: SiteDescription, options: Iterable[Option]) -> float:
    """Return the length of the site's pipe that a `riser_m` component already prices."""
    priced = [option for option in options if any(c.per == "riser_m" for c in option.component)]
    if not priced:
        return 0
    needs = Needs.of(site)
    depth_m = max(kind_of(site, option).riser_depth_m(needs, option) or 0 for option in priced)
    return min(needs.pipe_in_well_m, depth_m)


def laid_pipe_m(site: SiteDescription, options: Iterable[Option]) -> float:
    return round(Needs.of(site).pipe_length_m - paid_as_riser_m(site, options), 9)
