"""Making a backup: one moment of the database, while the server goes on writing."""

from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.db import IntegrityError, connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from common.version import __version__
from projects.backup import BackupError, file, tables


def back_up(path: Path, replace: bool = False) -> None:
    if path.exists() and not (path.is_file() and path.stat().st_size == 0):
        if not (path.is_file() and file.is_backup(path)):
            raise BackupError(f"{path} exists and is not a backup. Choose another name.")
        if not replace:
            raise BackupError(f"{path} exists. Choose another name, or add --replace.")
    with _one_moment(), closing(_entries()) as entries:
        _check_links()
        file.write(path.resolve(), entries)


@contextmanager
def _one_moment() -> Iterator[None]:
    """Open a transaction in which every query sees the same state, and no writer waits."""
    if connection.vendor == "sqlite":
        # atomic() would take the writers' lock.
        connection.cursor().execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.rollback()
    else:
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


def _check_links() -> None:
    """Check that every foreign key is valid.

    SQLite lets other programs break them, and a restore would refuse the backup.
    """
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise BackupError(
            f"No backup was made, as it couldn't be restored. Correct this first: {error}"
        ) from None


def _entries() -> Generator[file.Entry, None, None]:
    """Yield the backup's entries, using the models of the migrations that were applied."""
    loader = MigrationLoader(connection)
    applied = sorted(loader.applied_migrations)
    if not applied:
        name = connection.settings_dict["NAME"]
        raise BackupError(
            f"There is no installation in {name}. Check WINDWELL_DATA_DIR and DATABASE_URL."
        )
    if unknown := [".".join(key) for key in applied if key not in loader.graph.nodes]:
        raise BackupError(
            f"The database has the migration {unknown[0]}, which this release lacks. "
            "Back it up with the release that migrated it."
        )
    yield {"release": __version__, "made_at": timezone.now(), "migrations": applied}
    for label, table in tables.tables_of(loader.project_state(applied)).items():
        columns = [field.attname for field in tables.fields_of(table)]
        yield {"table": label, "columns": columns, "counter": tables.counter(table)}
        yield from tables.rows(table)
