from urllib.parse import unquote

import pytest
from django.contrib import admin
from django.urls import reverse

from common.text.searching import search
from common.web.downloads import download
from projects.models import Organisation, Site
from tests.monitoring.pumps import install
from tests.pages import text_of

FOUND_BY = {
    "École": ["école", "ECOLE", "e\u0301cole"],
    "Él Wak": ["el wak", "WAK él"],
    "Thie\u0300s": ["thiès"],
    "Große Quelle": ["grosse", "GROẞE"],
    "Cœur d’Alène": ["coeur d'alene"],
    "Nœud": ["noeud", "NŒUD"],
    "Puits №5": ["№5"],
    "Łódź": ["lodz"],
    "Ɗan Ƙoli": ["dan koli"],
    "Đồng Hới": ["dong hoi"],
    "İzmir Işık": ["izmir isik"],
    "Ёлкино": ["елкино"],
    "ΆΓΙΟΣ": ["αγιος"],
    "بِئْر أحمد": ["بئر احمد"],
    "कुआँ": ["कुआँ"],
    "कआ": ["कआ"],
    "บ่อน้ำ": ["น้ำ"],
    "우물 水井": ["우물", "井"],
    "P-1 [a.*] 5%_\\^": ["[a.*]", "%_\\^", "p-1"],
}


def test_each_name_is_found_by_its_spellings_and_by_no_other(world):
    Site.objects.bulk_create(Site(project=world.project, name=name) for name in FOUND_BY)
    sites = Site.objects.filter(name__in=FOUND_BY)

    def names(sought):
        return [site.name for site in search(sites, sought, "name", "reference")]

    expected = {sought: [name] for name, spellings in FOUND_BY.items() for sought in spellings}
    assert {sought: names(sought) for sought in expected} == expected
    assert [names(sought) for sought in ("ecolle", "e.ole", "s" * 200, "aeio" * 50)] == [[]] * 4


@pytest.mark.parametrize("route", ["project", "logbooks"])
def test_the_pages_search_so(world, owner, route):
    install(world)
    Site.objects.update(name="École Él Wak")
    url = reverse(route, args=[world.project.code] if route == "project" else [])
    assert "École Él Wak" in text_of(owner.get(url, {"q": "el wak ecole"}))
    assert "École Él Wak" not in text_of(owner.get(url, {"q": "ecolle"}))


@pytest.mark.parametrize(
    ("name", "saved"),
    [
        ("पवन पंप कुआँ", "पवन-पंप-कुआँ"),
        ("บ่อน้ำ ที่ 2", "บ่อน้ำ-ที่-2"),
        ('../É\u202e"a";\r\nb', "éa-b"),
        ("𞤢" * 80, "𞤢" * 60),
    ],
)
def test_a_file_keeps_the_letters_and_marks_of_its_name(name, saved):
    header = download(b"", "text/csv", name, "csv")["Content-Disposition"]
    assert unquote(header) == f"attachment; filename*=utf-8''{saved}.csv"


def test_every_search_of_the_admin_does_too(rf, db):
    searched = {model: page for model, page in admin.site._registry.items() if page.search_fields}
    own = [page for model, page in searched.items() if model._meta.app_label != "auth"]
    assert [page for page in own if "name" in page.search_fields] == []
    Organisation.objects.create(name="Água Viva")
    found, _ = searched[Organisation].get_search_results(
        rf.get("/"), Organisation.objects.all(), "agua"
    )
    assert [each.name for each in found] == ["Água Viva"]
