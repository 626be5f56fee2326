"""Restoring a backup, in one transaction: both databases can roll back a change of their tables.

The tables are made as they were when the backup was, filled, and then migrated to today's.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState

from projects.backup import BackupError, file, tables
from projects.models import Installation, Organisation, User, Worker

Migrations = list[tuple[str, str]]


def restore(path: Path, replace: bool = False) -> dict[str, Any]:
    """Restore a backup, and return its heading with its date and release."""
    heading = _checked(path)
    migrations = _known_migrations(heading)
    with connection.constraint_checks_disabled(), transaction.atomic():
        _make_room(replace)
        _load(path, _migrate(migrations))
        connection.check_constraints()
        _migrate()
        ContentType.objects.clear_cache()
        # With nothing left to apply, this adds the permissions and price books of newer releases.
        call_command("migrate", interactive=False, verbosity=0)
    return heading


def _checked(path: Path) -> dict[str, Any]:
    entries = file.read(path)
    heading = next(entries, None)
    for _ in entries:
        pass
    if not isinstance(heading, dict) or "migrations" not in heading:
        raise BackupError(f"{path} is not a Windwell backup.")
    return heading


def _known_migrations(heading: dict[str, Any]) -> Migrations:
    migrations = [(app, name) for app, name in heading["migrations"]]
    known = MigrationLoader(None).graph.nodes
    if unknown := [".".join(key) for key in migrations if key not in known]:
        raise BackupError(
            f"This backup was made by Windwell {heading['release']}, with the migration "
            f"{unknown[0]}, which this release lacks. Restore it with a newer release."
        )
    return migrations


def _make_room(replace: bool) -> None:
    present = set(connection.introspection.table_names())
    if Installation._meta.db_table not in present:
        if MigrationRecorder(connection).applied_migrations():
            raise BackupError(
                "This database holds another Django application. Give Windwell an empty one."
            )
        return
    if not replace and (User.objects.exists() or Organisation.objects.exists()):
        raise BackupError(
            "This installation holds data, all of which a restore would remove. "
            "Back it up if you need it, and then add --replace."
        )
    if Worker.any_alive():
        raise BackupError(
            "A worker is using this installation. Stop Windwell first. "
            f"If it was killed, wait {settings.JOB_LEASE_SECONDS:g} seconds."
        )
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for name in _ours(present):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")


def _ours(present: set[str]) -> set[str]:
    """Return Windwell's tables, including those that another release migrated differently."""
    loader = MigrationLoader(connection)
    applied = set(loader.applied_migrations)
    different = {app for app, _ in applied ^ set(loader.graph.nodes)} & {app for app, _ in applied}
    today = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    caches: dict[str, Any] = settings.CACHES
    today |= {"django_migrations", str(caches["default"].get("LOCATION"))}
    return {name for name in present if name in today or name.partition("_")[0] in different}


def _migrate(targets: Migrations | None = None) -> ProjectState:
    def settle(action: str, *_: Any) -> None:
        # PostgreSQL alters no table whose rows have checks waiting for the commit.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    targets = targets or executor.loader.graph.leaf_nodes()
    # A target that an earlier one has already brought in would be read as a step backwards.
    needed = dict.fromkeys(k for key in targets for k in executor.loader.graph.forwards_plan(key))
    plan = [
        (executor.loader.graph.nodes[key], False)
        for key in needed
        if key not in executor.loader.applied_migrations
    ]
    return executor.migrate(targets, plan)


def _load(path: Path, state: ProjectState) -> None:
    waiting = tables.tables_of(state)
    for heading, rows in _sections(path):
        if (table := waiting.pop(heading["table"], None)) is None:
            raise BackupError(f"The backup's table {heading['table']} is not in its migrations.")
        tables.fill(table, heading["columns"], rows)
        if heading["counter"]:
            tables.set_counter(table, heading["counter"])
    if waiting:
        raise BackupError(f"The backup lacks the table {min(waiting)}.")


def _sections(path: Path) -> Iterator[tuple[dict[str, Any], Iterator[Any]]]:
    """Yield each table's heading and rows. Read the rows before asking for the next table."""
    entries = file.read(path)
    next(entries)
    ahead = next(entries, None)

    def rows() -> Iterator[list[Any]]:
        nonlocal ahead
        while isinstance(ahead := next(entries, None), list):
            yield ahead

    while isinstance(ahead, dict):
        yield ahead, rows()
