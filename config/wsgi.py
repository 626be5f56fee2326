"""The WSGI application."""

import gc
import os
import sys
from typing import Any

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
_handler = get_wsgi_application()


def application(environ: Any, start_response: Any) -> Any:
    return _handler(environ, start_response)


# CPython keeps its frames in blocks of 16 kB, and maps and unmaps one whenever a call crosses a
# block's end. Templates nest so deeply that a list of sites did so 650 times. A first frame of
# just over 128 kB gets a block of 256 kB, whose other half holds the whole request.
application.__code__ = application.__code__.replace(co_stacksize=128 * 1024 // 8)

# The first request needn't import the views, and no later one waits while the garbage collector
# walks through all that they load.
get_resolver().url_patterns  # noqa: B018
if "gunicorn" in sys.modules:
    from config.warming import warm

    warm()
gc.freeze()
# It would otherwise run some twenty times a page, once for every 700 new objects.
gc.set_threshold(50_000)
