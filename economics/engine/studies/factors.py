"""Extends a lender's annuity factors to the rates and service lives that a study tries.

A table has factors for a few rates and lives, and the formula gives the rest. A cost would jump
between the two, so each component keeps today's ratio of its factor to the formula's.
"""

from collections.abc import Iterator

from economics.engine.annuity import (
    OfficialFactor,
    OfficialFactors,
    annuity_factor,
    official_factor,
)
from economics.engine.description import SiteDescription
from economics.engine.studies.changes import Changes
from economics.engine.studies.keys import Path

_MOMENT_YEARS = 2e-6
"""Enough for a table to tell two lives apart."""


def with_own_lives(today: SiteDescription, changes: Changes) -> Changes:
    """Shift a varied service life by a minute if it equals another component's.

    Otherwise it would take that component's annuity factor.
    """
    if not (today.money and today.money.annuity_table):
        return changes
    lives, apart = dict(_lives(today)), dict(changes)
    for path in filter(changes.__contains__, lives):
        while any(apart.get(p, life) == apart[path] for p, life in lives.items() if p != path):
            if apart[path] == lives[path]:
                break
            apart[path] -= _MOMENT_YEARS
    return apart


def with_todays_factors(today: SiteDescription, site: SiteDescription) -> SiteDescription:
    if not (today.money and today.money.annuity_table and site.money):
        return site
    before, rate = today.money.real_rate, site.money.real_rate
    was, lives = dict(_lives(today)), dict(_lives(site))
    if (before, was) == (rate, lives):
        return site
    factors = {
        life: official * (annuity_factor(rate, life) / annuity_factor(before, was[path]))
        for path, life in lives.items()
        if path in was and (official := official_factor(before, was[path]))
    }
    entry = tuple(
        OfficialFactor.model_construct(interest_percent=100 * rate, life_years=life, factor=factor)
        for life, factor in factors.items()
    )
    table = OfficialFactors.model_construct(name=today.money.annuity_table.name, entry=entry)
    return site.model_copy(update={"money": site.money.model_copy(update={"annuity_table": table})})


def _lives(site: SiteDescription) -> Iterator[tuple[Path, float]]:
    for number, option in enumerate(site.option):
        for index, component in enumerate(option.component):
            if component.life_years:
                yield ("option", number, "component", index, "life_years"), component.life_years
