"""A study with the same model as the site's answer: every system, hour by hour."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import groupby

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from economics.engine.appraisal import appraise
from economics.engine.description import SiteDescription
from economics.engine.studies import tornado
from economics.engine.studies.model import Point, StudyModel
from economics.engine.studies.outputs import NO_OPTION, Output
from economics.engine.studies.plan import StudyPlan
from economics.engine.studies.system_inputs import SystemVariable, system_codes, system_variable
from economics.engine.studies.system_points import SystemPoints
from economics.engine.studies.variables import refuse_overlap, variables_by
from economics.engine.systems.memory import Memory
from economics.engine.systems.ranking import sorted_by_rank
from economics.engine.systems.results import Recommendation, SystemResult
from sizing.engine.hourly.hours import HOURS_PER_YEAR
from sizing.engine.record import WindData
from sizing.engine.target import demand_is_well_yield

# Processor seconds, fitted to the times in docs/benchmarks.md.
_COSTING_SECONDS = 0.0001
_HELD_SECONDS_A_YEAR = 0.002
_RESIZED_SECONDS_A_YEAR = 0.1
"""Each is for one system. One with no rotor or array to find takes a tenth as long to resize."""
_BLOCK_SECONDS = 3
_MOST_POINTS_A_BLOCK = 1000


class SystemsModel(StudyModel):
    """Calculates every system's results hour by hour for any values of the inputs."""

    variables: Sequence[SystemVariable]

    def __init__(
        self,
        site: SiteDescription,
        plan: StudyPlan,
        answer: Recommendation,
        record: WindData | None = None,
        memory: Memory | None = None,
    ) -> None:
        """Prepare the study from the site's `answer`.

        A sweep's price inputs are put last, so that they change fastest.
        """
        self.site, self.answer, self.record, self._memory = site, answer, record, memory
        make = partial(system_variable, site, answer, appraise(site))
        variables = variables_by(site, make, (span.key for span in plan.spans))
        if plan.kind != "tornado":
            refuse_overlap(variables)
        pairs = list(zip(plan.spans, variables, strict=True))
        if plan.kind == "sweep":
            pairs.sort(key=lambda pair: not pair[1].physical)
        self.plan = plan.model_copy(update={"spans": tuple(span for span, _ in pairs)})
        self.variables = [variable for _, variable in pairs]
        self.outputs = [Output.parse(key) for key in plan.outputs]
        self._codes = system_codes(site)
        self._by_unit_cost = demand_is_well_yield(site)

    @cached_property
    def _points(self) -> SystemPoints:
        held, memory = self.plan.sizing == "held", self._memory or Memory()
        return SystemPoints(
            self.site, self.answer, self.variables, self._codes, held, self._record_for, memory
        )

    def each(self, points: list[list[float]], tick: Callable[[], None]) -> Iterator[Point]:
        """Yield each point's result, costing together neighbours that differ only in price."""
        physical = [n for n, variable in enumerate(self.variables) if variable.physical]
        for _, alike in groupby(points, lambda values: [values[n] for n in physical]):
            tick()
            made = [(self._site_at(values), values) for values in alike]
            possible = [(site, at) for site, at in made if isinstance(site, SiteDescription)]
            # A point that can't be simulated gives its own reason below.
            with suppress(InputError):
                self._points.prepare([site for site, _ in possible], [at for _, at in possible])
            for site, values in made:
                tick()
                yield self._outcome(site, values)

    def _point(self, site: SiteDescription, values: Sequence[float | None]) -> Point:
        systems = self._points.at(site, values)
        ranked = sorted_by_rank(list(systems.values()), self._by_unit_cost)
        best = ranked[0] if ranked and ranked[0].ranked else None
        mills = (s.pumps[0].rotor_diameter_m for s in ranked if s.technologies == ("wind",))
        of_site = {
            "cheapest": next((code for code, s in systems.items() if s is best), NO_OPTION),
            "lowest_unit_cost": best.unit_cost if best else None,
            "rotor_diameter_m": next(mills, None),
        }
        figures = (
            of_site[o.name] if o.option is None else _figure(systems.get(o.option), o.name)
            for o in self.outputs
        )
        return Point([math.nan if x is None else x for x in figures], systems=tuple(ranked))

    @property
    def seconds(self) -> float:
        """Estimate how many seconds the study takes on one worker."""
        plan, physical = self.plan, [v for v in self.variables if v.physical]
        if plan.kind == "tornado":
            return sum(tornado.MOST_SIMULATED * self._simulation_seconds([v]) for v in physical)
        simulations = plan.points / self._points_a_simulation
        return simulations * self._simulation_seconds(physical) + plan.points * self._point_seconds

    @property
    def minutes(self) -> int:
        return max(1, math.ceil(self.seconds / 60))

    def refuse_too_long(self) -> None:
        if self.minutes > limits.STUDY_MINUTES:
            text = gettext_noop(
                "This study would take about %(taken_minutes)s, and the limit is "
                "%(most_minutes)s. Use fewer points or inputs, or keep the sizes fixed."
            )
            minutes = {"taken_minutes": self.minutes, "most_minutes": limits.STUDY_MINUTES}
            raise refusal("too-long", text, "inputs", **minutes)

    @property
    def points_a_block(self) -> int:
        """Return the block size, keeping points that share a simulation together."""
        shared, physical = self._points_a_simulation, [v for v in self.variables if v.physical]
        seconds = self._simulation_seconds(physical) + shared * self._point_seconds
        return min(shared * max(1, int(_BLOCK_SECONDS / seconds)), _MOST_POINTS_A_BLOCK)

    @property
    def _points_a_simulation(self) -> int:
        counts = zip(self.plan.counts, self.variables, strict=True)
        if self.plan.kind == "sweep":
            return math.prod(count for count, variable in counts if not variable.physical)
        return 1 if any(variable.physical for variable in self.variables) else self.plan.points

    @property
    def _point_seconds(self) -> float:
        return _COSTING_SECONDS * max(1, sum(bool(s.costs) for s in self.answer.systems))

    def _simulation_seconds(self, physical: list[SystemVariable]) -> float:
        names, basis = [option.name for option in self.site.option], self.answer.basis
        years = basis.hours * basis.runs / HOURS_PER_YEAR if basis else 1
        for variable, span in zip(self.variables, self.plan.spans, strict=True):
            if variable.key.name == "synthetic_years":
                years = max(years, span.high, *span.values)
        moved = [
            system
            for system in self.answer.systems
            if system.costs
            and any(v.moves(self.site, names.index(n)) for v in physical for n in system.options)
        ]
        searched = sum(_has_free_size(system) for system in moved)
        searches = searched + 0.1 * (len(moved) - searched)
        resizing = 0 if self.plan.sizing == "held" else _RESIZED_SECONDS_A_YEAR * searches
        return years * (_HELD_SECONDS_A_YEAR * len(moved) + resizing)


def _has_free_size(system: SystemResult) -> bool:
    pumps = (pump for pump in system.pumps if pump.technology in ("wind", "solar"))
    return any({"rotor_diameter_m", "peak_wp"}.isdisjoint(pump.held) for pump in pumps)


def _figure(system: SystemResult | None, name: str) -> float | None:
    if system is None:
        return 0 if name == "ranked" else None
    figure: float | None = getattr(system, name)
    return figure


def study_model(
    site: SiteDescription,
    plan: StudyPlan,
    answer: Recommendation | None,
    record: WindData | None = None,
    memory: Memory | None = None,
) -> StudyModel:
    """Return the model for the plan's method, or raise InputError if it does not fit."""
    if plan.method != "systems":
        return StudyModel(site, plan, record)
    if answer is None or not site.option:
        text = gettext_noop(
            "A study of systems can start only when the site has pumps to compare and an answer."
        )
        raise refusal("no-answer", text, "method")
    return SystemsModel(site, plan, answer, record, memory)
