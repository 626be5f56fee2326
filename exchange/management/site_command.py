"""The base class of the commands that read a site file and an optional wind file."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from common.commands import ReportCommand
from common.engine.validation import validate
from economics.engine.description import SiteDescription
from exchange.engine.sitefile import read_tables
from exchange.engine.wind_file import site_on_wind_file
from projects.engine.place import Place
from sizing.engine.record import WindData
from sizing.management.wind_options import add_wind_arguments, read_wind_file, refuse_idle_flags


class SiteCommand(ReportCommand):
    """A command that reads a site file and an optional wind file."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("site", metavar="SITE", type=Path, help="a site file")
        parser.add_argument(
            "--wind",
            metavar="FILE",
            help="a wind file, which replaces the site's monthly mean wind speeds",
        )
        add_wind_arguments(parser)

    def read_inputs(self, options: dict[str, Any]) -> tuple[SiteDescription, WindData | None]:
        """Return the site, with any wind file's monthly means, and the wind data."""
        tables = read_tables(Path(options["site"]))
        if options["wind"] is None:
            refuse_idle_flags(options)
            return validate(SiteDescription, tables), None
        data = read_wind_file(options["wind"], options, _point_of(tables))
        return site_on_wind_file(tables, data)


def _point_of(tables: dict[str, Any]) -> tuple[float, float] | None:
    """Return the site's coordinates, before the rest of the site can be validated."""
    given = {key: tables.get(key) for key in ("latitude_deg", "longitude_deg")}
    place = validate(Place, given | {"name": "-"})
    if place.latitude_deg is None or place.longitude_deg is None:
        return None
    return place.latitude_deg, place.longitude_deg
