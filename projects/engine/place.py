"""Where a site is: the part of its description that every scenario shares."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from common.engine.validation import Name, Number, Part, Remark


class Place(Part):
    """A site's name, reference, coordinates, altitude and time zone."""

    name: Name
    reference: Name | None = None
    altitude_m: Annotated[Number, Field(ge=-450, le=6000)] = 0
    latitude_deg: Annotated[Number, Field(ge=-90, le=90)] | None = None
    longitude_deg: Annotated[Number, Field(ge=-180, le=180)] | None = None
    utc_offset_hours: Annotated[Number, Field(ge=-12, le=14)] | None = None


class RegisterFacts(Part):
    """The facts that a register or a survey records about a site."""

    country: Name | None = None
    district: Name | None = None
    water_source: Name | None = None
    present_technology: Name | None = None
    works: Literal["yes", "partly", "no", ""] = ""
    seen_on: datetime.date | None = Field(None, strict=False)
    credit: Annotated[Remark, Field(max_length=300)] = ""


REGISTER_FACTS = tuple(RegisterFacts.model_fields)


def latest_date_seen(now: datetime.datetime) -> datetime.date:
    """Return the last date on which a site can have been seen. It is tomorrow further east."""
    return now.astimezone(datetime.UTC).date() + datetime.timedelta(days=1)


def known_point(
    latitude_deg: float | None, longitude_deg: float | None
) -> tuple[float, float] | None:
    """Return a site's coordinates, or None if one is missing. Registers write 0, 0 for unknown."""
    if latitude_deg is None or longitude_deg is None or latitude_deg == longitude_deg == 0:
        return None
    return latitude_deg, longitude_deg
