"""A site's findings without the curves of its charts, which take most of the time."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from economics.engine.answers import Answers, answer
from economics.engine.appraisal import Appraisal, appraise
from economics.engine.breakeven import price_curves, wind_speed_curve
from economics.engine.description import SiteDescription
from economics.engine.findings import Findings
from economics.engine.verdict import Verdict, give_verdict
from sizing.engine.curves import output_curve, pump_size_curve


@dataclass(frozen=True)
class Brief:
    """A site's findings by the monthly method, without the curves of its charts."""

    appraisal: Appraisal
    verdict: Verdict
    answers: Answers = field(default_factory=Answers)

    @classmethod
    def of(cls, site: SiteDescription) -> "Brief":
        appraisal = appraise(site)
        return cls(appraisal, give_verdict(site, appraisal), answer(site, appraisal))

    def with_curves(self, site: SiteDescription) -> Findings:
        return Findings(
            appraisal=self.appraisal,
            verdict=self.verdict,
            output_curve=output_curve(site, self.appraisal.design),
            pump_size_curve=pump_size_curve(site, self.appraisal.design),
            price_curves=price_curves(site, self.appraisal),
            wind_speed_curve=wind_speed_curve(site, self.appraisal),
            answers=self.answers,
        )

    def to_json(self) -> dict[str, Any]:
        return dict(_adapter().dump_python(self, mode="json"))

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Brief":
        return _adapter().validate_python(data)

    @staticmethod
    def is_stored(data: dict[str, Any]) -> bool:
        """Return whether a result's data lacks the curves of the full findings."""
        return "output_curve" not in data


@cache
def _adapter() -> TypeAdapter[Brief]:
    return TypeAdapter(Brief)


def read_appraisal(data: dict[str, Any]) -> Appraisal:
    """Read only the appraisal from a stored brief, or from whole findings."""
    return _appraisal_adapter().validate_python(data["appraisal"])


@cache
def _appraisal_adapter() -> TypeAdapter[Appraisal]:
    return TypeAdapter(Appraisal)
