"""An uploaded file on its way to being a record. It is read afresh after each round of answers."""

import gzip
import io
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from common.engine.messages import gettext_noop, refusal
from sizing.engine.record import WindData
from sizing.engine.site_wind import has_hours
from sizing.models.records import WindUpload
from sizing.readers import Ambiguous, Choices, read_wind
from sizing.readers.source import unpacks_within
from sizing.records.arrival import NextPage, RecordDestination
from sizing.records.stored import RecordDraft, period

LARGEST_READ_AT_ONCE_BYTES = 2_000_000
"""Longer text is read on the worker, and so is every workbook and packed file."""

OpenQuestions = dict[str, Any]
"""`questions` with the first `rows`; or the `facts` that are lacking, with what was `found`."""


def hold(file: UploadedFile, name: str, destination: RecordDestination) -> WindUpload:
    """Keep the file in the database, where a worker on another machine can reach it too."""
    assert destination.user is not None
    remove_abandoned()
    small = unpacks_within(file.read(LARGEST_READ_AT_ONCE_BYTES + 1), LARGEST_READ_AT_ONCE_BYTES)
    packed = io.BytesIO()
    with gzip.GzipFile(fileobj=packed, mode="wb", compresslevel=1) as packing:
        packing.writelines(file.chunks())
    return WindUpload.objects.create(
        organisation_id=destination.organisation_id,
        scenario=destination.scenario,
        created_by=destination.user,
        with_sunshine=destination.with_sunshine,
        name=name,
        large=not small,
        packed=packed.getvalue(),
    )


def destination_of(upload: WindUpload) -> RecordDestination:
    return RecordDestination(
        upload.organisation_id, upload.created_by, upload.scenario, upload.with_sunshine
    )


def remove_abandoned() -> None:
    WindUpload.objects.abandoned().delete()


def read(
    upload: WindUpload, progress: Callable[[float], None] | None = None
) -> RecordDraft | OpenQuestions:
    """The record, or what must be asked first. Raises InputError for a file that is of no use."""
    file = io.BytesIO(gzip.decompress(upload.packed))
    try:
        data = read_wind(file, Choices.from_json(upload.answers), progress)
    except Ambiguous as doubt:
        return {"questions": list(map(asdict, doubt.questions)), "rows": doubt.preview}
    for fact in ("roughness_m", "utc_offset_hours", "measured"):
        if getattr(data, fact) is None:
            data = replace(data, **{fact: upload.answers.get(fact)})
    if facts := _lacking(data):
        return {"facts": facts + ["measured"] * (data.measured is None), "found": _found(data)}
    return RecordDraft.of(data)


def _lacking(data: WindData) -> list[str]:
    lacks = {
        "height_m": data.lowest().height_m is None,
        "roughness_m": data.roughness_m is None,
        "utc_offset_hours": data.utc_offset_hours is None and has_hours(data),
    }
    return [fact for fact, lacking in lacks.items() if lacking]


def _found(data: WindData) -> dict[str, Any]:
    lowest = data.lowest()
    return period(data) | {
        "format": data.format,
        "station": data.station,
        "column": lowest.label,
        "height_m": lowest.height_m,
        "roughness_m": data.roughness_m,
        "readings": lowest.readings,
        "missing": lowest.missing,
        "mean_m_s": lowest.mean_m_s,
        "monthly_mean_m_s": data.monthly_mean_m_s(),
        "notes": list(map(asdict, data.notes)),
    }


@transaction.atomic
def settle(upload: WindUpload, outcome: RecordDraft | OpenQuestions) -> NextPage:
    """Keep the questions with the upload, or make the record and remove the upload."""
    row = WindUpload.objects.filter(pk=upload.pk)
    if isinstance(outcome, RecordDraft):
        if row.delete()[0]:
            return destination_of(upload).receive(outcome, upload.name)
    elif row.update(asked=outcome, job=None, touched_at=timezone.now()):
        return NextPage(reverse("upload", args=[upload.code]))
    raise gone()


def gone() -> Exception:
    return refusal("upload-gone", gettext_noop("This upload has already ended."))
