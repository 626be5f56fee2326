"""Show the contents of a wind file as measured."""

import calendar
from argparse import ArgumentParser
from typing import Any

from tabulate import tabulate

from common.commands import Report, ReportCommand
from common.engine.arrays import Floats
from sizing.engine.record import Channel, WindData
from sizing.management.wind_options import add_wind_arguments, read_wind_file
from sizing.readers import Choices

_FACTS = {
    "format": "Format",
    "station": "Station",
    "latitude_deg": "Latitude (°)",
    "longitude_deg": "Longitude (°)",
    "altitude_m": "Altitude (m)",
    "first": "From",
    "last": "To",
    "utc_offset_hours": "UTC offset (h)",
    "step_s": "Time step (s)",
    "column": "Column",
    "height_m": "Height (m)",
    "roughness_m": "Roughness (m)",
    "readings": "Readings",
    "missing": "Missing",
    "mean_m_s": "Mean speed (m/s)",
}
_MONTHLY = {
    "monthly_mean_m_s": "Wind (m/s)",
    "monthly_irradiance_w_m2": "Sunlight (W/m²)",
    "monthly_temperature_celsius": "Air (°C)",
}


class Command(ReportCommand):
    """Prints the contents of a wind file, as text or JSON."""

    help = "Show the contents of a wind file as measured, before any filling of gaps."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "file", metavar="FILE", help="a wind file or a NetCDF grid, which may be in a .zip"
        )
        parser.add_argument(
            "--height",
            type=float,
            metavar="M",
            help="use the height nearest M (default: the lowest)",
        )
        add_wind_arguments(parser)

    def report(self, **options: Any) -> Report:
        height_m = Choices(height_m=options["height"]).height_m
        record = read_wind_file(options["file"], options)
        channel = record.lowest() if height_m is None else record.nearest(height_m)
        dated = len(record.times) > 0 and not record.typical_year
        return {
            "format": record.format,
            "kind": record.kind.value,
            "station": record.station,
            "latitude_deg": record.latitude_deg,
            "longitude_deg": record.longitude_deg,
            "altitude_m": record.altitude_m,
            "utc_offset_hours": record.utc_offset_hours,
            "roughness_m": record.roughness_m,
            "measured": record.measured,
            "typical_year": record.typical_year,
            "first": str(record.times[0]) if dated else None,
            "last": str(record.times[-1]) if dated else None,
            "step_s": record.step_s,
            **_summary(channel),
            "monthly_mean_m_s": record.monthly_mean_m_s(channel),
            "monthly_irradiance_w_m2": _monthly(record, record.irradiance_w_m2),
            "monthly_temperature_celsius": _monthly(record, record.temperature_celsius),
            "channels": [_summary(other) for other in record.channels],
            "notes": [str(note) for note in record.notes],
        }

    def as_text(self, report: Report) -> str:
        shown = report | {"mean_m_s": f"{report['mean_m_s']:.2f}"}
        if report["kind"] == "distribution":
            shown |= {"readings": None, "missing": None}
        facts = [
            (label, shown[key]) for key, label in _FACTS.items() if shown[key] not in (None, "")
        ]
        parts = [tabulate(facts, tablefmt="plain", disable_numparse=True)]
        if any(mean is not None for mean in report["monthly_mean_m_s"]):
            columns = {label: report[key] for key, label in _MONTHLY.items() if report[key]}
            parts.append(_table({"Month": calendar.month_name[1:], **columns}, "keys"))
        if len(report["channels"]) > 1:
            headers = {key: _FACTS[key] for key in report["channels"][0]}
            parts.append(_table(report["channels"], headers))
        if report["notes"]:
            parts.append("\n".join(f"Note: {note}" for note in report["notes"]))
        return "\n\n".join(parts)


def _summary(channel: Channel) -> Report:
    return {
        "column": channel.label,
        "height_m": channel.height_m,
        "readings": channel.readings,
        "missing": channel.missing,
        "mean_m_s": channel.mean_m_s,
    }


def _monthly(record: WindData, values: Floats | None) -> list[float | None] | None:
    return None if values is None else record.monthly_means(values)


def _table(rows: Any, headers: Any) -> str:
    return tabulate(rows, headers, floatfmt=".2f", missingval="-")
