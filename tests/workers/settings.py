"""The product's settings, for an installation whose workers a test can pause."""

import gc

from config.settings import *  # noqa: F403

gc.set_threshold(50_000)  # As in config/wsgi.py.
CELERY_IMPORTS = ["tests.workers.gate"]
# No browser opens its pages, so `serve` needn't compress Plotly.
STORAGES = {"staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}}
