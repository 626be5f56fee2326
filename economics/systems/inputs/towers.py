"""The component “Taller tower”, with which release 0.1.0 charged for a tower that it raised."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from common.engine.messages import gettext_noop
from common.engine.numbers import MONEY_DECIMALS
from common.storage.prepared import prepared
from common.text import default_names
from economics.models import CostComponent
from projects.models import Scenario, User
from projects.models.activity import Event
from sizing.engine.description import WindPump
from sizing.models import WindPumpDesign

_TALLER_TOWER = _("Taller tower")
default_names.given(_TALLER_TOWER)
_USUAL_M = WindPump().hub_height_m
_CUT = gettext_noop("The tower at “%(name)s” was lowered, so its “Taller tower” now costs less.")
_REMOVED = gettext_noop("The tower at “%(name)s” was lowered, so its “Taller tower” was removed.")


class _Tower(NamedTuple):
    prices: list[float]
    height_m: float


def reprice_lowered_towers(scenarios: Sequence[Scenario], user: User | None) -> None:
    """Reduce the price of “Taller tower” in proportion when a tower is lowered.

    The component is removed when no added height remains.
    """
    found = defaultdict(list)
    for row in _fixed_prices(*(scenario.pk for scenario in scenarios)):
        if _is_tower(row.name):
            found[row.option.scenario_id].append(row)
    for scenario in scenarios:
        towers = found.get(scenario.pk)
        if towers and (share := _share_left(scenario, towers)) < 1:
            for row in towers:
                _cut(row, share)
            text = _CUT if share else _REMOVED
            Event.log(scenario.site.project, user, text, name=str(scenario))


@prepared
def _fixed_prices(*scenario_ids: int) -> QuerySet[CostComponent]:
    rows = CostComponent.objects.alive().filter(option__scenario__id__in=scenario_ids)
    return rows.filter(rate=0, per="rotor_m2", fixed__gt=0).select_related("option")


def _is_tower(name: str) -> bool:
    return default_names.named(name) == str(_TALLER_TOWER)


def _cut(row: CostComponent, share: float) -> None:
    if share:
        row.fixed = round(row.fixed * Decimal(share), MONEY_DECIMALS)
        row.version += 1
        row.save()
    else:
        row.soft_delete()


def _share_left(scenario: Scenario, rows: list[CostComponent]) -> float:
    """Return the share of the added tower height that remains.

    The snapshots show the height that the prices were set for, and the height before it was raised.
    """
    snapshots = scenario.snapshots.order_by("-pk").values_list("data", flat=True)
    history = [_tower_in(data) for data in snapshots]
    prices = sorted(float(row.fixed) for row in rows)
    priced = list(takewhile(lambda tower: tower.prices == prices, history))
    now_m = rows[0].option.hub_height_m or WindPumpDesign.to_edit(scenario).hub_height_m or _USUAL_M
    if not priced or now_m >= (raised_m := priced[-1].height_m):
        return 1
    plain_m = next((tower.height_m for tower in history if not tower.prices), _USUAL_M)
    return float((now_m - plain_m) / (raised_m - plain_m)) if now_m > plain_m else 0


def _tower_in(site: dict[str, Any]) -> _Tower:
    prices, height_m = [], site.get("wind_pump", {}).get("hub_height_m", _USUAL_M)
    for option in site.get("option", ()):
        for part in option.get("component", ()):
            if part.get("rate") == 0 and part.get("fixed") and _is_tower(part["name"]):
                prices.append(part["fixed"])
                height_m = option.get("hub_height_m", height_m)
    return _Tower(sorted(prices), height_m)
