"""Error handlers that give every refused API request the same JSON shape."""

import json
import logging
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from ninja import Schema
from ninja.errors import AuthenticationError, HttpError, ValidationError, ValidationErrorContext

from common.engine.messages import InputError, Message
from common.engine.validation import validate
from common.storage import write_lock
from common.text.quantities import say
from projects.access.rate_limits import RateLimitExceeded
from projects.models.base import EditConflict

logger = logging.getLogger(__name__)

MOST_FAULTS = 100


class Fault(Schema):
    """One problem with a request, and the key of the body that causes it."""

    key: str
    code: str
    text: str


class Refusal(Schema):
    """The body of an error response."""

    detail: str
    errors: list[Fault]


class Invalid(ValidationError):
    """A validation error that keeps the pydantic models, which Django Ninja's own error drops."""

    def __init__(self, contexts: Sequence[ValidationErrorContext]) -> None:
        super().__init__([])
        self.contexts = contexts


def refuse(status: int, detail: str, faults: Iterable[Fault] = ()) -> JsonResponse:
    refusal = Refusal(detail=detail, errors=list(faults)[:MOST_FAULTS])
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return JsonResponse(refusal.model_dump(), status=status, headers=headers)


def _later(status: int, reason: Message, wait_seconds: int) -> JsonResponse:
    refusal = refuse(status, say(reason))
    refusal["Retry-After"] = wait_seconds
    return refusal


def answer(request: HttpRequest, error: Any) -> JsonResponse:
    match error:
        case AuthenticationError():
            return refuse(401, _("Send a valid key in the header “Authorization: Bearer KEY”."))
        case PermissionDenied():
            return refuse(403, str(error))
        case Http404():
            return refuse(404, _("This address does not exist, or you do not have access to it."))
        case EditConflict():
            return refuse(
                409,
                _(
                    "This item has changed since that version. Read it again, and then repeat "
                    "your change."
                ),
            )
        case RateLimitExceeded():
            return _later(429, error.reason, error.wait_seconds)
        case _ if reason := write_lock.blocked_write_message(error):
            return _later(503, reason, write_lock.RETRY_SECONDS)
        case InputError() | Invalid():
            faults = faults_of(error) if isinstance(error, InputError) else _invalid(request, error)
            return refuse(422, _("The request is not valid, so nothing was saved."), faults)
        case HttpError() if isinstance(cause := error.__cause__, ValueError | RecursionError):
            return refuse(
                400, _("The request body is not valid JSON: %(reason)s.") % {"reason": cause}
            )
        case HttpError():
            return refuse(error.status_code, str(error))
    logger.error("%s %s failed.", request.method, request.path, exc_info=error)
    return refuse(500, _("An error occurred on the server. The cause is in the server's log."))


def faults_of(error: InputError) -> Iterator[Fault]:
    for problem in error.problems:
        key = next(iter(problem.paths), "")
        # An unknown key is the caller's own text, and may hold half a character.
        key = key.encode(errors="replace").decode()
        yield Fault(key=key, code=problem.message.code, text=say(problem.message))


def _invalid(request: HttpRequest, error: Invalid) -> Iterator[Fault]:
    for context in error.contexts:
        if body := getattr(context.model, "__read_from_single_attr__", None):
            # Checked again, to get the words and keys that a site file's faults have.
            model: Any = context.model.model_fields[body].annotation
            try:
                validate(model, json.loads(request.body or b"{}"))
            except InputError as refusal:
                yield from faults_of(refusal)
                continue
        for fault in context.pydantic_validation_error.errors():
            yield Fault(key=str(fault["loc"][-1]), code=fault["type"], text=f"{fault['msg']}.")
