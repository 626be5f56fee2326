"""Time and memory of the largest files that are accepted, and of the worst that are refused.

Run `python -m benchmarks.limits [words of a case]`. Each file goes through its page, and through
the worker's code if it starts a job, in one process under the memory cap of tests/limits/. It
exits non-zero if a file doesn't end as it should.
"""

import datetime
import gzip
import json
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.test.utils import setup_test_environment
from django.urls import reverse

from benchmarks.installation import Owner, add_service_flags, installation
from common.engine import limits
from tests.limits import files
from tests.limits.capped import capped

FACTS = {"roughness_m": 0.03, "utc_offset_hours": 0}
CPU_SECONDS = 540


@dataclass(frozen=True)
class Case:
    name: str
    make: Callable[[], bytes]
    send: Callable[[bytes], Any]
    words: str
    """What the last page says."""


class Uploader(Owner):
    def __init__(self) -> None:
        from exchange.engine.sitefile import read_example
        from exchange.sites.loading import load_site
        from tests.hourly_sites import work

        super().__init__("limits")
        self.organisation.memberships.create(user=self.user, role="administrator")
        self.project = self.new_project()
        self.site = load_site(self.project, read_example("flamengos"), self.user)
        # Or the first case that runs jobs would be charged for this site's answer.
        work()

    def follow(self, response: Any) -> Any:
        from tests.hourly_sites import work

        while response.status_code == 302:
            work()
            response = self.client.get(response.url)
        return response

    def upload(self, route: str, row: Any, content: bytes, **typed: Any) -> Any:
        from tests.limits.trials import upload_from_disk

        url = reverse(route, args=[row.code] if row else [])
        return self.follow(
            upload_from_disk(self.client, url, lambda body: body.write(content), **typed)
        )

    def wind_preview(self, content: bytes) -> Any:
        return self.upload("record-upload", self.organisation, content)

    def wind(self, content: bytes) -> Any:
        return self.follow(self.client.post(self.wind_preview(content).request["PATH_INFO"], FACTS))

    def sites(self, content: bytes) -> Any:
        return self.upload("sites-upload", self.project, content)

    def readings(self, content: bytes) -> Any:
        from monitoring.engine.description import Built
        from monitoring.logbooks import logbook
        from projects.models.imports import Import
        from tests.monitoring.pumps import BUILT

        built = Built.model_validate(BUILT)
        pump = logbook.install(self.site, built, None, None)
        preview = self.upload("readings-import", pump, content)
        sent = {"import": Import.objects.values_list("preview__digest", flat=True).latest("pk")}
        return self.follow(self.client.post(preview.request["PATH_INFO"], sent))

    def logo(self, content: bytes) -> Any:
        return self.upload("logo", self.organisation, content, field="logo")

    def archive(self, content: bytes) -> Any:
        return self.upload("archive-import", None, content, organisation=self.organisation.code)


def _sites(ending: str) -> bytes:
    from common.spreadsheets import write_csv, write_xlsx
    from tests.portfolio import made_up_rows

    rows = list(made_up_rows(limits.SITE_SHEET_ROWS))
    return write_csv(rows) if ending == "csv" else write_xlsx({"Sites": rows})


def _wind_workbook() -> bytes:
    rows = [files.row(40_000 + n / 144, 1 + n % 83 / 10) for n in range(limits.WORKBOOK_ROWS - 1)]
    return bytes(files.workbook([files.row("time", "wind speed 10 m (m/s)"), b"".join(rows)]))


def _readings() -> bytes:
    start = datetime.datetime(2020, 2, 1)
    hours = range(limits.LOGBOOK_SHEET_ROWS)
    rows = (f"{start + datetime.timedelta(hours=6 * n):%F %R},{n}\n" for n in hours)
    return f"date,pumped_m3\n{''.join(rows)}".encode()


def _blank_archive() -> bytes:
    rows = limits.ARCHIVE_UNPACKED_BYTES // limits.MB - 1
    manifest = json.dumps({"format": 1, "tables": {"projects.site": {"rows": rows, "sha256": ""}}})
    lines = [b"\n".rjust(limits.MB)] * rows
    return bytes(files.zipped({"windwell.json": [manifest.encode()], "projects.site.jsonl": lines}))


def cases(by: Uploader) -> Iterator[Case]:
    wind, headings = limits.WIND_FILE_BYTES - 1000, files.row("name", "people")
    cells = [b"<row>", b"<c/>" * (limits.WORKBOOK_PIECE_BYTES // 4 - 100), b"</row>"]
    styles = [b"<xf/>" * (limits.WORKBOOK_STYLE_TAGS - 10)]
    texts = [b"<si><t>a</t></si>" * limits.WORKBOOK_ROWS]
    yield Case("Wind, one speed, saved", lambda: files.wind(wind // 21), by.wind, "Weibull")
    yield Case("Wind, 12 speeds, saved", lambda: files.wind(wind // 89, 12, 3), by.wind, "Weibull")
    yield Case("Wind, a full sheet, previewed", _wind_workbook, by.wind_preview, "Save the record")
    yield Case("Sites as CSV, previewed", lambda: _sites("csv"), by.sites, "20,000")
    yield Case("Sites as .xlsx, previewed", lambda: _sites("xlsx"), by.sites, "20,000")
    yield Case("Readings, previewed and saved", _readings, by.readings, "Readings added: 5")
    yield Case("Logo, saved", lambda: files.picture(4000, 4000), by.logo, "Remove")
    for name, parts in (
        ("the longest row", {"rows": [headings, *cells]}),
        ("the most styles", {"rows": [headings], "styles": styles}),
        ("the most texts", {"rows": [headings], "strings": texts}),
    ):
        make: Any = lambda parts=parts: files.workbook(**parts)  # noqa: E731
        yield Case(f"Workbook with {name} and no sites", make, by.sites, "no rows under them")
    yield Case(
        "Wind that unpacks to 10 GB, refused",
        lambda: gzip.compress(files.gzipped(b"0", 10_000)),
        by.wind_preview,
        "MB when it is unpacked. Use fewer",
    )
    yield Case(
        "Wind with one row of commas, refused",
        lambda: files.wind(200) + b"," * (wind - 5000) + b"1",
        by.wind_preview,
        "Line 202",
    )
    yield Case("Archive of 2 GB of blanks, refused", _blank_archive, by.archive, "checksum")


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""])
    add_service_flags(parser)
    asked, failures = parser.parse_args(), 0
    with installation(asked):
        from tests.pages import text_of

        setup_test_environment()
        by = Uploader()
        by.client.get(reverse("home"))
        print(
            "| File | Sent (MB) | Processor time (s) | Added memory (MB) |\n" + "| --- " * 4 + "|"
        )
        for case in (c for c in cases(by) if any(words in c.name for words in asked.words)):
            content = case.make()
            connection.close()
            run = capped(lambda c=case, file=content: text_of(c.send(file)), CPU_SECONDS)
            sent, added = len(content) / limits.MB, run.added_bytes / limits.MB
            print(f"| {case.name} | {sent:.2f} | {run.cpu_seconds:.1f} | {added:.0f} |", flush=True)
            if case.words not in str(run.value):
                failures += 1
                print(run.failure or str(run.value)[:1000], file=sys.stderr)
    return failures


if __name__ == "__main__":
    sys.exit(main())
