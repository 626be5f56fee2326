"""`backup` and `restore`, on an installation with something in every table."""

import gzip
import shutil
import sqlite3
import sys
from contextlib import closing
from types import SimpleNamespace

import psycopg2
import pytest
from django.core.management import CommandError, call_command

from projects.backup import file
from tests import services
from tests.releases.known import SEEN

LEFT_OUT = {
    name: []
    for name in (
        "django_session",
        "projects_tally",
        "projects_sending",
        "projects_worker",
        "windwell_cache",
    )
}

LATER_MIGRATIONS = {
    "9998_later.py": """
from django.db import migrations, models

def shout(apps, editor):
    corrections = apps.get_model("monitoring", "Correction").objects
    old = corrections.get()
    corrections.create(pump_id=old.pump_id, before={}, why=old.why.upper())

class Migration(migrations.Migration):
    dependencies = [("monitoring", "TODAYS_LAST")]
    operations = [
        migrations.RenameField("correction", "reason", "why"),
        migrations.CreateModel("Later", [("id", models.AutoField(primary_key=True))]),
        migrations.RunPython(shout),
    ]
""",
    "9999_later.py": """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("monitoring", "9998_later")]
    operations = [migrations.AddField("correction", "seen", models.IntegerField(default=7))]
""",
}


def inside(function, *arguments, env):
    return services.inside(f"tests.operations.inside:{function}", *arguments, env=env)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = services.migrated(tmp_path_factory.mktemp("source"))
    backup = folder / "made.backup"
    rows = inside("fill_and_back_up", backup, env=services.environment(folder))
    return SimpleNamespace(folder=folder, backup=backup, rows=rows)


@pytest.fixture(scope="module")
def moved(source, tmp_path_factory):
    """The source, restored into an empty PostgreSQL database."""
    with services.postgres_database() as url:
        env = services.environment(tmp_path_factory.mktemp("moved"), DATABASE_URL=url)
        yield SimpleNamespace(url=url, rows=inside("restore", source.backup, env=env))


@pytest.fixture
def sqlite(source, tmp_path):
    """The environment of a copy of the source, with another secret key."""
    shutil.copy(source.folder / "windwell.sqlite3", tmp_path)
    return services.environment(tmp_path)


@pytest.fixture
def postgresql(moved, tmp_path):
    with services.postgres_database(copy_of=moved.url) as url:
        yield services.environment(tmp_path, DATABASE_URL=url)


def rewritten(source, path, change):
    """The backup with a right checksum, after `change` has had its list of entries."""
    entries = list(file.read(source.backup))
    change(entries)
    file.write(path, entries)
    return path


def test_the_source_has_something_in_every_table(source):
    assert len(source.rows) > 80
    assert [name for name, found in source.rows.items() if not found] == []


def test_only_its_owner_may_read_a_backup_and_it_holds_no_secret_key(source):
    if sys.platform != "win32":
        assert source.backup.stat().st_mode & 0o777 == 0o600
    key = (source.folder / "secret-key").read_bytes()
    assert key not in gzip.decompress(source.backup.read_bytes())


def test_from_sqlite_to_postgresql(source, moved):
    assert moved.rows == source.rows | LEFT_OUT


def back_up_while_somebody_writes(path, env):
    """The writer isn't held up, and the backup is of the moment before."""
    assert inside("back_up_while_somebody_writes", path, env=env) == 1
    assert b"meanwhile@" not in gzip.decompress(path.read_bytes())


def test_sqlite_is_backed_up_while_it_is_in_use(sqlite, tmp_path):
    back_up_while_somebody_writes(tmp_path / "busy.backup", sqlite)


def test_from_postgresql_in_use_back_to_sqlite_over_other_data(
    source, postgresql, sqlite, tmp_path
):
    back_up_while_somebody_writes(tmp_path / "busy.backup", postgresql)
    refusals, rows, seen = inside("restore_over_other_data", tmp_path / "busy.backup", env=sqlite)
    assert "add --replace" in refusals[0]
    assert "Stop Windwell first" in refusals[1]
    assert rows == source.rows | LEFT_OUT
    assert seen == SEEN


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_restore_that_fails_half_way_changes_nothing(source, database, request, tmp_path):
    def one_table_with_a_row_twice(entries):
        """The restore drops every table all the same, but has only one to make."""
        heading = entries[0]
        heading["migrations"] = [key for key in heading["migrations"] if key[0] == "contenttypes"]
        tables = [entry.get("table") if isinstance(entry, dict) else None for entry in entries]
        at = tables.index("contenttypes.contenttype")
        entries[1:] = [entries[at], entries[at + 1], entries[at + 1]]

    faulty = rewritten(source, tmp_path / "faulty.backup", one_table_with_a_row_twice)
    said, rows = inside("fail_to_restore", faulty, env=request.getfixturevalue(database))
    assert "refuses row 1 of django_content_type" in said
    assert rows == source.rows | (LEFT_OUT if database == "postgresql" else {})


@pytest.mark.skipif(sys.platform == "win32", reason="Windows can't limit the size of files.")
def test_a_full_disk_is_named_and_changes_nothing(source, sqlite, tmp_path):
    said, rows = inside("restore_onto_a_full_disk", source.backup, env=sqlite)
    assert said.endswith("disk I/O error\nNothing was changed.")
    assert rows == source.rows


def test_a_database_with_a_broken_link_replaces_no_backup(source, sqlite, tmp_path):
    with closing(sqlite3.connect(tmp_path / "windwell.sqlite3", isolation_level=None)) as database:
        database.execute("DELETE FROM auth_group")
    nightly = shutil.copy(source.backup, tmp_path / "nightly")
    ran = services.manage("backup", nightly, "--replace", env=sqlite)
    assert "couldn't be restored" in ran.stderr
    assert "auth_group.id" in ran.stderr
    assert nightly.read_bytes() == source.backup.read_bytes()


def test_a_later_release_with_other_models_restores_it(source, tmp_path):
    today = services.ROOT / "monitoring" / "migrations"
    later = shutil.copytree(today, tmp_path / "later_migrations")
    for name, text in LATER_MIGRATIONS.items():
        (later / name).write_text(text.replace("TODAYS_LAST", max(today.glob("0*.py")).stem))
    (tmp_path / "later.py").write_text(
        "from config.settings import *\nMIGRATION_MODULES = {'monitoring': 'later_migrations'}"
    )
    with services.postgres_database() as url:
        env = services.environment(tmp_path, DATABASE_URL=url)
        flags = ("--settings=later", f"--pythonpath={tmp_path}")
        ran = services.manage("restore", source.backup, *flags, env=env)
        assert ran.returncode == 0, ran.stderr
        with closing(psycopg2.connect(url)) as database, database.cursor() as cursor:
            cursor.execute("SELECT id, why, seen FROM monitoring_correction ORDER BY id")
            assert cursor.fetchall() == [(1, "A slip", 7), (2, "A SLIP", 7)]
        ran = services.manage("backup", tmp_path / "partial.backup", env=env)
        assert "monitoring.9998_later, which this release lacks" in ran.stderr


def test_the_database_of_another_application_is_left_alone(source, tmp_path):
    with closing(sqlite3.connect(tmp_path / "windwell.sqlite3", isolation_level=None)) as database:
        database.execute(
            "CREATE TABLE django_migrations AS "
            "SELECT 1 AS id, 'shop' AS app, '0001_initial' AS name, NULL AS applied"
        )
    ran = services.manage("restore", source.backup, "--replace", env=services.environment(tmp_path))
    assert ran.returncode == 1
    assert ran.stderr.startswith("CommandError: This database holds another Django application")


def unpacked(change):
    return lambda content: gzip.compress(change(gzip.decompress(content)), 1)


SPOILED = {
    "empty": (lambda content: b"", "is not a Windwell backup"),
    "database": (lambda content: b"SQLite format 3\0" + bytes(99), "is not a Windwell backup"),
    "other gzip": (lambda content: gzip.compress(b"[]\n"), "is not a Windwell backup"),
    "half": (lambda content: content[: len(content) // 2], "is incomplete"),
    "last byte": (lambda content: content[:-1], "is incomplete"),
    "no checksum": (unpacked(lambda text: text[: text.rindex(b"sha256 ")]), "is incomplete"),
    "bad bytes": (lambda content: content[:9000] + bytes(9) + content[9009:], "is damaged"),
    "edited": (unpacked(lambda text: text.replace(b"Santiago", b"Santiagu")), "was changed"),
    "two joined": (lambda content: content * 2, "was changed"),
    "newer format": (unpacked(lambda text: text.replace(b"format 1", b"format 2", 1)), "newer"),
}


@pytest.mark.parametrize("case", SPOILED)
def test_a_spoiled_file_is_refused_before_the_database_is_opened(source, tmp_path, case):
    spoil, message = SPOILED[case]
    (tmp_path / "spoiled").write_bytes(spoil(source.backup.read_bytes()))
    with pytest.raises(CommandError, match=message):
        call_command("restore", tmp_path / "spoiled", "--replace")


def test_a_backup_of_a_newer_release_is_refused(source, tmp_path):
    def newer(entries):
        entries[0]["release"] = "9.0"
        entries[0]["migrations"].append(["sizing", "0099_later"])

    with pytest.raises(CommandError, match=r"Windwell 9\.0, with the migration sizing\.0099_later"):
        call_command("restore", rewritten(source, tmp_path / "newer.backup", newer))


def test_a_backup_writes_over_nothing_unasked(source):
    with pytest.raises(CommandError, match="add --replace"):
        call_command("backup", source.backup)
    with pytest.raises(CommandError, match="is not a backup"):
        call_command("backup", source.folder / "windwell.sqlite3", "--replace")


def test_an_empty_data_folder_gives_no_backup(tmp_path):
    ran = services.manage("backup", tmp_path / "out", env=services.environment(tmp_path / "data"))
    assert ran.stderr.startswith("CommandError: There is no installation")
    assert [path.name for path in tmp_path.iterdir()] == ["data"]


def test_a_backup_that_breaks_off_leaves_the_earlier_one(tmp_path):
    def entries():
        yield [b"upload"]
        raise OSError("No space left on device")

    (tmp_path / "nightly").write_bytes(b"earlier")
    with pytest.raises(OSError, match="No space"):
        file.write(tmp_path / "nightly", entries())
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"earlier"]
