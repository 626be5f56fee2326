"""The `serve` command."""

import os
import signal
import socket
import threading
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.core.servers.basehttp import get_internal_wsgi_application
from waitress import create_server

from config.route_limits import LARGEST_BODY_BYTES
from projects.jobs.embedded import Workers


class Command(BaseCommand):
    """Runs the web server and its background workers."""

    help = "Prepare the installation, then run the web server and its workers until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default=os.environ.get("WINDWELL_HOST") or "127.0.0.1")
        parser.add_argument("--port", type=int, default=os.environ.get("PORT") or 8000)
        parser.add_argument("--no-worker", action="store_true", help="run the web server alone")

    def handle(self, *args: Any, host: str, port: int, no_worker: bool, **options: Any) -> None:
        listener = _listen(host, port)
        stop = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: stop.set())

        name = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        address = f"http://{name}:{listener.getsockname()[1]}"
        settings.ALLOWED_HOSTS.append(name)
        call_command("prepare", address=settings.ADDRESS or address)
        # Its connection stays open. SQLite then keeps the files that it needs in order to read,
        # which it could not make again on a full disk.
        settings.WHITENOISE_USE_FINDERS = settings.DEBUG

        server = create_server(
            get_internal_wsgi_application(),
            sockets=[listener],
            threads=8,
            max_request_body_size=LARGEST_BODY_BYTES,
            # The settings say whether a proxy is trusted, as they do under gunicorn.
            clear_untrusted_proxy_headers=not settings.SECURE_PROXY_SSL_HEADER,
        )
        threading.Thread(target=server.run, daemon=True).start()
        self.stdout.write(f"Windwell is running at {address}/ (Ctrl-C stops it).")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}.")
        self.stdout.flush()
        workers = Workers(0 if no_worker else min(2, os.cpu_count() or 1))
        try:
            workers.keep_running()
            while not stop.wait(1):
                workers.keep_running()
        finally:
            workers.stop()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Can't listen on {host}:{port}: {error}. Try another PORT.") from None
