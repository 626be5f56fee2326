"""The product's settings, on scratch data. TEST_DATABASE_URL moves the tests to PostgreSQL."""

import atexit
import os
import shutil
import tempfile
import uuid

_scratch = tempfile.mkdtemp(prefix="windwell-test-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
os.environ["WINDWELL_DATA_DIR"] = _scratch
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
# No test may reach NASA. Those that fetch start a stand-in, and nothing listens on this port.
os.environ["WINDWELL_POWER_URL"] = "http://127.0.0.1:9/"
for _name in ("BROKER_URL", "CELERY_BROKER_URL", "EMAIL_URL", "WINDWELL_DEBUG"):
    os.environ.pop(_name, None)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES, STATIC_ROOT  # noqa: E402

STATIC_ROOT.mkdir(parents=True)
WHITENOISE_AUTOREFRESH = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if os.environ["DATABASE_URL"]:
    # Several runs may share one server.
    DATABASES["default"]["TEST"] = {"NAME": f"windwell_test_{uuid.uuid4().hex}"}
