"""Why no design meets a target, under the codes of release 0.1.0."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from common.engine.messages import Message, gettext_noop
from economics.engine.description import Option, SiteDescription
from economics.engine.systems.binding import BindingLimits
from sizing.engine.hourly.hours import Hours
from sizing.engine.hourly.weather import Weather
from sizing.engine.warnings import GROUND_CLEARANCE_M
from windwell.legacy.minimise import Target
from windwell.legacy.question import Question
from windwell.legacy.request import Request
from windwell.legacy.rigs import rigs

_TEXTS = {
    "rotor-limit": gettext_noop("The rotor would have to be larger than the limit of %(rotor_m)s."),
    "tower": gettext_noop("The tower is too low to keep a large enough rotor clear of the ground."),
    "catalogue": gettext_noop("No pump in the catalogue is large enough or starts easily enough."),
    "month-limit": gettext_noop(
        "The limit of %(limit_percent)s for the worst month is too strict."
    ),
    "wind": gettext_noop(
        "The wind is too weak, or the pump stops for too long, for a tank of %(tank_m3)s."
    ),
    "curve": gettext_noop(
        "Your own output curve delivers too little water, even with a tank of %(tank_m3)s."
    ),
    "least-unmet": gettext_noop(
        "The best design within the limits leaves %(unmet_percent)s of the annual demand unmet."
    ),
}


@dataclass(frozen=True)
class Case:
    """A search request, which can be repeated with some of its limits removed."""

    site: SiteDescription
    hours: Hours
    request: Request
    target: Target
    clear_ground: bool = True

    def questions(self, weather: Weather | None = None, *others: Option) -> list[Question]:
        """Return a question for each machine and tower."""
        weather = weather or Weather(self.site, self.hours, None)
        plans = rigs(self.site, self.hours, self.request, clear_ground=self.clear_ground)
        return [Question(self.site, weather, self.target, plan(), others) for plan in plans]

    def reach(self) -> tuple[bool, float | None]:
        """Return whether any pump meets the target with the largest tank, and the least unmet."""
        questions = self.questions()
        runs = filter(None, (question.closest() for question in questions))
        least = min((run.reliability.unmet_percent for run in runs), default=None)
        return any(question.cheapest() for question in questions), least

    def without(self, *limits: str) -> "Case":
        case = self
        for limit in limits:
            case = case._lift(limit)
        return case

    def _lift(self, limit: str) -> "Case":
        if limit in ("well-yield", "well-bore"):
            key = "yield_m3_per_hour" if limit == "well-yield" else "diameter_mm"
            well = self.site.well.model_copy(update={key: None})
            return replace(self, site=self.site.model_copy(update={"well": well}))
        if limit in ("rotor-limit", "catalogue"):
            change: dict[str, object] = (
                {"catalogue": ()} if limit == "catalogue" else {"max_rotor_m": 100}
            )
            return replace(self, request=self.request.model_copy(update=change))
        if limit == "month-limit":
            return replace(self, target=replace(self.target, max_month_unmet_percent=None))
        if limit == "tank-limit":
            usual_m3 = Target.of(self.site, Request()).max_tank_m3
            return replace(self, target=replace(self.target, max_tank_m3=usual_m3))
        return replace(self, clear_ground=False)

    def limits(self) -> dict[str, dict[str, float | None]]:
        """Return the limits in force, with the values that their messages show."""
        well, request, target = self.site.well, self.request, self.target
        limits: dict[str, dict[str, float | None]] = {
            "well-yield": {"yield_m3_per_hour": well.yield_m3_per_hour},
            "well-bore": {"bore_mm": well.diameter_mm},
            "rotor-limit": {"rotor_m": request.max_rotor_m},
            "month-limit": {"limit_percent": target.max_month_unmet_percent},
            "tank-limit": {"tank_m3": request.max_tank_m3},
        }
        limits |= {"tower": {}} if request.max_rotor_m else {}
        limits |= {"catalogue": {}} if request.catalogue else {}
        return {name: values for name, values in limits.items() if None not in values.values()}


def binding_limits(case: Case) -> Iterator[Message]:
    """Yield each limit whose removal alone would be enough, or else a smallest set to remove."""
    return why_none(case, case.questions())


def why_none(case: Case, questions: Sequence[Question]) -> Iterator[Message]:
    """Yield the limits that bind the question that comes closest to the target."""
    runs = [(run, question) for question in questions if (run := question.closest())]
    if not runs:
        reasons = questions[0].obstacles() if questions else [Message("tower", _TEXTS["tower"])]
        yield from (_renamed(case, reason, paired=False) for reason in reasons)
        return
    run, question = min(runs, key=lambda pair: pair[0].reliability.unmet_percent)
    for reason in BindingLimits(run.comparison, run.plan).reasons():
        yield _renamed(case, reason, paired=bool(question.others))
    least = run.reliability.unmet_percent
    if "month-limit" in case.limits() and least <= case.target.max_unmet_percent:
        yield _limit(case, "month-limit")
    yield Message("least-unmet", _TEXTS["least-unmet"], {"unmet_percent": float(f"{least:.3g}")})


def _renamed(case: Case, reason: Message, *, paired: bool) -> Message:
    request, tank = case.request, {"tank_m3": case.target.max_tank_m3}
    if reason.code in ("weather", "repairs") and not paired:
        return Message("wind", _TEXTS["wind"], tank)
    if reason.code != "tower" and "rotor_diameter_m" not in reason.values:
        return reason
    if request.catalogue:
        smallest_m = min(entry.rotor_diameter_m for entry in request.catalogue)
        allowed = smallest_m <= (request.max_rotor_m or math.inf)
        return _limit(case, "catalogue" if allowed else "rotor-limit")
    if reason.code == "held-size":
        return Message("wind", _TEXTS["curve"], tank)
    if request.max_rotor_m is None:
        return reason
    tallest_m = max((case.site.wind_pump.hub_height_m, *request.towers_m))
    clear = not case.clear_ground or request.max_rotor_m <= 2 * (tallest_m - GROUND_CLEARANCE_M)
    return _limit(case, "rotor-limit" if clear else "tower")


def _limit(case: Case, name: str) -> Message:
    return Message(name, _TEXTS[name], case.limits()[name])
