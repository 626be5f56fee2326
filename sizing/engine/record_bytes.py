"""The stored form of a wind record. Databases keep it for ever, so every version stays readable.

Version 1 is `MAGIC`, a version byte and one zlib stream. The stream holds the length of a JSON
description (4 bytes, little-endian), the description, and the arrays one after another. In the
description an array is `[offset, count]`. Arrays are little-endian float64, except the times,
which are int64 differences in seconds, starting from 1970. Nothing is rounded.

Release 0.1.0 wrote no `stamp_position`, so without one a record has that of its format. It is
written only where it differs, so that a file which is uploaded again keeps its checksum.
"""

import json
import zlib
from typing import Any

import numpy as np

from common.engine.messages import Message, gettext_noop, refusal
from sizing.engine.record import (
    STAMP_AT_END,
    STAMP_AT_MIDDLE,
    STAMP_AT_START,
    Channel,
    Distribution,
    Kind,
    WindData,
)
from sizing.engine.sun import zone_of_longitude

MAGIC = b"WWIND"
VERSION = 1

_RECORD_VALUES = (
    "format",
    "step_s",
    "typical_year",
    "station",
    "latitude_deg",
    "longitude_deg",
    "altitude_m",
    "utc_offset_hours",
    "roughness_m",
    "measured",
)
_RECORD_ARRAYS = ("irradiance_w_m2", "temperature_celsius")
_CHANNEL_VALUES = ("label", "height_m")
_CHANNEL_ARRAYS = ("speed_m_s", "direction_deg")
_DISTRIBUTION_VALUES = ("month", "hours", "first_sector_deg")
_DISTRIBUTION_ARRAYS = ("edges_m_s", "shares", "sector_shares", "weibull_a_m_s", "weibull_k")
_UNWRITTEN_POSITIONS = {
    **dict.fromkeys(("INMET", "Open-Meteo"), STAMP_AT_END),
    **dict.fromkeys(("NSRDB", "PVGIS"), STAMP_AT_MIDDLE),
}

Names = tuple[str, ...]


def encode(record: WindData) -> bytes:
    body = bytearray()

    def place(array: Any, dtype: str = "<f8") -> list[int] | None:
        if array is None:
            return None
        offset = len(body)
        body.extend(np.asarray(array, dtype=dtype).tobytes())
        return [offset, len(array)]

    def describe(thing: Any, values: Names, arrays: Names) -> dict[str, Any]:
        return {name: getattr(thing, name) for name in values} | {
            name: place(getattr(thing, name)) for name in arrays
        }

    seconds = record.times.astype("datetime64[s]").astype(np.int64)
    description = describe(record, _RECORD_VALUES, _RECORD_ARRAYS) | {
        "kind": record.kind.value,
        "times": place(np.diff(seconds, prepend=0), "<i8"),
        "notes": [[note.code, note.text, note.values] for note in record.notes],
        "channels": [
            describe(channel, _CHANNEL_VALUES, _CHANNEL_ARRAYS)
            | {
                "distributions": [
                    describe(part, _DISTRIBUTION_VALUES, _DISTRIBUTION_ARRAYS)
                    for part in channel.distributions
                ]
            }
            for channel in record.channels
        ],
    }
    if record.stamp_position != _unwritten_position(record.format):
        description["stamp_position"] = record.stamp_position
    head = json.dumps(description, separators=(",", ":"), sort_keys=True).encode()
    return MAGIC + bytes([VERSION]) + zlib.compress(len(head).to_bytes(4, "little") + head + body)


def _unwritten_position(format: str) -> float:
    return _UNWRITTEN_POSITIONS.get(format, STAMP_AT_START)


def decode(stored: bytes) -> WindData:
    stored = bytes(stored)
    version = stored[len(MAGIC) : len(MAGIC) + 1]
    if stored.startswith(MAGIC) and version > bytes([VERSION]):
        raise refusal(
            "wind-record-newer",
            gettext_noop(
                "This wind record was saved by a newer version of Windwell. Upgrade Windwell to "
                "read it."
            ),
        )
    try:
        if not stored.startswith(MAGIC):
            raise ValueError(stored[: len(MAGIC)])
        return _decode_version_1(zlib.decompress(stored[len(MAGIC) + 1 :]))
    except (zlib.error, ValueError, KeyError, TypeError) as error:
        raise refusal(
            "wind-record-damaged", gettext_noop("The stored wind record is damaged.")
        ) from error


def _decode_version_1(stream: bytes) -> WindData:
    start = 4 + int.from_bytes(stream[:4], "little")
    description = json.loads(stream[4:start])

    if description["format"] == "NASA POWER" and description["longitude_deg"] is not None:
        # Release 0.1.0 took local solar time for the point's own. It is that of its 15° zone.
        longitude_deg = description["longitude_deg"]
        if description["utc_offset_hours"] == round(longitude_deg / 15, 2):
            description["utc_offset_hours"] = float(zone_of_longitude(longitude_deg))

    def array(place: list[int] | None, dtype: str = "<f8") -> Any:
        if place is None:
            return None
        return np.frombuffer(stream, dtype, count=place[1], offset=start + place[0]).copy()

    def fields(described: dict[str, Any], values: Names, arrays: Names) -> dict[str, Any]:
        return {name: described[name] for name in values} | {
            name: array(described[name]) for name in arrays
        }

    return WindData(
        kind=Kind(description["kind"]),
        times=np.cumsum(array(description["times"], "<i8")).astype("datetime64[s]"),
        stamp_position=float(
            description.get("stamp_position", _unwritten_position(description["format"]))
        ),
        notes=tuple(Message(*note) for note in description["notes"]),
        channels=tuple(
            Channel(
                distributions=tuple(
                    Distribution(**fields(part, _DISTRIBUTION_VALUES, _DISTRIBUTION_ARRAYS))
                    for part in channel["distributions"]
                ),
                **fields(channel, _CHANNEL_VALUES, _CHANNEL_ARRAYS),
            )
            for channel in description["channels"]
        ),
        **fields(description, _RECORD_VALUES, _RECORD_ARRAYS),
    )
