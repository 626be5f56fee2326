"""API operations that start a study, follow its progress and read its points."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

import numpy as np
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema, Status
from ninja.errors import HttpError
from ninja.pagination import paginate

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Name, Part, validate
from common.text.quantities import say
from economics.engine.studies.defaults import span_around
from economics.engine.studies.outputs import CORE, NO_OPTION, Output
from economics.engine.studies.plan import Kind, Method, Shape, Span, StudyPlan
from economics.engine.studies.sizes import Sizing
from economics.models.studies import Study
from economics.studies.forms.choices import StudyChoices, SystemStudyChoices
from economics.studies.jobs import StudyJob
from economics.studies.sources import recommendation_in
from economics.studies.stored import StoredStudy, known
from economics.studies.words import KINDS
from economics.systems.results import read_snapshot
from exchange.api.appraisals import result_of
from exchange.api.base import Pages, permitted_row
from projects.access import Request, rate_limits
from projects.deleting import acts
from projects.jobs.stalls import is_stalled
from projects.models import Job, Site
from projects.models.scope import Action

router = Router(tags=["Studies"])

Value = Annotated[float, Field(ge=-1e15, le=1e15)]


class Varied(Part):
    """An input that a study varies.

    A sweep needs `values`, or a range with `steps`. A risk study needs a range, and a tornado needs
    neither.
    """

    key: Name
    values: tuple[Value, ...] = Field((), max_length=limits.API_SWEPT_VALUES)
    low: Value | None = None
    high: Value | None = None
    steps: int = Field(11, ge=2, le=limits.STUDY_POINTS)


class NewStudy(Part):
    """The request body that starts a study."""

    kind: Kind
    name: Name | None = None
    inputs: tuple[Varied, ...] = Field((), max_length=limits.STUDY_INPUTS)
    result: Name | None = Field(
        None, description="A result to store, in addition to costs, sizes and unmet demand."
    )
    method: Method = Field("monthly", description="`systems` starts from the site's answer.")
    sizing: Sizing = "as-given"
    cases: int = Field(2000, ge=10, le=limits.STUDY_POINTS)
    seed: int = Field(1, ge=0, lt=2**63)
    shape: Shape = "triangular"


class Choices(Schema):
    """The inputs that a study of a site can vary, and the results that it can report."""

    inputs: dict[str, float | None] = Field(
        description="The key of each input, with its present value."
    )
    results: list[str]


class StudyLine(Schema):
    """The summary of a study, as it appears in a list."""

    code: UUID
    name: str
    kind: str = Field(alias="job.parameters.plan.kind")
    status: str = Field(alias="job.status")
    points: int = Field(alias="job.parameters.points")
    created_at: datetime


class StudyOut(StudyLine):
    """A study, with its plan and its progress."""

    plan: dict[str, Any] = Field(alias="job.parameters.plan")
    outdated: bool = Field(
        alias="job.outdated", description="True if the site has changed since the study started."
    )
    progress: float = Field(description="The share of the study that is done, from 0 to 1.")
    problems: list[str] = Field(description="Why it failed.")
    stalled: bool = Field(
        description="True if the study is waiting and no worker is processing any job."
    )

    @staticmethod
    def resolve_stalled(study: Study) -> bool:
        return is_stalled(study.job)

    @staticmethod
    def resolve_progress(study: Study) -> float:
        return study.job.progress()

    @staticmethod
    def resolve_problems(study: Study) -> list[str]:
        return [say(problem) for problem in study.job.problems]


class Point(Schema):
    """One combination of a study's inputs, with its results."""

    inputs: dict[str, float | None]
    results: dict[str, float | str | None]
    impossible: list[str] = Field(description="The reason why the point has no results.")


class Points:
    """A study's points as a sequence, in which a slice loads only the blocks that it needs."""

    def __init__(self, stored: StoredStudy) -> None:
        self.stored = stored

    def __len__(self) -> int:
        return self.stored.points

    def __getitem__(self, wanted: slice) -> list[Point]:
        numbers, size = range(len(self))[wanted], self.stored.job.parameters["block_size"]
        indices = sorted({number // size for number in numbers})
        blocks = dict(zip(indices, self.stored.blocks(indices), strict=True))
        places = ((blocks[number // size], number % size) for number in numbers)
        return [self._point(block.table[row], block.problems.get(row, [])) for block, row in places]

    def _point(self, row: np.ndarray, problems: list[Any]) -> Point:
        stored, values = self.stored, known(row)
        results = {key: values[column.place] for key, column in stored.results.items()}
        for key, value in results.items():
            if stored.results[key].output.names_an_option:
                results[key] = None if value in (None, NO_OPTION) else stored.option_name(value)
        return Point(
            inputs={column.span.key: values[column.place] for column in stored.inputs},
            results=results,
            impossible=[stored.reason(problem) for problem in problems],
        )


def _offer(site: Site, method: Method) -> StudyChoices:
    result = result_of(site)
    described = read_snapshot(result.snapshot)
    if method != "systems":
        return StudyChoices(described)
    if (answer := recommendation_in(result)) is None or not described.option:
        raise HttpError(
            409,
            _(
                "A study of systems can start only when the site has pumps to compare and an "
                "answer."
            ),
        )
    return SystemStudyChoices(described, answer)


def _spans(offer: StudyChoices, asked: NewStudy) -> Iterator[Span]:
    groups = offer.input_choices(in_percent=asked.kind == "tornado")
    keys = {key for _group, choices in groups for key, _label in choices}
    for number, varied in enumerate(asked.inputs, 1):
        place = f"inputs.{number}"
        if varied.key not in keys:
            text = gettext_noop("This study cannot vary that input. See the site's study choices.")
            raise refusal("unknown-key", text, f"{place}.key")
        if asked.kind == "tornado":
            yield Span(key=varied.key)
        elif asked.kind == "sweep" and varied.values:
            yield Span(key=varied.key, values=tuple(sorted(set(varied.values))))
        elif varied.low is None or varied.high is None or varied.low >= varied.high:
            text = gettext_noop("Enter `low` and `high`, with `high` greater than `low`.")
            raise refusal("empty-range", text, f"{place}.high")
        else:
            variable = offer.variables[varied.key]
            given = varied.model_dump(include={"low", "high", "steps"})
            yield span_around(variable).model_copy(update=given | {"likeliest": variable.base})


def _plan(offer: StudyChoices, asked: NewStudy, result: str) -> StudyPlan:
    results = [str(o) for o in offer.outputs if asked.kind == "sweep" or not o.names_an_option]
    if result not in results:
        text = gettext_noop("This result is unknown. The results of this site are: %(known)s.")
        raise refusal("unknown-result", text, "result", known=", ".join(results))
    groups = CORE, Output.parse(result).measure.group
    spans = list(_spans(offer, asked))
    if not spans and asked.kind != "sweep":
        spans = [Span(key=s.key) if asked.kind == "tornado" else s for s in offer.usual_spans]
    kept = [str(output) for output in offer.outputs if output.measure.group in groups]
    settings = asked.model_dump(exclude={"name", "inputs", "result"})
    return validate(StudyPlan, settings | {"spans": spans, "outputs": kept})


@router.get("/sites/{uuid:code}/study-choices", response=Choices)
def read_study_choices(request: Request, code: UUID, method: Method = "monthly") -> Any:
    """List the inputs that a study of this site can vary, and the results that it can report."""
    offer = _offer(permitted_row(request.user, Action.VIEW, Site, code), method)
    inputs = {key: variable.base for key, variable in offer.variables.items()}
    return Choices(inputs=inputs, results=[str(output) for output in offer.outputs])


@router.get("/sites/{uuid:code}/studies", response=list[StudyLine])
@paginate(Pages)
def list_studies(request: Request, code: UUID) -> Any:
    """List the studies of all the site's scenarios."""
    site = permitted_row(request.user, Action.VIEW, Site, code)
    return Study.objects.alive().filter(scenario__site=site).select_related("job").order_by("pk")


@router.post("/sites/{uuid:code}/studies", response={202: StudyOut})
def start_study(request: Request, code: UUID, body: NewStudy) -> Any:
    """Start a study, which workers then run.

    Without `inputs`, a tornado or a risk study varies the default inputs.
    """
    site = permitted_row(request.user, Action.EDIT, Site, code)
    rate_limits.refuse_more_jobs(request.user)
    rate_limits.spend(limits.STARTS, request.user.pk)
    offer = _offer(site, body.method)
    result, name = body.result or offer.usual_result, body.name or str(KINDS[body.kind])
    plan = _plan(offer, body, result)
    return Status(202, StudyJob.start(site.chosen, request.user, plan, name, result))


@router.get("/studies/{uuid:code}", response=StudyOut)
def read_study(request: Request, code: UUID) -> Any:
    return permitted_row(request.user, Action.VIEW, Study, code)


@router.get("/studies/{uuid:code}/points", response=list[Point])
@paginate(Pages)
def list_points(request: Request, code: UUID) -> Any:
    """List a study's points. Returns 409 until the study's `status` is `done`."""
    study = permitted_row(request.user, Action.VIEW, Study, code)
    if study.job.status != Job.Status.DONE:
        raise HttpError(409, _("The points are available only when the study has finished."))
    return Points(StoredStudy(study))


@router.delete("/studies/{uuid:code}", response={204: None})
def delete_study(request: Request, code: UUID) -> Any:
    """Delete a study, and cancel it if it is running."""
    acts.delete(permitted_row(request.user, Action.EDIT, Study, code), request.user)
    return Status(204, None)
