"""The WSGI application."""

import gc
import os
import sys

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
application = get_wsgi_application()

# The first request needn't import the views, and no later one waits while the garbage collector
# walks through all that they load.
get_resolver().url_patterns  # noqa: B018
if "gunicorn" in sys.modules:
    from config.warming import warm

    warm()
gc.freeze()
# It would otherwise run some twenty times a page, once for every 700 new objects.
gc.set_threshold(50_000)
