"""Where a site is: the part of its description that every scenario shares."""

from typing import Annotated

from pydantic import Field

from common.engine.validation import Name, Number, Part


class Place(Part):
    """A site's name, reference, coordinates, altitude and time zone."""

    name: Name
    reference: Name | None = None
    altitude_m: Annotated[Number, Field(ge=-450, le=6000)] = 0
    latitude_deg: Annotated[Number, Field(ge=-90, le=90)] | None = None
    longitude_deg: Annotated[Number, Field(ge=-180, le=180)] | None = None
    utc_offset_hours: Annotated[Number, Field(ge=-12, le=14)] | None = None
