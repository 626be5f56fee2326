"""The results of the financial analyses that a site's description asks for."""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cache, partial
from typing import Any

from pydantic import TypeAdapter

from common.engine.messages import InputError, Message, gettext_noop
from economics.engine.appraisal import Appraisal
from economics.engine.description import SiteDescription
from economics.engine.electricity.analysis import ElectricityAnswer, analyse_electricity
from economics.engine.farm.analysis import FarmAnswer, analyse_farm
from economics.engine.farm.tariff import TariffAnswer, set_tariffs
from economics.engine.lifecycle.costs import LifeCycleAnswer, life_cycle_costs
from economics.engine.ranking.analysis import RankingAnswer, rank
from economics.engine.ranking.criteria import measure

OUT_OF_RANGE = Message(
    "out-of-range",
    gettext_noop("These inputs lead to a number that is too large or too small to calculate."),
)

ANALYSES: dict[str, Callable[[SiteDescription, Appraisal, Any], Any]] = {
    "farm": lambda site, appraisal, part: analyse_farm(site, appraisal, part),
    "tariff": lambda site, appraisal, part: set_tariffs(appraisal, part),
    "lifecycle": lambda site, appraisal, part: life_cycle_costs(site, appraisal, part),
    "electricity": lambda site, appraisal, part: analyse_electricity(site, part),
    "ranking": lambda site, appraisal, part: rank(measure(site, appraisal), part),
}


@dataclass(frozen=True)
class Answers:
    """The result of each financial analysis of a site.

    A result is None if the site has no table of that name, or if `failures` explains why it could
    not be calculated.
    """

    farm: FarmAnswer | None = None
    tariff: TariffAnswer | None = None
    lifecycle: LifeCycleAnswer | None = None
    electricity: ElectricityAnswer | None = None
    ranking: RankingAnswer | None = None
    failures: dict[str, Message] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return dict(_adapter().dump_python(self, mode="json", exclude_defaults=True))

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Answers":
        return _adapter().validate_python(data)


@cache
def _adapter() -> TypeAdapter[Answers]:
    return TypeAdapter(Answers)


def answer(site: SiteDescription, appraisal: Appraisal) -> Answers:
    """Run the site's financial analyses for each single option, at the handbook's sizes."""
    return answer_each(site, {key: partial(f, site, appraisal) for key, f in ANALYSES.items()})


def answer_each(site: SiteDescription, analyses: Mapping[str, Callable[[Any], Any]]) -> Answers:
    """Run each analysis that the site has a table for, and record any that fail.

    One failed analysis affects neither the others nor the site's answer.
    """
    found, failures = {}, {}
    for table, analyse in analyses.items():
        if (part := getattr(site, table)) is None:
            continue
        try:
            found[table] = _finite(analyse(part))
        except InputError as error:
            failures[table] = error.problems[0].message
        except (ArithmeticError, ValueError):
            failures[table] = OUT_OF_RANGE
    return Answers(**found, failures=failures)


def _finite(found: Any) -> Any:
    """Return `found`, or raise ValueError if it contains infinity or NaN.

    A stored result cannot contain those.
    """
    json.dumps(asdict(found), allow_nan=False)
    return found
