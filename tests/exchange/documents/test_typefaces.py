"""The system's fonts are stood in for by DejaVu Sans, which has Georgian and no Thai."""

import io
import shutil
from pathlib import Path

import matplotlib
import pytest
import typst
from django.core.management import call_command
from django.urls import reverse

from exchange.documents import typefaces
from exchange.engine.sitefile import EXAMPLES_DIR
from exchange.sites.loading import load_site
from tests.exchange.documents.reading import pdf_text, poppler
from tests.pages import text_of
from tests.sites import flamengos

GEORGIAN, THAI = "თბილისი", "บ่อน้ำ"


@pytest.fixture(autouse=True)
def _system(monkeypatch, tmp_path):
    shutil.copy(Path(matplotlib.get_data_path()) / "fonts/ttf/DejaVuSans.ttf", tmp_path)
    real = typst.Fonts
    monkeypatch.setattr(
        typst,
        "Fonts",
        lambda system, embedded, paths: real(False, embedded, paths + [str(tmp_path)] * system),
    )
    typefaces._fonts.cache_clear()
    yield
    typefaces._fonts.cache_clear()


def test_a_script_is_set_in_the_systems_font_and_one_without_a_font_is_named(world, owner):
    scenario = load_site(world.project, flamengos(name=f"{GEORGIAN} {THAI}"), None).chosen
    pdf = owner.get(reverse("report", args=[scenario.code])).content
    assert "DejaVuSans" in poppler("pdffonts", pdf, "-").stdout.decode()
    assert GEORGIAN in pdf_text(pdf)
    for text in (pdf_text(pdf), text_of(owner.get(reverse("documents", args=[scenario.code])))):
        assert "no installed font contains them: Thai." in text


def test_bundled_scripts_need_no_warning():
    assert typefaces.font_warning(["École\u202f−5 m³", {"a": "قرية \u2068पवन पंप\u200d"}]) == ""
    assert typefaces.fonts_for("École").families() == typefaces.fonts_for("").families()
    assert "DejaVu Sans" not in typefaces.fonts_for("École").families()


def test_the_command_warns(tmp_path):
    site, said = tmp_path / "site.toml", io.StringIO()
    text = (EXAMPLES_DIR / "flamengos.toml").read_text("utf-8")
    site.write_text(text.replace('name = "', 'name = "水井 ', 1), "utf-8")
    call_command("report", site, "--out", tmp_path / "a.pdf", stdout=io.StringIO(), stderr=said)
    assert "no installed font contains them: CJK." in said.getvalue()
