"""What each release stored must open in this one. Mend the code or a migration, never the files."""

import gzip
import json
import sqlite3
from contextlib import closing
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command
from django.urls import reverse

from common.version import __version__
from monitoring.models import InstalledPump
from tests import services
from tests.exchange.test_archive import imported
from tests.pages import text_of
from tests.releases import losses
from tests.releases.known import COMMENT, SEEN, SEEN_SINCE_0_2

FOLDER = Path(__file__).parent
RELEASES = sorted(path.parent for path in FOLDER.glob("*/installation.backup"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def test_this_release_is_among_them():
    assert FOLDER / __version__ in RELEASES


def expected(release):
    return SEEN if release.name == "0.1.0" else SEEN | SEEN_SINCE_0_2


@pytest.fixture
def database(release, tmp_path):
    path = tmp_path / "windwell.sqlite3"
    path.write_bytes(gzip.decompress((release / "windwell.sqlite3.gz").read_bytes()))
    return path


def test_its_data_folder_migrates_whole_and_opens(release, database):
    env = services.environment(database.parent)
    lost, seen = services.inside(
        "tests.releases.visit:migrate_and_visit", database, release.name, env=env
    )
    assert lost == []
    assert seen == expected(release)


def test_a_lost_value_column_or_row_would_be_noticed(database):
    before = losses.values(database)
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(
            "UPDATE monitoring_reading SET pumped_m3 = 0;"
            "ALTER TABLE monitoring_correction DROP COLUMN reason;"
            "ALTER TABLE monitoring_correction ADD COLUMN seen;"
            "DELETE FROM auth_group"
        )
    assert losses.lost(before, losses.values(database)) == [
        *("auth_group.id", "auth_group.name"),
        *("monitoring_correction.reason", "monitoring_reading.pumped_m3"),
    ]


def test_its_backup_restores_into_postgresql_and_opens(release, tmp_path):
    with services.postgres_database() as database:
        env = services.environment(tmp_path, DATABASE_URL=database)
        backup = release / "installation.backup"
        seen = services.inside(
            "tests.releases.visit:restore_and_visit", backup, release.name, env=env
        )
    assert seen == expected(release)


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*/archive.zip")), ids=lambda p: p.parent.name)
def test_its_archive_imports_and_opens(path, world):
    """The archives of release 0.1.0 are in tests/exchange/."""
    site = imported(world, path.read_bytes()).sites.alive().get(name="Every table")
    client = world.client("stranger")
    assert "Wind pump" in text_of(client.get(site.get_absolute_url()))
    assert COMMENT in text_of(client.get(reverse("comments", args=[site.chosen.code])))
    assert str(site.chosen.bids.get().price.normalize()) == SEEN["bid"]
    first = InstalledPump.objects.get(site=site).readings.earliest("at")
    assert first.at.isoformat() == SEEN["first reading"]


def test_its_site_file_gives_the_same_answers(release):
    printed = StringIO()
    call_command("appraise", str(release / "site.toml"), "--json", stdout=printed)
    report = json.loads(printed.getvalue())
    costs = {option["name"]: round(option["annual_cost"], 2) for option in report["options"]}
    assert costs == SEEN["annual costs"]
    assert (report["design_month"], report["required_m3"]) == (8, 15 * 365)
    assert {"farm", "tariff", "lifecycle", "electricity", "ranking"} <= set(report["answers"])
