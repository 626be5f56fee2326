"""The monthly method's full results for a site, calculated once and stored as shown."""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from common.engine.moved import forward_moved_names
from economics.engine.answers import Answers, answer
from economics.engine.appraisal import Appraisal, appraise
from economics.engine.breakeven import PriceCurve, WindSpeedCurve, price_curves, wind_speed_curve
from economics.engine.description import SiteDescription
from economics.engine.hourly.appraisal import Simulated, appraise_hourly
from economics.engine.verdict import Verdict, give_verdict
from sizing.engine.curves import OutputCurve, SizePoint, output_curve, pump_size_curve
from sizing.engine.hourly.source import has_real_hours
from sizing.engine.record import WindData


@dataclass(frozen=True)
class Findings:
    """A site's appraisal with its conclusions, chart curves and financial analyses.

    Stored results are read back into these classes, so a new field in any needs a default.
    """

    appraisal: Appraisal
    verdict: Verdict
    output_curve: OutputCurve
    pump_size_curve: list[SizePoint]
    price_curves: list[PriceCurve]
    wind_speed_curve: WindSpeedCurve | None
    """Always by the monthly method."""
    simulated: Simulated | None = None
    """The tank simulations behind the appraisal, where it rests on a record's hours."""
    answers: Answers = field(default_factory=Answers)

    def to_json(self) -> dict[str, Any]:
        return dict(_adapter().dump_python(self, mode="json"))

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Findings":
        return _adapter().validate_python(data)


@cache
def _adapter() -> TypeAdapter[Findings]:
    return TypeAdapter(Findings)


def findings_for(site: SiteDescription, data: WindData | None = None) -> Findings:
    """Calculate a site's findings.

    A record with measured hours is simulated, which may wait for numba, so do that in a worker.
    """
    appraisal = monthly = appraise(site)
    simulated = None
    if has_real_hours(data):
        appraisal, simulated = appraise_hourly(site, data)
    verdict = give_verdict(site, appraisal)
    if simulated and simulated.sunshine:
        verdict = replace(verdict, method=(*verdict.method, simulated.sunshine))
    return Findings(
        appraisal=appraisal,
        verdict=verdict,
        output_curve=output_curve(site, appraisal.design),
        pump_size_curve=pump_size_curve(site, appraisal.design),
        price_curves=price_curves(site, appraisal),
        wind_speed_curve=wind_speed_curve(site, monthly),
        simulated=simulated,
        answers=answer(site, appraisal),
    )


__getattr__ = forward_moved_names(__name__)
