"""Django's sessions in the database, read with a prepared query."""

from datetime import datetime
from typing import Any

from django.contrib.sessions.backends import db
from django.db.models import QuerySet
from django.utils import timezone

from common.storage.prepared import first, prepared


@prepared
def _unexpired(key: str, now: datetime) -> QuerySet[Any]:
    return SessionStore.get_model_class().objects.filter(session_key=key, expire_date__gt=now)


class SessionStore(db.SessionStore):
    """The store of `SESSION_ENGINE`. Its name is part of what signs the stored sessions."""

    def _get_session_from_db(self) -> Any:
        if (session := first(_unexpired(self.session_key, timezone.now()))) is None:
            self._session_key = None
        return session
