import os
import signal
import socket
import subprocess
import sys
import threading
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connections
from waitress import create_server

from config.route_limits import LARGEST_BODY_BYTES

WORKER_GRACE_SECONDS = 8


class Command(BaseCommand):
    help = "Prepare the installation, then run the web server and a Celery worker until Ctrl-C."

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
        connections.close_all()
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
        worker = None if no_worker else _start_worker()
        self.stdout.write(f"Windwell is running at {address}/ (Ctrl-C stops it).")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}.")
        self.stdout.flush()
        try:
            while not stop.wait(2):
                if worker and worker.poll() is not None and not stop.wait(2):
                    self.stderr.write("The worker stopped, and is being started again.")
                    worker = _start_worker()
        finally:
            if worker:
                _stop(worker)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Can't listen on {host}:{port}: {error}. Try another PORT.") from None


def _start_worker() -> subprocess.Popen[bytes]:
    # The settings package's folder is where `-m celery` can import it from.
    package = import_module(os.environ["DJANGO_SETTINGS_MODULE"].partition(".")[0])
    return subprocess.Popen(
        [
            *(sys.executable, "-m", "celery", "--quiet", "--app=config", "worker"),
            f"--concurrency={min(2, os.cpu_count() or 1)}",
            f"--pool={'threads' if sys.platform == 'win32' else 'prefork'}",
            *("--without-gossip", "--without-mingle", "--without-heartbeat"),
        ],
        cwd=Path(package.__path__[0]).parent,
        env={
            **os.environ,
            "WINDWELL_DATA_DIR": str(settings.DATA_DIR),
            "PYTHONWARNINGS": "ignore:You're running the worker with superuser",
        },
    )


def _stop(worker: subprocess.Popen[bytes]) -> None:
    """Let the worker finish its chunk. If it is cut short, the chunk runs again next time."""
    worker.terminate()
    try:
        worker.wait(WORKER_GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        worker.send_signal(getattr(signal, "SIGQUIT", signal.SIGTERM))
        try:
            worker.wait(WORKER_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            worker.kill()
