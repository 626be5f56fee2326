"""The product's settings, for a server whose weather lasts one year and not ten.

Answers then come sooner. tests/operations/test_wheel.py has a server with all ten.
"""

from config.settings import *  # noqa: F403
from sizing.engine.description import Hourly
from sizing.records import power

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_IMPORTS = ["tests.browser.thrifty_worker"]
power.YEARS, power.GAP_SECONDS = 1, 0
Hourly.synthetic_years = property(
    lambda part: vars(part)["synthetic_years"] if "synthetic_years" in part.model_fields_set else 1
)
