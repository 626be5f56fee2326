"""Documents in another language and other units. 24 m is 78.74 ft, and 15 m³ is 3,962.6 gal."""

import io
import json
import re
from pathlib import Path

from bs4 import BeautifulSoup
from django.conf import settings
from django.core.management import call_command
from django.urls import reverse
from django.utils import translation
from matplotlib.ft2font import FT2Font

from economics.systems.results import StoredResult
from exchange.documents import paper
from exchange.documents.names import with_translated_names
from exchange.engine.sitefile import EXAMPLES_DIR
from exchange.sites.loading import load_scenario
from projects.models import User
from tests.exchange.documents.reading import book_of, pdf_text, poppler
from tests.exchange.documents.systems import as_released
from tests.routes.people import share
from tests.sites import flamengos, priced


def paper_of(pdf):
    return re.search(r"Page size:.*\((\w+)\)", poppler("pdfinfo", pdf, "-").stdout.decode())[1]


def test_a_report_follows_its_readers_preferences(world):
    as_released()
    User.objects.update(language="fr", units="us")
    pdf = world.client("viewer").get(reverse("report", args=[world.scenario.code])).content
    text = pdf_text(pdf)
    for words in ("78,7 ft", "3 963 gal/jour", "USD/1000 gal", "août", "Pompe diesel"):
        assert words in text
    # A line of working gives the metric value in brackets.
    text = re.sub(r"\(\d[^()]*\)", "", text)
    assert re.findall(r".{0,30}(?:m³|m/s|Diesel pump|\d\.\d+ (?:ft|mph|USD)).{0,30}", text) == []
    assert paper_of(pdf) == "letter"


def test_a_document_for_somebody_else_leaves_ones_own_pages_alone(world, owner):
    as_released()
    offer = {"price": 5000, "life_years": 10, "upkeep_per_year": 100, "rotor_diameter_m": 3.048}
    world.scenario.bids.create(supplier="Mills", currency="USD", **offer)
    tender, bids, page = (
        reverse(name, args=[world.scenario.code]) for name in ("tender", "bids", "documents")
    )
    pdf = owner.get(tender, {"language": "pt", "units": "metric"}).content
    assert "Agosto 3,3 22,0 24,0 15,0" in pdf_text(pdf)
    assert paper_of(pdf) == "A4"
    # A rotor of 10 ft sweeps 78.54 ft².
    text = pdf_text(owner.get(bids, {"language": "es", "units": "us"}).content)
    assert "(USD/ft²)" in text
    assert " 63,7 " in text

    response = owner.get(page)
    assert response["Content-Language"] == "en"
    assert b"USD/m\xc2\xb3" in response.content
    assert b'<option value="es" selected>' in response.content
    assert "August 3.3 22.0 24.0 15.0" in pdf_text(owner.get(tender).content)
    assert owner.get(tender, {"language": "de"}).status_code == 400


def test_the_holder_of_a_link_chooses_too(world, client):
    as_released()
    token = share(world, allows_downloads=True)[1]
    url = reverse("shared-workbook", args=[token, 1])
    assert "Coûts" in book_of(client.get(url, {"language": "fr"}).content).sheetnames
    assert "Costs" in book_of(client.get(url).content).sheetnames


def test_the_commands_file_is_translated_and_its_json_is_not(tmp_path):
    printed, out = io.StringIO(), tmp_path / "a.xlsx"
    flags = ["--out", str(out), "--language", "es-mx", "--units", "us", "--json"]
    call_command("report", str(EXAMPLES_DIR / "flamengos.toml"), *flags, stdout=printed)
    assert re.match(
        r"Wind pump is .* 0\.36\d USD/m³",
        json.loads(printed.getvalue())["verdict"].replace("\u00a0", " "),
    )
    headline = book_of(out.read_bytes()).worksheets[0]["A3"].value
    assert re.search(r"^Aerobomba .* 1\.3\d\sUSD/1000\sgal", headline)


def test_names_that_windwell_gave_are_translated_unless_two_would_meet(world):
    names = {"wind": "Éolienne de pompage", "solar": "Solar pump", "diesel": "Pompe solaire"}
    site = flamengos(option=[priced(kind, name=name) for kind, name in names.items()])
    load_scenario(world.scenario, site, None)
    for language, expected in (
        ("en", ["Wind pump", "Solar pump", "Pompe solaire"]),
        ("fr", list(names.values())),
    ):
        with translation.override(language):
            shown = with_translated_names(StoredResult.of(world.scenario.result))
        assert [option.name for option in shown.findings.appraisal.options] == expected


def test_the_font_has_every_letter_of_every_translation():
    font = FT2Font(str(Path(paper.__file__).parent / "fonts/NotoSans-Regular.ttf"))
    signs = FT2Font(str(Path(paper.__file__).parent / "fonts/NotoSansMath-Regular.ttf"))
    letters = set("\u202f\u00a0−")
    for catalogue in Path(settings.LOCALE_PATHS[0]).glob("*/LC_MESSAGES/django.po"):
        letters |= set(catalogue.read_text("utf-8")) - set("\n\t")
    assert {"ç", "ñ", "ã"} <= letters
    assert {c for c in letters if not any(f.get_char_index(ord(c)) for f in (font, signs))} == set()


def test_a_document_follows_the_readers_units_until_others_are_chosen_for_it(world, owner):
    workbook, page = (reverse(n, args=[world.scenario.code]) for n in ("workbook", "documents"))
    as_released()
    owner.get(workbook, {"language": "en", "units": "metric"})
    owner.post(reverse("preferences"), {"language": "fr", "units": "us"})
    chosen = BeautifulSoup(owner.get(page).content, "html.parser").select("#edition [selected]")
    assert [option["value"] for option in chosen] == ["fr", "us"]
