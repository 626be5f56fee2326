"""The answer to a request that waited in vain for the embedded database."""

import sys

from django.http import HttpRequest, HttpResponse
from django.utils.log import log_response
from django.views import defaults

from config.limiting import please_wait
from projects import write_lock
from projects.rates import TooMany


def server_error(request: HttpRequest) -> HttpResponse:
    """`handler500` hears of the errors of middleware too, which `process_exception` doesn't."""
    if not write_lock.gave_up(sys.exception()):
        return defaults.server_error(request)
    response = please_wait(request, TooMany(write_lock.RETRY_SECONDS, write_lock.BUSY))
    response.status_code = 503
    # Django logs a response only once, so this takes the place of a traceback.
    log_response("Busy: %s", request.path, response=response, request=request, level="warning")
    return response
