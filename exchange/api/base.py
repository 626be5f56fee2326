"""Helpers for every API operation: authentication, row lookup, request bodies and pagination."""

from typing import Annotated, Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja import Schema
from ninja.pagination import LimitOffsetPagination
from ninja.security import HttpBearer
from pydantic import AfterValidator, Field

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.storage.prepared import first, prepared
from common.storage.write_lock import unless_locked
from common.web.tokens import digest
from exchange.models.api import ApiKey
from projects.access import rate_limits, require
from projects.models import User
from projects.models.scope import Action

USUAL_PAGE = 50


@prepared
def _working_key(token_hash: str) -> QuerySet[ApiKey]:
    keys = ApiKey.objects.alive().filter(user__is_active=True, token_hash=token_hash)
    return keys.select_related("user")


class KeyAuthentication(HttpBearer):
    """Bearer authentication that sets the request's user from an API key.

    A read-only key is accepted only by operations that change nothing.
    """

    def __init__(self, changes_nothing: bool = False) -> None:
        super().__init__()
        self.changes_nothing = changes_nothing

    def authenticate(self, request: HttpRequest, token: str) -> ApiKey | None:
        rate_limits.refuse_after_failures(limits.WRONG_KEYS, request)
        key: ApiKey | None = first(_working_key(digest(token.strip())))
        if key is None:
            rate_limits.note_wrong_secret(limits.WRONG_KEYS, request, token)
            return None
        rate_limits.spend(limits.API_REQUESTS, key.user_id)
        if not (key.may_write or self.changes_nothing or request.method == "GET"):
            raise PermissionDenied(_("This key is read-only."))
        if key.last_used_on != (today := timezone.localdate()):
            with unless_locked():
                ApiKey.objects.filter(pk=key.pk).update(last_used_on=today)
        request.user = key.user
        return key


def permitted_row(user: User, action: Action, model: Any, code: UUID) -> Any:
    """Return the row with this code, if the user may perform the action on it.

    Somebody else's row gives 404, like a missing one. A row that the user may only read gives 403.
    """
    row = get_object_or_404(model.objects.permitted(user), code=code)
    if action is not Action.VIEW:
        require(user, action, row)
    return row


def chosen(rows: Any, code: UUID, key: str) -> Any:
    """Return the row that a request body names under `key`, from among the permitted `rows`."""
    if row := rows.filter(code=code).first():
        return row
    raise refusal(
        "unknown-code",
        gettext_noop("This code does not match any item that you may use here."),
        key,
    )


def _storable(text: str) -> str:
    if "\0" in text:
        raise refusal(
            "control-character", gettext_noop("Remove the control characters from this text.")
        )
    return text


Prose = Annotated[str, Field(max_length=2000), AfterValidator(_storable)]


class Pages(LimitOffsetPagination):
    """Limit and offset pagination, for an operation that returns an ordered queryset."""

    class Input(Schema):
        limit: int = Field(USUAL_PAGE, ge=1, le=limits.API_PAGE_ROWS)
        offset: int = Field(0, ge=0, le=10**9)
