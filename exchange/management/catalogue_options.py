"""The command-line flags that restrict a search to catalogue sizes."""

from argparse import ArgumentParser
from typing import Any

from economics.engine.description import SiteDescription
from economics.engine.systems.recommend import kept_to_catalogue


def add_catalogue_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--catalogue", action="store_true", help="use only the windmills and sizes in the catalogue"
    )
    parser.add_argument(
        "--make",
        action="append",
        default=[],
        help="use only the catalogue's windmills of this make; may be repeated",
    )
    parser.add_argument(
        "--prototypes", action="store_true", help="use only the catalogue, including its prototypes"
    )


def asks_for_catalogue(options: dict[str, Any]) -> bool:
    return bool(options["catalogue"] or options["make"] or options["prototypes"])


def with_catalogue_asked(site: SiteDescription, options: dict[str, Any]) -> SiteDescription:
    """Return the site with the flags applied. Without flags, its `[catalogue]` table decides."""
    if not asks_for_catalogue(options):
        return site
    return kept_to_catalogue(site, options["make"], options["prototypes"])
