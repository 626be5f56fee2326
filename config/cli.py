"""The `windwell` command, which is also `manage.py`."""

import gc
import io
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from common.version import __version__


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(f"Windwell {__version__}")
        return
    # As in wsgi.py. Imports and migrations make many objects and little garbage.
    gc.set_threshold(50_000)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # A terminal that lacks "³" or a site's own letters gets "?" for them, and no traceback.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
