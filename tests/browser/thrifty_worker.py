"""Loaded into the workers of the browser tests, which then simulate no design twice."""

from django.conf import settings

from tests import shared_work

shared_work.share(shared_work.SharedMemory(settings.DATA_DIR / "surveys"))
