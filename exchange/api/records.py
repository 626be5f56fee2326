"""API operations for wind records."""

from datetime import date, datetime
from typing import Any
from uuid import UUID

from ninja import Field, Router, Schema
from ninja.pagination import paginate

from common.text.quantities import say
from exchange.api.base import Pages, permitted_row
from projects.access import Request
from projects.models.scope import Action
from sizing.models.records import WindRecord
from sizing.records.stored import summary_of

router = Router(tags=["Wind records"])


class RecordLine(Schema):
    """The summary of a wind record, as it appears in a list."""

    code: UUID
    organisation: UUID = Field(alias="organisation.code")
    name: str
    sha256: str
    format: str
    kind: str
    step_s: int | None
    height_m: float | None
    mean_m_s: float = Field(description="The mean wind speed at `height_m`, the lowest height.")
    roughness_m: float | None
    utc_offset_hours: float | None
    measured: bool | None
    latitude_deg: float | None
    longitude_deg: float | None
    first_day: date | None
    last_day: date | None
    created_at: datetime


class RecordOut(RecordLine):
    """A wind record, with its monthly figures and notes."""

    wind_tables: list[dict[str, Any]] = Field(
        description="For each height, from the lowest: the keys of a description's `wind`."
    )
    horizontal_kwh_m2_per_day: list[float] | None
    notes: list[str] = Field(
        description="Warnings about the file, and then the assumptions made about it."
    )

    @staticmethod
    def resolve_notes(record: WindRecord) -> list[str]:
        summary = summary_of(record)
        return [say(note) for note in summary["flags"] + summary["notes"]]


@router.get("/wind-records", response=list[RecordLine])
@paginate(Pages)
def list_wind_records(request: Request) -> Any:
    """List the wind records of your organisations, and those that your projects use."""
    return WindRecord.objects.permitted(request.user).select_related("organisation").order_by("pk")


@router.get("/wind-records/{uuid:code}", response=RecordOut)
def read_wind_record(request: Request, code: UUID) -> Any:
    return permitted_row(request.user, Action.VIEW, WindRecord, code)
