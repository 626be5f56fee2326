"""The `sweep` command, which appraises a site at every combination of some inputs' values."""

import json
import math
from argparse import ArgumentParser
from collections.abc import Iterator
from itertools import islice
from typing import Any, get_args

from django.core.management.base import CommandError
from tabulate import tabulate

from common.commands import Report
from common.engine.messages import InputError, Problem, gettext_noop, refusal
from common.engine.numbers import parse_number
from common.engine.validation import validate
from common.text.quantities import UNKNOWN, money_per, say
from economics.engine.description import SiteDescription
from economics.engine.studies.blocks import MONTHLY_POINTS_A_BLOCK, block_points
from economics.engine.studies.cautions import study_cautions
from economics.engine.studies.keys import find_key
from economics.engine.studies.model import Point, StudyModel
from economics.engine.studies.outputs import NO_OPTION, site_outputs, system_name
from economics.engine.studies.plan import Method, Span, StudyPlan
from economics.engine.studies.sizes import Sizing
from economics.engine.studies.system_inputs import system_codes, system_outputs
from economics.engine.studies.system_model import study_model
from economics.engine.systems.memory import Memory
from economics.engine.systems.recommend import recommend
from economics.engine.systems.results import SystemResult
from exchange.engine.summary import option_summary
from exchange.management.site_command import SiteCommand
from sizing.engine.record import WindData

_ROWS_A_TABLE = 1000


class Command(SiteCommand):
    """The command that prints a parameter sweep of a site file."""

    help = "Appraise a site file at every combination of the values of one to four inputs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--vary",
            action="append",
            required=True,
            metavar="KEY=V1,V2,…",
            help="a dotted site-file key, and its values or FROM:TO:STEPS",
        )
        parser.add_argument(
            "--design",
            choices=get_args(Sizing),
            default="as-given",
            help="at each point: keep the sizes in the file, fix all sizes, or resize everything",
        )
        parser.add_argument(
            "--method",
            choices=get_args(Method),
            default="monthly",
            help="systems compares systems as `recommend` does; the others use handbook sizes",
        )
        parser.add_argument(
            "--result",
            action="append",
            default=[],
            metavar="KEY",
            help="an additional result, such as option.2.break_even_volume_m3",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        """Print each point as it is calculated, because a million would not fit in memory."""
        try:
            (site, record), method = self.read_inputs(options), options["method"]
            plan = {
                "kind": "sweep",
                "spans": [_span(site, typed) for typed in options["vary"]],
                "outputs": [_result(site, method, key) for key in dict.fromkeys(options["result"])],
                "method": method,
                "sizing": options["design"],
            }
            model = _model(site, validate(StudyPlan, plan), record)
        except InputError as error:
            raise CommandError(str(error)) from None
        self.any_possible = False
        points = self._points(model)
        for text in _as_json(model, points) if options["json"] else _as_tables(model, points):
            self.stdout.write(text)
        if not self.any_possible:
            first = model.at(model.plan.inputs(0, 1)[0].tolist()).problems[0]
            raise CommandError(f"No point is possible. {first}")

    def _points(self, model: StudyModel) -> Iterator[Report]:
        for index in range(math.ceil(model.plan.points / MONTHLY_POINTS_A_BLOCK)):
            for values, point in block_points(model, index, MONTHLY_POINTS_A_BLOCK):
                self.any_possible |= not point.problems
                yield _summary(model, values, point)


def _model(site: SiteDescription, plan: StudyPlan, record: WindData | None) -> StudyModel:
    if plan.method != "systems":
        return StudyModel(site, plan, record)
    memory = Memory()
    answer = recommend(site, record, memory=memory, explain=False)
    return study_model(site, plan, answer, record, memory)


def _span(site: SiteDescription, typed: str) -> Span:
    key, _, values = (part.strip() for part in typed.rpartition("="))
    if not key or not values:
        text = gettext_noop("Write KEY=V1,V2,… or KEY=FROM:TO:STEPS.")
        raise refusal("not-a-span", text, typed[:200])
    whole = find_key(site, key).limits.whole
    try:
        if values.count(":") != 2:
            return Span(key=key, values=tuple(map(parse_number, values.split(","))))
        low, high, steps = map(parse_number, values.split(":"))
    except InputError as error:
        raise InputError(Problem(error.problems[0].message, (key,))) from None
    if steps < 2 or not steps.is_integer():
        raise refusal(
            "steps",
            gettext_noop("The number of steps must be a whole number, and at least 2."),
            key,
        )
    return Span(key=key, low=low, high=high, steps=int(steps), whole=whole)


def _result(site: SiteDescription, method: Method, key: str) -> str:
    outputs = system_outputs(site) if method == "systems" else site_outputs(site)
    known = [str(output) for output in outputs]
    if key not in known:
        text = gettext_noop("This result is unknown. The results of this site are: %(known)s.")
        raise refusal("unknown-result", text, key[:200], known=", ".join(known))
    return key


def _summary(model: StudyModel, values: list[float | None], point: Point) -> Report:
    appraisal, results = point.appraisal, {}
    for output, value in zip(model.outputs, point.results, strict=True):
        known: Any = None if math.isnan(value) else float(value)
        if output.names_an_option and known is not None:
            known = None if known == NO_OPTION else system_name(model.site, int(known))
        results[str(output)] = known
    options = appraisal.options if appraisal else ()
    systems = {"systems": [_system(each) for each in point.systems]}
    mills = (s.pumps[0].rotor_diameter_m for s in point.systems if s.technologies == ("wind",))
    return {
        "inputs": {span.key: x for span, x in zip(model.plan.spans, values, strict=True)},
        "impossible": " ".join(map(str, point.problems)) or None,
        "cheapest": point.cheapest,
        "rotor_diameter_m": (appraisal and appraisal.design.rotor_diameter_m) or next(mills, None),
        "options": [option_summary(option) for option in options],
        "outdated_quotes": [f"{o.name}: {say(q)}" for o in options for q in o.outdated_quotes],
        "results": results,
    } | (systems if model.plan.method == "systems" else {})


def _system(system: SystemResult) -> Report:
    keys = ("name", "ranked", "tank_m3", "investment", "annual_cost", "unit_cost", "unmet_percent")
    return {key: getattr(system, key) for key in keys}


def _cautions(model: StudyModel) -> list[str]:
    return [say(m) for m in study_cautions(model.site, (v.key for v in model.variables))]


def _as_json(model: StudyModel, points: Iterator[Report]) -> Iterator[str]:
    site, plan = model.site, model.plan
    head = {
        "name": site.name,
        "currency": site.money and site.money.currency,
        "method": plan.method,
        "design": plan.sizing,
        "base": {s.key: v.base for s, v in zip(plan.spans, model.variables, strict=True)},
        "cautions": _cautions(model),
    }
    yield json.dumps(head).removesuffix("}") + ', "points": ['
    for number, point in enumerate(points, 1):
        yield json.dumps(point, allow_nan=False) + ("," if number < plan.points else "")
    yield "]}"


def _as_tables(model: StudyModel, points: Iterator[Report]) -> Iterator[str]:
    site, plan = model.site, model.plan
    yield (
        f"{site.name}: cost of water in {site.money.currency}/m³"
        if site.option and site.money
        else site.name
    )
    names = [option.name for option in site.option]
    if plan.method == "systems":
        names = [system_name(site, code) for code in system_codes(site)]
    headings = [
        *(span.key for span in plan.spans),
        "Rotor, m",
        *names,
        *plan.outputs,
        "Cheapest",
        "Note",
    ]
    while rows := [_row(point, names) for point in islice(points, _ROWS_A_TABLE)]:
        unused = [] if names else [-2]
        if not any(row[-1] for row in rows):
            unused.append(-1)
        shown = [n for n in range(len(headings)) if n - len(headings) not in unused]
        top, *body = ([row[n] for n in shown] for row in (headings, *rows))
        yield "\n" + tabulate(body, top, disable_numparse=True)
    notes = _cautions(model)
    if plan.method == "systems":
        notes.insert(0, "* The system does not meet the reliability target.")
    if notes:
        yield "\n" + "\n".join(notes)


def _row(point: Report, names: list[str]) -> list[str]:
    def cell(value: Any, digits: int) -> str:
        return f"{value:.{digits}g}" if isinstance(value, float) else value or UNKNOWN

    costs = [money_per("m3", option["unit_cost"]) for option in point["options"]]
    systems = {
        system["name"]: money_per("m3", system["unit_cost"]) + ("" if system["ranked"] else " *")
        for system in point.get("systems", ())
    }
    note = "A quote was for another size." if point["outdated_quotes"] else ""
    return [
        *(cell(value, 10) for value in point["inputs"].values()),
        cell(point["rotor_diameter_m"], 3),
        *(costs or [systems.get(name, UNKNOWN) for name in names]),
        *(cell(value, 6) for value in point["results"].values()),
        point["cheapest"] or UNKNOWN,
        f"Impossible: {point['impossible']}" if point["impossible"] else note,
    ]
