"""Each file just past its limit, and small files that unpack hugely."""

import gzip
import zipfile

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from common.engine import limits
from common.engine.limits import MB
from config import route_limits
from exchange.engine.sitefile import EXAMPLES_DIR
from exchange.models.documents import Logo
from tests.common.test_other_workbooks import WORKBOOKS
from tests.economics.books.shelf import draft
from tests.exchange.test_archive import work
from tests.imports import send
from tests.limits import files
from tests.limits.trials import mb, refused, trial, upload, upload_zeros
from tests.monitoring.pumps import install
from tests.pages import text_of
from tests.power import TRICKLE, power  # noqa: F401
from tests.sizing.records.test_fetching import POINT

JOB = ("projects.Job", "projects.Chunk")
IMPORT = ("projects.Import", *JOB)
HEADINGS = files.row("name", "people")


@pytest.fixture
def sites(world, owner):
    url = reverse("sites-upload", args=[world.project.code])
    return lambda content: send(owner, url, content)


@pytest.fixture
def readwind(tmp_path):
    def reading(content, words):
        (tmp_path / "wind").write_bytes(content)
        with pytest.raises(CommandError, match=words):
            call_command("readwind", str(tmp_path / "wind"))

    return reading


@trial("FORM_BYTES", "FORM_FIELDS")
def test_a_form(world, owner):
    def post(body):
        return owner.post(reverse("project-new"), body, "application/x-www-form-urlencoded")

    for body in ("a" * limits.FORM_BYTES, "&".join(["a"] * limits.FORM_FIELDS)):
        assert post(body).status_code == 200
        response = refused(lambda body=body: post(f"{body}&"), "2,500 kB and 2,000 fields")
        assert response.status_code == 413


@trial()
def test_a_body_far_past_its_limit_is_not_even_read(world, owner):
    def post(client, route, length):
        url = reverse(
            route, args=[] if route in ("archive-import", "outbox") else [world.project.code]
        )
        # The test client fails a read past the body that it really holds.
        return client.post(url, {"a": 1}, CONTENT_LENGTH=str(length))

    for route, most in route_limits.FILE_BYTES.items():
        response = post(owner, route, most + limits.FORM_BYTES + 1)
        assert response.status_code == 413
        assert f"must not be larger than {most // (MB if most >= MB else 1000)} " in text_of(
            response
        )
    assert "/login/" in post(world.client("anonymous"), "archive-import", 100 * MB).url


@trial("WIND_FILE_BYTES")
def test_a_wind_file(world, owner, readwind):
    url, most = reverse("wind-upload", args=[world.scenario.code]), limits.WIND_FILE_BYTES
    words = f"larger than {mb(most)} when it is unpacked"
    refused(lambda: upload_zeros(owner, url, most + 1), words)

    def through_the_worker():
        page = upload(owner, url, gzip.compress(files.gzipped(b"0", 10_000)))
        work()
        return owner.get(page.request["PATH_INFO"])

    refused(through_the_worker, words, but=JOB)
    readwind(files.gzipped(b"0", most // MB) + gzip.compress(b"0"), words)
    small = files.zipped({"a.csv": [b"1"]})
    readwind(files.stating_size(small, "a.csv", most + 1), words)
    understated = files.stating_size(files.zipped({"a.csv": files.repeated(b"0", MB)}), "a.csv", 9)
    readwind(understated, "damaged")
    readwind(files.zipped({"a.csv": [b"1"]}, zipfile.ZIP_BZIP2), "compression method")


@trial("WIND_FILE_LINES", "WIND_LINE_BYTES", "WIND_FILE_CELLS", "WIND_MONTH_ROWS")
def test_a_wind_files_rows(readwind):
    most = limits.WIND_FILE_LINES
    readwind(files.wind(9) + b"\n" * (most - 9), f"more than {most} rows")
    most = limits.WIND_LINE_BYTES
    readwind(files.wind(9) + b"," * (most + 1) + b"\n", f"Line 11 is longer than {mb(most)}")
    rows, most = limits.WIND_FILE_CELLS // 20, limits.WIND_FILE_CELLS
    readwind(files.wind(200, speeds=20) + b"\n" * (rows - 199), f"more than {most} cells")
    months, most = b"Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n", limits.WIND_MONTH_ROWS
    readwind(months + b"4,4,4,4,4,4,4,4,4,4,4,4\n" * (most + 1), f"more than {most} rows")


@trial("CLIMWAT_BYTES")
def test_a_climate_file(world, owner):
    url = reverse("demand-climate", args=[world.scenario.code])
    refused(
        lambda: upload_zeros(owner, url, limits.CLIMWAT_BYTES + 1, "climate-climwat"),
        "larger than 32 kB",
    )
    bomb = gzip.compress(files.gzipped(b"0", 2000))
    refused(lambda: upload(owner, url, bomb, "climate-climwat"), "MB when it is unpacked")


@pytest.fixture(params=[f"over {mb(limits.POWER_ANSWER_BYTES)}", "within 1 second"])
def overstepping(request, power, monkeypatch):  # noqa: F811
    """The stand-in for NASA POWER stays outside the capped process."""
    monkeypatch.setattr("sizing.records.power.RETRY_SECONDS", ())
    power.then = TRICKLE if "within" in request.param else bytes(limits.POWER_ANSWER_BYTES + 1)
    return request.param


@trial("POWER_ANSWER_BYTES", "POWER_SECONDS")
def test_a_fetch(world, owner, overstepping):
    if "within" in overstepping:
        # Lowered to be tried, in this process alone.
        limits.POWER_SECONDS = 1

    def fetch():
        started = owner.post(reverse("wind-fetch", args=[world.scenario.code]), POINT)
        work()
        return owner.get(started.url)

    refused(fetch, overstepping, but=JOB)


@trial("SITE_SHEET_BYTES", "SITE_SHEET_ROWS", "SHEET_COLUMNS", "SHEET_EMPTY_ROWS")
def test_a_sheet_of_sites(world, owner, sites):
    url, most = reverse("sites-upload", args=[world.project.code]), limits.SITE_SHEET_BYTES
    refused(lambda: upload_zeros(owner, url, most + 1), f"larger than {mb(most)}")
    most = limits.SITE_SHEET_ROWS
    refused(
        lambda: sites(b"name,people\n" + b"A,1\n" * (most + 1)), f"at most {most:,} rows", IMPORT
    )
    most = limits.SHEET_EMPTY_ROWS
    refused(
        lambda: sites(b"name,people\nA,1\n" + b",\n" * (most + 1)), f"{most:,} empty rows", IMPORT
    )
    wide = ["name", *map(str, range(limits.SHEET_COLUMNS))]
    for content in (",".join(wide).encode(), files.workbook([files.row(*wide)])):
        refused(lambda c=content: sites(c), f"at most {limits.SHEET_COLUMNS} columns", IMPORT)
    unclosed = b'name,people\n"A" ,1\n"' + b"a" * (limits.SITE_SHEET_BYTES - 100)
    refused(lambda: sites(unclosed), "a cell that is too long", IMPORT)


@trial("WORKBOOK_UNPACKED_TIMES")
def test_a_workbook_that_unpacks_hugely(sites):
    most = limits.WORKBOOK_UNPACKED_TIMES * limits.SITE_SHEET_BYTES
    words = f"larger than {mb(most)} when it is unpacked"
    small = files.workbook([HEADINGS])
    refused(lambda: sites(files.stating_size(small, "xl/sharedStrings.xml", most)), words, IMPORT)
    text = [b"<si><t>", b"a" * (3 * MB), b"</t></si>"]
    echoes = b"<row>" + b'<c t="s"><v>0</v></c>' * 100 + b"</row>"
    refused(lambda: sites(files.workbook([HEADINGS, *[echoes] * 1000], text)), words, IMPORT)


@trial("WORKBOOK_PIECE_BYTES", "WORKBOOK_STYLE_TAGS", "WORKBOOK_SHEETS", "WORKBOOK_ROWS")
def test_the_parts_of_a_workbook(sites, readwind):
    piece, tags = limits.WORKBOOK_PIECE_BYTES, limits.WORKBOOK_STYLE_TAGS
    rows, sheets = limits.WORKBOOK_ROWS, limits.WORKBOOK_SHEETS
    for parts, words in (
        ({"rows": [b"<row>", b"<c/>" * (piece // 4), b"</row>"]}, f"larger than {mb(piece)}"),
        ({"styles": [b"<xf/>" * tags]}, f"more than {tags:,} XML tags"),
        ({"sheets": sheets + 1}, f"at most {sheets} sheets"),
        ({"rows": [b"<row/>" * (rows + 1)]}, f"at most {rows:,} rows"),
        ({"strings": [b"<si/>" * (rows + 1)]}, f"at most {rows:,} rows"),
    ):
        content = files.workbook(**{"rows": [HEADINGS]} | parts)
        refused(lambda c=content: sites(c), words, IMPORT)
    readwind(files.workbook([HEADINGS], styles=[b"<xf/>" * tags]), f"more than {tags} XML tags")


@trial("SHEET_CELLS", "WORKBOOK_CELLS")
def test_the_cells_of_a_workbook(sites, readwind):
    most, empty = limits.SHEET_CELLS, b"<row>" + b"<c/>" * 199 + b"</row>"
    for content in (
        files.workbook([HEADINGS, empty * (most // 100)]),
        files.open_document(most // 100 + 1, 100),
    ):
        refused(lambda c=content: sites(c), f"at most {most:,} cells", IMPORT)
    far = b'<row><c r="XFD2"><v>1</v></c></row>'
    readwind(files.workbook([far * 400]), f"at most {limits.WORKBOOK_CELLS} cells")


@trial("WORKBOOK_MEMORY_BYTES", "WORKBOOK_SECONDS")
def test_small_xls_and_ods_files_that_unpack_hugely(sites):
    heavy = f"more than {mb(limits.WORKBOOK_MEMORY_BYTES)} of memory"
    unpacked = limits.WORKBOOK_UNPACKED_TIMES * limits.SITE_SHEET_BYTES
    for content, words in (
        (files.open_document(1000, 100, "a" * 100_000), heavy),
        ((WORKBOOKS / "corners.xls").read_bytes(), "values into a new workbook"),
        (files.open_document(1, sheets=limits.WORKBOOK_SHEETS + 1), "at most 100 sheets"),
        (
            files.stating_size(files.open_document(1), "content.xml", unpacked),
            "MB when it is unpacked",
        ),
    ):
        refused(lambda c=content: sites(c), words, IMPORT)
    # Lowered to be tried, in this process alone.
    limits.WORKBOOK_SECONDS = 0
    refused(lambda: sites(files.open_document(1)), "or more than 0 seconds", IMPORT)


@trial("ZIP_FILES")
def test_a_zip_of_many_files(readwind):
    many = files.zipped({str(n): [] for n in range(limits.ZIP_FILES + 1)}, zipfile.ZIP_STORED)
    readwind(many, f"at most {limits.ZIP_FILES} files")


@trial("PRICE_SHEET_BYTES", "PRICE_ROWS")
def test_a_sheet_of_prices(world):
    url = reverse("price-version-import", args=[draft(world).code])
    client, size, most = world.client("administrator"), limits.PRICE_SHEET_BYTES, limits.PRICE_ROWS
    refused(lambda: upload_zeros(client, url, size + 1), f"must not be larger than {mb(size)}")
    content = b"item,price,currency,date,source\n" + b"diesel,1,USD,2025-01-01,A\n" * (most + 1)
    refused(lambda: send(client, url, content), f"can have at most {most:,} rows", IMPORT)


@trial("MILL_SHEET_ROWS", "CATALOGUE_ENTRIES")
def test_a_sheet_of_mills(world):
    url = reverse("mills-import", args=[world.organisation.code])
    client, rows = world.client("administrator"), limits.MILL_SHEET_ROWS
    content = b"name,tower_m\n" + b"A,9\n" * (rows + 1)
    refused(lambda: send(client, url, content), f"can have at most {rows:,} rows", IMPORT)
    most = limits.CATALOGUE_ENTRIES
    content = b"name,tower_m\n" + b"".join(b"A%d,9\n" % n for n in range(most + 1))
    refused(lambda: send(client, url, content), f"limit of {most} windmills", IMPORT)


@trial("LOGBOOK_SHEET_BYTES", "LOGBOOK_SHEET_ROWS")
def test_a_sheet_of_readings(world, owner):
    url = reverse("readings-import", args=[install(world).code])
    size, most = limits.LOGBOOK_SHEET_BYTES, limits.LOGBOOK_SHEET_ROWS
    refused(lambda: upload_zeros(owner, url, size + 1), f"must not be larger than {mb(size)}")
    content = b"date,pumped_m3\n" + b"2020-02-01,1\n" * (most + 1)
    refused(lambda: send(owner, url, content), f"can have at most {most:,} rows", IMPORT)


@trial("SITE_FILE_BYTES")
def test_a_site_file(world, owner):
    url = reverse("site-import", args=[world.project.code])
    full = (EXAMPLES_DIR / "flamengos.toml").read_bytes().ljust(limits.SITE_FILE_BYTES)
    refused(lambda: upload(owner, url, full + b" "), "may be at most 256 kB")
    refused(lambda: upload(owner, url, b"a = " + b"[" * 200_000), "not valid TOML")
    upload(owner, url, full)
    assert world.project.sites.count() == 2


@trial("LOGO_BYTES", "LOGO_PIXELS")
def test_a_logo(world):
    client, url = world.client("administrator"), reverse("logo", args=[world.organisation.code])
    most = limits.LOGO_BYTES
    refused(lambda: upload_zeros(client, url, most + 1, "logo"), f"may have at most {mb(most)}")
    height = limits.LOGO_PIXELS // 4000
    larger = files.picture(4000, height + 1)
    refused(lambda: upload(client, url, larger, "logo"), "may have at most 16 million pixels")
    upload(client, url, files.picture(4000, height).ljust(most, b"\0"), "logo")
    assert Logo.objects.exists()
