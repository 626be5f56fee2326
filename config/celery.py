"""The Celery app: `celery -A config worker`."""

import os
from typing import Any

from celery import Celery
from celery.signals import worker_init

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("windwell")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["projects.jobs"])


@worker_init.connect
def poll_the_embedded_broker_often(**_: Any) -> None:
    """Set the embedded broker's polling interval directly.

    This transport hands its options to SQLAlchemy, which refuses `polling_interval`.
    """
    from kombu.transport.sqlalchemy import Transport

    Transport.polling_interval = 0.2
