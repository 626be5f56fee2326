"""The `report` command, which writes a site file's PDF report or workbook."""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from common.commands import Report
from common.text.preferences import SYSTEMS, languages
from common.text.quantities import say
from economics.engine import ENGINE_VERSION
from economics.engine.description import FORMAT, SiteDescription
from economics.engine.findings import Findings, findings_for
from economics.engine.systems.recommend import recommend
from economics.engine.systems.results import Recommendation
from economics.systems.results import StoredResult, answered
from exchange.documents.edition import edition
from exchange.documents.paper import Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.typefaces import font_warning
from exchange.documents.workbook import workbook
from exchange.management import catalogue_options
from exchange.management.site_command import SiteCommand
from projects.models import Result, Snapshot

_WRITERS: dict[str, Callable[[StoredResult, Letterhead], bytes]] = {
    ".pdf": report_pdf,
    ".xlsx": workbook,
}
_METRIC_SIZES = (
    "Pipes and tanks keep their metric sizes, because --units never changes a design. For sizes "
    'that are sold in the US, put trade_sizes = "us" in the [water] table of the site file.'
)


class Command(SiteCommand):
    """The command that writes a PDF report or a workbook without a database."""

    help = "Write a site file's report as a PDF, or its inputs and results as a workbook."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--out",
            metavar="FILE",
            type=Path,
            required=True,
            help="the file to write, whose name must end in .pdf or .xlsx",
        )
        parser.add_argument(
            "--language",
            choices=dict(languages()),
            default="en",
            help="the language of the file (default: en)",
        )
        parser.add_argument(
            "--units",
            choices=SYSTEMS,
            default="metric",
            help="the units of the file (default: metric)",
        )
        parser.add_argument(
            "--recommend",
            action="store_true",
            help="report on the recommended system, and not on the handbook's sizes",
        )
        parser.add_argument(
            "--worksheets",
            action="store_true",
            help="with --recommend, add the handbook's worksheets to the PDF",
        )
        catalogue_options.add_catalogue_arguments(parser)

    def report(self, **options: Any) -> Report:
        out = Path(options["out"])
        write = _WRITERS.get(out.suffix.lower())
        if write is None:
            raise CommandError(f"--out must end in .pdf or .xlsx, but it is “{out.name}”.")
        if options["wind"] and Path(options["wind"]).resolve() == out.resolve():
            raise CommandError("--out names the wind file, which would be overwritten.")
        if options["worksheets"]:
            if not options["recommend"] or write is not report_pdf:
                raise CommandError(
                    "--worksheets needs --recommend, and an --out that ends in .pdf."
                )
            write = partial(report_pdf, worksheets=True)
        if catalogue_options.asks_for_catalogue(options) and not options["recommend"]:
            raise CommandError("--catalogue, --make and --prototypes need --recommend.")
        site, wind = self.read_inputs(options)
        site = catalogue_options.with_catalogue_asked(site, options)
        if options["recommend"] and options["units"] == "us" and not site.water.trade_sizes:
            self.stderr.write(_METRIC_SIZES)
        findings = findings_for(site, wind)
        found = recommend(site, wind, curves=True) if options["recommend"] else None
        with edition(options["language"], options["units"]):
            content = write(_unstored(site, findings, found), Letterhead(site.name))
        try:
            out.write_bytes(content)
        except OSError as error:
            raise CommandError(f"Can't write {out}: {error.strerror}.") from None
        if out.suffix.lower() == ".pdf" and (warning := font_warning(site.model_dump())):
            self.stderr.write(warning)
        return {
            "file": str(out),
            "bytes": len(content),
            "verdict": say((found or findings.verdict).headline),
            "wind_notes": [say(note) for note in wind.notes] if wind else [],
        }

    def as_text(self, report: Report) -> str:
        return "\n".join([report["verdict"], *report["wind_notes"], f"Wrote {report['file']}."])


def _unstored(
    site: SiteDescription, findings: Findings, found: Recommendation | None
) -> StoredResult:
    """Return a result as it would be stored, without using a database."""
    snapshot = Snapshot(format=FORMAT, data=site.model_dump(mode="json"))
    if found:
        return StoredResult(answered(snapshot, site, findings, found, None), site, findings)
    result = Result(
        snapshot=snapshot,
        engine_version=ENGINE_VERSION,
        currency=site.money.currency if site.money else "",
        price_year=site.money.price_year if site.money else None,
        screening_only=bool(findings.verdict.doubts),
    )
    return StoredResult(result, site, findings)
