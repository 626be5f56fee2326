import io
import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from PIL import Image

from common.charts import Axis, Chart, HeatMap, Mark, Series
from common.text.quantities import say
from economics.systems.results import StoredResult
from exchange.documents import paper, plots
from exchange.documents.edition import edition
from exchange.documents.series_styles import looks_of
from exchange.engine.sitefile import EXAMPLES_DIR, write_site
from exchange.models.documents import Logo
from exchange.sites.loading import load_scenario, load_site
from projects.models import Result
from projects.sharing import publishing
from tests.economics.books.shelf import price_from_book
from tests.exchange.documents.reading import book_of, pdf_text, picture, poppler
from tests.exchange.documents.systems import as_released
from tests.pages import errors, text_of
from tests.routes.people import share
from tests.sites import flamengos, priced
from tests.wind import csv_file, weather

FLAMENGOS = EXAMPLES_DIR / "flamengos.toml"


def report(world, scenario=None):
    as_released()
    response = world.client("viewer").get(
        reverse("report", args=[(scenario or world.scenario).code])
    )
    assert response["Content-Type"] == "application/pdf"
    return response.content


def command(site, out, *flags):
    printed = io.StringIO()
    call_command("report", str(site), "--out", str(out), *map(str, flags), stdout=printed)
    return printed.getvalue()


def upload(world, content):
    url = reverse("logo", args=[world.organisation.code])
    return world.client("administrator").post(url, {"logo": SimpleUploadedFile("a.png", content)})


def test_the_report_says_what_the_worksheets_say_of_eight_pumps(world, owner):
    price_from_book(world)
    page = owner.get(reverse("handbook", args=[world.scenario.code])).content.decode()
    text = pdf_text(report(world))
    headings = re.findall("<(?:h2|h3|summary)>([^<]+)<", page)
    on_screen = {"Show the data as a table", "Terms used on this page"}
    assert on_screen <= set(headings)
    headings = [heading for heading in headings if heading not in on_screen]
    assert len(headings) > 15
    # A chart's title may wrap beside its neighbour's.
    assert [h for h in headings if " ".join(h.split()[:3]) not in text] == []
    headline = say(StoredResult.of(world.scenario.result).findings.verdict.headline)
    for words in (
        " ".join(headline.split()[:8]),
        "Ours",
        "Screening only",
        "Sources of the prices",
    ):
        assert words in text
    assert "Estimate" in text.partition("Component Source")[2]
    for only_on_screen in (*on_screen, "Add this pump", "Switch ", "written by an AI model"):
        assert only_on_screen not in text
    assert "The centre of the rotor" in text.rpartition("Terms used")[2]


def test_a_stored_result_is_printed_as_it_was(world):
    data = world.scenario.result.data
    data["appraisal"]["options"][0]["unit_cost"] = 0.123
    Result.objects.update(data=data, engine_version=0)
    text = pdf_text(report(world))
    assert "0.123 USD/m³" in text
    assert "earlier version" in text


def test_names_in_any_script_print_as_they_were_typed(world):
    names = ["مضخة الرياح", "पवन पंप", '#panic("x") $x^$ *a* <b>', "@ref ] \\ $\\bad{$"]
    options = [priced("wind", name=name) for name in names]
    site = load_site(world.project, flamengos(name="قرية النور", option=options), None)
    pdf = report(world, site.chosen)
    text = pdf_text(pdf)
    assert [name for name in names[1:] if name not in text] == []
    assert "الرياح" in text
    fonts = set(re.findall(r"\+(Noto\w+)", poppler("pdffonts", pdf, "-").stdout.decode()))
    assert {"NotoSans", "NotoSansArabic", "NotoSansDevanagari"} <= fonts


def test_a_link_gives_the_frozen_documents_while_it_allows_downloads(world, client):
    as_released()
    link, token = share(world, allows_downloads=True)
    closed = share(world)[1]
    load_scenario(world.scenario, flamengos(option=[priced("wind", name="Later draft")]), None)
    assert "Report (PDF)" in text_of(client.get(reverse("shared-site", args=[token, 1])))
    text = pdf_text(client.get(reverse("shared-report", args=[token, 1])).content)
    assert "For the client, revision 1" in text
    assert "Diesel pump" in text
    assert "Later draft" not in text
    assert "Santiago" not in text
    book = book_of(client.get(reverse("shared-workbook", args=[token, 1])).content)
    assert "Diesel pump" in [row[0] for row in book["Costs"].values]
    publishing.revoke(link, world.people["owner"])
    for name in ("shared-report", "shared-workbook"):
        for secret in (token, closed):
            assert client.get(reverse(name, args=[secret, 1])).status_code == 404


def test_an_incomplete_site_says_what_it_lacks(world, owner):
    empty = world.site.add_scenario("Empty")
    for name in ("documents", "report", "workbook", "tender", "bids"):
        response = owner.get(reverse(name, args=[empty.code]), follow=True)
        assert "Inputs incomplete" in text_of(response)


def test_a_logo_is_encoded_afresh_printed_and_removed(world):
    assert errors(upload(world, picture("JPEG", (3000, 500), comment=b"private") + b"tail")) == {}
    png = Logo.of(world.organisation)
    assert Image.open(io.BytesIO(png), formats=["PNG"]).size == (900, 150)
    assert b"private" not in png
    assert re.search(
        r"image +900 +150", poppler("pdfimages", report(world), "-list", "-").stdout.decode()
    )
    world.client("administrator").post(reverse("logo-remove", args=[world.organisation.code]))
    assert Logo.of(world.organisation) is None


def test_a_bad_logo_is_refused_and_the_old_one_kept(world):
    upload(world, picture())
    before = Logo.of(world.organisation)
    for content, words in (
        (b"<svg/>", "PNG or JPEG"),
        (picture("GIF"), "PNG or JPEG"),
        (picture()[:100], "damaged"),
        (picture() + bytes(2**21), "2 MB"),
        (picture(size=(4100, 4000)), "16 million"),
    ):
        assert words in errors(upload(world, content))["logo"]
    assert Logo.of(world.organisation) == before


@pytest.mark.parametrize(
    ("example", "words"),
    [
        ("farm-no-irrigation", "Average annual"),
        ("alosaylat", "How certain is the first place?"),
        ("turbine-home", "Levelised cost"),
    ],
)
def test_the_command_prints_the_money_answers_without_a_database(tmp_path, example, words):
    site = EXAMPLES_DIR / f"{example}.toml"
    assert "Wrote" in command(site, tmp_path / "a.PDF")
    assert words in pdf_text((tmp_path / "a.PDF").read_bytes())
    written = json.loads(command(site, tmp_path / "a.xlsx", "--json"))
    assert written["bytes"] == (tmp_path / "a.xlsx").stat().st_size


def test_the_command_runs_a_wind_files_hours(tmp_path):
    site, wind = tmp_path / "site.toml", tmp_path / "wind.csv"
    site.write_text(write_site(flamengos(tariff={"households": 80}, lifecycle={})), "utf-8")
    wind.write_bytes(csv_file({"Wind speed at 10 m (m/s)": weather(365)}))
    command(site, tmp_path / "a.pdf", "--wind", wind)
    text = pdf_text((tmp_path / "a.pdf").read_bytes())
    for words in ("Longest dry spell", "Unmet demand by month", "Monthly bill", "The two methods"):
        assert words in text
    command(site, tmp_path / "a.xlsx", "--wind", wind)
    hours = book_of((tmp_path / "a.xlsx").read_bytes())["Hour by hour"]
    assert next(row[1] for row in hours.values if row[0] == "Year") == pytest.approx(15 * 365)


@pytest.mark.parametrize(
    ("site", "out", "words"),
    [
        (FLAMENGOS, "a.docx", ".pdf or .xlsx"),
        (FLAMENGOS, "missing/a.xlsx", "Can't write"),
        ("nowhere.toml", "a.pdf", "nowhere.toml"),
    ],
)
def test_the_command_names_what_is_wrong_and_writes_nothing(tmp_path, site, out, words):
    with pytest.raises(CommandError, match=words):
        command(site, tmp_path / out)
    assert list(tmp_path.iterdir()) == []


def test_a_plots_labels_lie_where_their_values_do():
    stack = [Series(name, ["a", "b"], [3000, 1000], "bars") for name in "xy"]
    chart = Chart("", Axis(kind="category"), Axis(), stack, [Mark("y", 2000, "m")], stacked=True)
    drawn = plots.draw(chart, wide=False)
    assert [tick["at"] for tick in drawn["x"]["ticks"]] == [0.25, 0.75]
    places = {tick["text"]: tick["at"] for tick in drawn["y"]["ticks"]}
    assert places["0"] == 0
    assert 0.9 < places["6,000"] < 1
    assert drawn["marks"][0]["at"] == pytest.approx(places["6,000"] / 3)


def test_a_plot_has_the_readers_units_and_numerals():
    line = Series("a", [0, 1.2192], [0, 15])
    with edition("pt", "us"):
        drawn = plots.draw(
            Chart("", Axis("", "m", limits=(0, 0.4572)), Axis("", "m3"), [line]), True
        )
    assert [tick["text"] for tick in drawn["x"]["ticks"]] == ["0,0", "0,5", "1,0", "1,5"]
    assert (drawn["y"]["title"], drawn["y"]["ticks"][-1]["text"]) == ("gal", "4.000")


def test_series_of_one_colour_differ_in_another_way():
    for kind in ("line", "steps", "points", "bars"):
        series = [Series(name, [0, 1], [1, 1], kind, "#000000") for name in "abcd"]
        looks = looks_of(Chart("", Axis(), Axis(), series))
        assert len({look.hatch if kind == "bars" else look.marker for look in looks}) == 4


def test_a_chart_that_only_pages_draw_is_named_and_fails_no_report(monkeypatch, tmp_path):
    folder = tmp_path / "exchange/documents"
    folder.mkdir(parents=True)
    (folder / "charts.html").write_text("{% for one in charts %}{% chart one %}{% endfor %}")
    engine = paper._engine.__wrapped__()
    engine.dirs.append(tmp_path)
    monkeypatch.setattr(paper, "_engine", lambda: engine)
    charts = [
        Chart("Heat", Axis(), Axis(), [], heat_map=HeatMap(Axis(), [1], [1], [[1]])),
        Chart("<b>Rose", Axis(), Axis(), [Series("a", [0], [1], "bars")], rose=True),
        Chart("Days", Axis(kind="date"), Axis(), [Series("a", ["2021-01-01"], [1])]),
        Chart("Empty", Axis(kind="category"), Axis(), [Series("a", [], [], "steps")]),
    ]
    text = pdf_text(
        paper.make_pdf("charts.html", {"charts": charts}, "Title", paper.Letterhead("Site"), [])
    )
    for title in ("Heat", "<b>Rose", "Days"):
        assert f"“{title}” is shown only on screen" in text
    assert "Empty" in text
