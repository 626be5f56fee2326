"""The `backup` command."""

import signal
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from common.storage import disk
from projects.backup import BackupError, database
from projects.backup.making import back_up


class Command(BaseCommand):
    """Writes the whole installation to one backup file."""

    help = "Write the whole installation, uploads included, to one file. The server may be running."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the backup to write")
        parser.add_argument(
            "--replace", action="store_true", help="overwrite an earlier backup of that name"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        # As an exception, a request to stop also removes the unfinished file.
        usual = signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped, with no backup."))
        try:
            back_up(file, replace)
        except BackupError as error:
            raise CommandError(str(error)) from None
        except DatabaseError as error:
            cause = "its disk is full, and even reading needs some room."
            raise CommandError(
                f"Can't read {database()}: {cause if disk.caused_by_full_disk(error) else error}"
            ) from None
        except OSError as error:
            if disk.caused_by_full_disk(error):
                raise CommandError(
                    f"The disk that holds {file.resolve().parent} is full, so no backup was made. "
                    "Make room, or name a file on another disk."
                ) from None
            raise CommandError(f"Can't write {file}: {error.strerror}.") from None
        finally:
            signal.signal(signal.SIGTERM, usual)
        self.stdout.write(
            f"Wrote {file} ({file.stat().st_size / 1e6:,.1f} MB) from {database()}.\n"
            "It holds everybody's data and is not encrypted, so keep it private."
        )
