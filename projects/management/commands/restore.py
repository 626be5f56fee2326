"""The `restore` command."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from projects.backup import BackupError, database
from projects.backup.restoring import restore


class Command(BaseCommand):
    """Restores an installation from a backup file."""

    help = "Make this installation a copy of a backup, on either database. Stop Windwell first."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `backup` wrote")
        parser.add_argument(
            "--replace", action="store_true", help="remove the data that this installation holds"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        try:
            heading = restore(file, replace)
        except BackupError as error:
            raise _refused(str(error)) from None
        except DatabaseError as error:
            raise _refused(f"Can't restore into {database()}: {_first_cause(error)}") from None
        except OSError as error:
            raise _refused(f"Can't read {file}: {error.strerror}.") from None
        made_at = heading["made_at"][:16]
        self.stdout.write(f"Restored the backup of {made_at} UTC into {database()}.")


def _first_cause(error: BaseException) -> str:
    """Describe the original cause of an error.

    After a full disk, a migration fails again as it tidies up, and names only that.
    """
    while isinstance(error.__context__, DatabaseError):
        error = error.__context__
    return str(error).strip()


def _refused(cause: str) -> CommandError:
    return CommandError(f"{cause}\nNothing was changed.")
