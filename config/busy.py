"""The response to a request that met a full disk or a locked embedded database."""

import sys

from django.contrib.auth.models import AnonymousUser
from django.contrib.sessions.backends.db import SessionStore
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.utils.log import log_response
from django.views import defaults

from common.storage import write_lock
from config.limiting import please_wait
from projects.access.rate_limits import RateLimitExceeded


def server_error(request: HttpRequest) -> HttpResponse:
    """Render the error page as `handler500`, which also sees the errors of middleware."""
    reason = write_lock.blocked_write_message(sys.exception())
    if reason is None:
        return defaults.server_error(request)
    refusal = RateLimitExceeded(write_lock.RETRY_SECONDS, reason)
    try:
        response = please_wait(request, refusal)
    except DatabaseError:
        # On a full disk SQLite may be unable even to read who is asking.
        request.user, request.session = AnonymousUser(), SessionStore()
        response = please_wait(request, refusal)
    response.status_code = 503
    # Django logs a response only once, so this takes the place of a traceback.
    log_response(
        "%s (%s)", reason, request.path, response=response, request=request, level="warning"
    )
    return response
