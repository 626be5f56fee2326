"""Uploading a wind file, answering its questions, and fetching by coordinates."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.engine.messages import InputError
from common.text import quantities
from projects.access import Request, needs
from projects.jobs.queue import cancel
from projects.models import Job, Organisation, Scenario
from projects.models.scope import Action
from projects.sites.editing import posted
from sizing.models.records import WindUpload
from sizing.readers.grids import is_grid
from sizing.records import uploads
from sizing.records.arrival import NextPage, RecordDestination
from sizing.records.fetching import require_fetching
from sizing.records.forms import AnswersForm, FetchForm, UploadForm, add_refusal
from sizing.records.grids import receive_grid
from sizing.records.jobs import KINDS, FetchPower, ReadUpload
from sizing.records.views import go_on, show_form, site_context


def _surroundings(scenario: Scenario | None) -> dict[str, Any]:
    return site_context(scenario) if scenario else {"back": reverse("records")}


def _upload_url(owner: WindUpload | Job) -> str:
    if owner.scenario:
        return reverse("wind-upload", args=[owner.scenario.code])
    return reverse("record-upload", args=[owner.organisation.code])


@needs(Action.EDIT, Organisation)
def record_upload(request: Request, organisation: Organisation) -> HttpResponse:
    return _upload(request, organisation.pk, None)


@needs(Action.EDIT, Scenario)
def wind_upload(request: Request, scenario: Scenario) -> HttpResponse:
    return _upload(request, scenario.site.project.organisation_id, scenario)


def _upload(request: Request, organisation_id: int, scenario: Scenario | None) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None, scenario=scenario)
    if form.is_valid():
        file, with_sunshine = form.cleaned_data["file"], form.cleaned_data.get("with_sunshine")
        destination = RecordDestination(
            organisation_id, request.user, scenario, bool(with_sunshine)
        )
        name = form.cleaned_data["name"] or file.name[:200]
        try:
            if is_grid(file):
                return go_on(request, receive_grid(file, name, destination))
            return _read(request, uploads.hold(file, name, destination))
        except InputError as error:
            add_refusal(form, "file", error)
    return show_form(
        request,
        form,
        "sizing/records/upload.html",
        title=_("Upload a wind file"),
        button=_("Upload"),
        **_surroundings(scenario),
    )


def _read(request: Request, upload: WindUpload) -> HttpResponse:
    """Read a small file now, and a large one on the worker. One that fails is removed."""
    if upload.large:
        return redirect("record-job", ReadUpload.start(upload).code)
    try:
        return go_on(request, uploads.settle(upload, uploads.read(upload)))
    except Exception:
        WindUpload.objects.filter(pk=upload.pk).delete()
        raise


@needs(Action.EDIT, WindUpload)
def upload(request: Request, upload: WindUpload) -> HttpResponse:
    """The preview, and the questions that the file leaves open."""
    if upload.job:
        return redirect("record-job", upload.job.code)
    form = AnswersForm(posted(request), upload)
    if form.is_valid():
        upload.answers |= form.cleaned_data
        row = WindUpload.objects.filter(pk=upload.pk)
        row.update(answers=upload.answers, touched_at=timezone.now())
        try:
            return _read(request, upload)
        except InputError as error:
            messages.error(request, " ".join(quantities.say(p.message) for p in error.problems))
            return redirect(_upload_url(upload))
    return show_form(
        request,
        form,
        "sizing/records/questions.html",
        title=upload.name,
        upload=upload,
        button=_("Save the record") if form.found else _("Continue"),
        **(_surroundings(upload.scenario) | {"back": None}),
    )


@needs(Action.EDIT, WindUpload)
@require_POST
def upload_cancel(request: Request, upload: WindUpload) -> HttpResponse:
    with transaction.atomic():
        cancel([upload.job] if upload.job else [])
        WindUpload.objects.filter(pk=upload.pk).delete()
    messages.info(request, _("The upload was discarded."))
    return redirect(_surroundings(upload.scenario)["back"])


@needs(Action.EDIT, Organisation)
def record_fetch(request: Request, organisation: Organisation) -> HttpResponse:
    return _fetch(request, organisation.pk, None)


@needs(Action.EDIT, Scenario)
def wind_fetch(request: Request, scenario: Scenario) -> HttpResponse:
    """Serve the address at which release 0.1.0 fetched wind for a site."""
    return _fetch(request, scenario.site.project.organisation_id, scenario)


def _fetch(request: Request, organisation_id: int, scenario: Scenario | None) -> HttpResponse:
    try:
        require_fetching()
    except InputError as error:
        raise PermissionDenied(quantities.say(error.problems[0].message)) from None
    form = FetchForm(posted(request), scenario)
    if form.is_valid():
        with_sunshine = form.cleaned_data.pop("with_sunshine", False)
        destination = RecordDestination(organisation_id, request.user, scenario, with_sunshine)
        return redirect("record-job", FetchPower.start(destination, **form.cleaned_data).code)
    return show_form(
        request,
        form,
        title=_("Fetch wind from NASA POWER"),
        intro=_(
            "Get ten years of hourly wind and solar irradiation from a global weather model. The "
            "server sends NASA the coordinates of the centre of the grid cell. Data from a nearby "
            "weather station is usually better."
        ),
        button=_("Fetch"),
        **_surroundings(scenario),
    )


@login_required
def record_job(request: Request, code: UUID) -> HttpResponse:
    """Follows the reading or fetching that the caller started, and then goes on."""
    own = Job.objects.permitted(request.user, Action.EDIT).filter(created_by=request.user)
    job = get_object_or_404(own, code=code, kind__in=KINDS)
    if job.result:
        return go_on(request, NextPage(**job.result))
    context = {"job": job, "title": job.parameters["name"], "upload_url": _upload_url(job)}
    context["fetching"] = job.kind != ReadUpload.name
    return render(request, "sizing/records/job.html", context | _surroundings(job.scenario))
