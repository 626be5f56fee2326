from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection

from projects.backup import BackupError
from projects.backup.restoring import restore


class Command(BaseCommand):
    help = "Make this installation a copy of a backup, on either database. Stop Windwell first."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `backup` wrote")
        parser.add_argument(
            "--replace", action="store_true", help="remove the data that this installation holds"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        database = f"the {connection.display_name} database {connection.settings_dict['NAME']}"
        try:
            heading = restore(file, replace)
        except BackupError as error:
            raise _refused(str(error)) from None
        except DatabaseError as error:
            raise _refused(f"Can't restore into {database}: {str(error).strip()}") from None
        except OSError as error:
            raise _refused(f"Can't read {file}: {error.strerror}.") from None
        self.stdout.write(f"Restored the backup of {heading['made_at'][:16]} UTC into {database}.")


def _refused(cause: str) -> CommandError:
    return CommandError(f"{cause}\nNothing was changed.")
