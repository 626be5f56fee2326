"""Uploads are rows, so only a view can give one out. tests/test_permissions.py tries every view."""

from django.apps import apps
from django.db.models import FileField

from exchange.models.documents import Logo
from tests.releases.known import LOGO


def test_no_model_keeps_a_file_on_disk(settings):
    fields = [field for model in apps.get_models() for field in model._meta.get_fields()]
    assert [field for field in fields if isinstance(field, FileField)] == []
    assert "default" not in settings.STORAGES


def test_no_address_leads_to_the_data_folder(world, owner, settings):
    (settings.DATA_DIR / "private.txt").write_text("private")
    for folder in ("/", "/media/", "/static/", "/static/../", "/static/%2e%2e/"):
        assert owner.get(f"{folder}private.txt").status_code == 404


def test_an_uploaded_logo_is_for_its_organisation(world):
    Logo.objects.create(organisation=world.organisation, png=LOGO)
    url = f"/organisations/{world.organisation.code}/logo.png"
    assert world.client("owner").get(url).content == LOGO
    assert [world.client(who).get(url).status_code for who in ("stranger", "anonymous")] == [
        404,
        302,
    ]
