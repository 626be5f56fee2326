"""Storing a wind record, and finding its readings again."""

import hashlib
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from sizing.engine.analysis.statistics import summarise
from sizing.engine.record import WindData, days_covered
from sizing.engine.site_wind import horizontal_kwh_m2_per_day, tables_by_height
from sizing.models.records import WindRecord, WindRecordContent


def wind_data(organisation_id: int, sha256: str | None) -> WindData | None:
    """The readings that a snapshot names, even if their record has been deleted since."""
    if not sha256:
        return None
    contents = WindRecordContent.objects.filter(
        record__organisation=organisation_id, record__sha256=sha256
    )
    stored = contents.values_list("data", flat=True).first()
    return None if stored is None else WindData.from_bytes(bytes(stored))


def readings_of(record: WindRecord) -> WindData:
    return WindData.from_bytes(bytes(record.content.data))


def summary_of(record: WindRecord) -> dict[str, Any]:
    return WindRecordContent.objects.values_list("summary", flat=True).get(record=record)


@dataclass(frozen=True)
class RecordDraft:
    """A wind record that is calculated but not yet saved, so that no transaction waits."""

    fields: dict[str, Any]
    summary: dict[str, Any]
    packed: bytes

    @classmethod
    def of(cls, data: WindData) -> "RecordDraft":
        packed = data.to_bytes()
        fields = {
            "sha256": hashlib.sha256(packed).hexdigest(),
            "format": data.format[:100],
            "kind": data.kind.value,
            "step_s": data.step_s,
            "height_m": data.lowest().height_m,
            "mean_m_s": data.mean_m_s(),
            "roughness_m": data.roughness_m,
            "utc_offset_hours": data.utc_offset_hours,
            "measured": data.measured,
            "latitude_deg": data.latitude_deg,
            "longitude_deg": data.longitude_deg,
            "wind_tables": tables_by_height(data),
            "horizontal_kwh_m2_per_day": horizontal_kwh_m2_per_day(data),
        }
        return cls(fields | period(data), summarise(data), packed)

    @transaction.atomic
    def save(self, organisation_id: int, name: str, **more: Any) -> WindRecord:
        record = WindRecord.objects.create(
            organisation_id=organisation_id, name=name[:200], **(self.fields | more)
        )
        WindRecordContent.objects.create(record=record, data=self.packed, summary=self.summary)
        record.refresh_from_db()
        return record


def period(data: WindData) -> dict[str, str]:
    """The first and last day, as ISO dates, of a record that has real ones."""
    if data.typical_year or not len(data.times):
        return {}
    return days_covered(data.times, data.step_s)


def store_record(organisation_id: int, name: str, data: WindData, **more: Any) -> WindRecord:
    """A new record of `data`. `more` gives further fields, such as `created_by`."""
    return RecordDraft.of(data).save(organisation_id, name, **more)
