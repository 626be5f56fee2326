"""Loads what a study's job starts from: a snapshot's answer and wind record."""

from common.engine.messages import gettext_noop, refusal
from economics.engine.description import SiteDescription
from economics.engine.systems.results import Recommendation
from projects.models import Result, Snapshot
from sizing.engine.record import WindData
from sizing.records.stored import wind_data


def recommendation_in(result: Result | None) -> Recommendation | None:
    stored = result.data.get("recommendation") if result else None
    return Recommendation.from_json(stored) if stored else None


def answer_of(snapshot: Snapshot) -> Recommendation | None:
    return recommendation_in(snapshot.results.filter(pending=False).order_by("pk").last())


def record_of(site: SiteDescription, organisation_id: int) -> WindData | None:
    if not site.wind.record_sha256:
        return None
    if (record := wind_data(organisation_id, site.wind.record_sha256)) is None:
        text = gettext_noop(
            "The site's wind record is not stored on this server. Choose a wind record again."
        )
        raise refusal("no-record", text)
    return record
