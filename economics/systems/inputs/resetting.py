"""Replaces a scenario's pumps with the price book's, keeping their rows in the analyses."""

from typing import Any

from common.engine.messages import gettext_noop
from common.text.default_names import named
from economics.models import PumpOption
from economics.models.finance import ListRow
from economics.prices.items import STANDARD_OPTIONS
from economics.systems.inputs import describing
from projects.deleting.inputs import replacing
from projects.deleting.kinds import KINDS, DependentKind, kind_of
from projects.models import Scenario, User
from projects.models.activity import Event


def _succeeded(scenario: Scenario) -> dict[str, PumpOption]:
    """Return, for each technology, the pump that the book's pump replaces.

    It is the pump with the same name, or else the first.
    """
    pumps = sorted(
        scenario.options.filter(deleted_at=None),
        key=lambda pump: named(pump.name) != str(STANDARD_OPTIONS[pump.technology].name),
    )
    return {pump.technology: pump for pump in reversed(pumps)}


def _about_pumps() -> list[DependentKind]:
    return [k for k in KINDS.values() if issubclass(k.model, ListRow) and "option" in k.model.LINKS]


def going(scenario: Scenario) -> list[tuple[DependentKind, Any]]:
    """Return what the reset deletes: the pumps, and analysis rows with no successor pump."""
    pumps = kind_of(PumpOption()).hanging_on(scenario)
    ending = pumps.exclude(pk__in=[pump.pk for pump in _succeeded(scenario).values()])
    return [
        (kind_of(PumpOption()), pumps),
        *((k, k.hanging_on(scenario).filter(option__in=ending)) for k in _about_pumps()),
    ]


def staying(scenario: Scenario) -> list[tuple[DependentKind, Any]]:
    pumps = _succeeded(scenario).values()
    return [(k, k.hanging_on(scenario).filter(option__in=pumps)) for k in _about_pumps()]


def reset_pumps(scenario: Scenario, user: User, keep_money: bool) -> None:
    with replacing(scenario, user):
        before = _succeeded(scenario)
        describing.use_standard_options(scenario, keep_money)
        after = _succeeded(scenario)
        for technology, pump in before.items():
            for kind in _about_pumps():
                kind.alive().filter(option=pump).update(option=after[technology])
        text = gettext_noop("Replaced the pumps of “%(name)s” with those of the price book.")
        Event.log(scenario.site.project, user, text, name=str(scenario))
