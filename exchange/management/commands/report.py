from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from economics.engine import ENGINE_VERSION
from economics.engine.description import FORMAT, SiteDescription
from economics.engine.findings import Findings, find
from economics.results import Shown
from exchange.documents.edition import edition
from exchange.documents.paper import Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.workbook import workbook
from exchange.management.site_command import SiteCommand
from projects.management.base import Report
from projects.models import Result, Snapshot
from projects.preferences import SYSTEMS, languages
from projects.quantities import say

_WRITERS = {".pdf": report_pdf, ".xlsx": workbook}


class Command(SiteCommand):
    help = "Write a site file's report as a PDF, or its inputs and results as a workbook."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--out", metavar="FILE", type=Path, required=True, help="ends in .pdf or .xlsx"
        )
        parser.add_argument(
            "--language", choices=dict(languages()), default="en", help="of the file (default: en)"
        )
        parser.add_argument(
            "--units", choices=SYSTEMS, default="metric", help="of the file (default: metric)"
        )

    def report(self, **options: Any) -> Report:
        out = Path(options["out"])
        write = _WRITERS.get(out.suffix.lower())
        if write is None:
            raise CommandError(f"--out must end in .pdf or .xlsx, which “{out.name}” doesn't.")
        if options["wind"] and Path(options["wind"]).resolve() == out.resolve():
            raise CommandError("--out names the wind file, which would be lost.")
        site, wind = self.read_inputs(options)
        findings = find(site, wind)
        with edition(options["language"], options["units"]):
            content = write(_unstored(site, findings), Letterhead(site.name))
        try:
            out.write_bytes(content)
        except OSError as error:
            raise CommandError(f"Can't write {out}: {error.strerror}.") from None
        return {
            "file": str(out),
            "bytes": len(content),
            "verdict": say(findings.verdict.headline),
            "wind_notes": [say(note) for note in wind.notes] if wind else [],
        }

    def as_text(self, report: Report) -> str:
        return "\n".join([report["verdict"], *report["wind_notes"], f"Wrote {report['file']}."])


def _unstored(site: SiteDescription, findings: Findings) -> Shown:
    """A result as it would be stored, without a database."""
    result = Result(
        snapshot=Snapshot(format=FORMAT, data=site.model_dump(mode="json")),
        engine_version=ENGINE_VERSION,
        currency=site.money.currency if site.money else "",
        price_year=site.money.price_year if site.money else None,
        screening_only=bool(findings.verdict.doubts),
    )
    return Shown(result, site, findings)
