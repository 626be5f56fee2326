"""The `prepare` command."""

from argparse import ArgumentParser
from typing import Any

from celery import current_app
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError
from django.urls import reverse
from sqlalchemy import text

from common.storage import disk
from projects.people.setup import needs_setup, new_setup_token

# Kombu only hides a message that it has delivered, and searches them all at each poll.
_FORGET_DELIVERED = (
    "DELETE FROM kombu_message WHERE NOT visible",
    "CREATE TRIGGER IF NOT EXISTS forget_delivered AFTER UPDATE OF visible ON kombu_message "
    "WHEN NOT new.visible BEGIN DELETE FROM kombu_message WHERE id = new.id; END",
)


class Command(BaseCommand):
    """Prepares an installation for use, before the server and workers start."""

    help = (
        "Migrate, collect the static files, and print the set-up link if there is no administrator."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--address",
            default=settings.ADDRESS or "http://localhost:8000",
            help="where browsers reach the server",
        )

    def handle(self, *args: Any, address: str, **options: Any) -> None:
        try:
            call_command("migrate", interactive=False, verbosity=0)
        except OperationalError as error:
            cause = "its disk is full." if disk.caused_by_full_disk(error) else error
            raise CommandError(f"Can't open the database: {cause}") from None
        _create_embedded_broker()
        call_command("collectstatic", interactive=False, verbosity=0)
        if needs_setup():
            link = address.rstrip("/") + reverse("setup", args=[new_setup_token()])
            self.stdout.write(f"Create the administrator at this one-time link:\n\n    {link}\n")
            self.stdout.flush()


def _create_embedded_broker() -> None:
    """Create the broker's tables, so that the server and a worker don't race to do so."""
    if settings.CELERY_BROKER_URL.startswith("sqla+"):
        with current_app.connection_for_write() as connection:
            channel = connection.default_channel
            channel.queue_declare(current_app.conf.task_default_queue)
            if channel.session.bind.name == "sqlite":
                for statement in _FORGET_DELIVERED:
                    channel.session.execute(text(statement))
                channel.session.commit()
