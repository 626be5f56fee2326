"""The middleware that saves a form once, and gives each later sending the first one's answer."""

import base64
import hashlib
import json
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db import OperationalError, connection, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from common.forms.merging import SAVED_BEFORE, SEEN_VALUES, SEEN_VERSION
from common.storage.write_lock import unless_locked
from projects.models.sendings import Sending
from projects.sending import marks, records
from projects.sending.receipt import Receipt, SavedAlready

LONGEST_ANSWERING = timedelta(seconds=20)
"""How long after its save a request may still be at work, as when it waits for the mail server."""
_FOR_MERGING = (SEEN_VALUES, SEEN_VERSION)
SIGNING_IN = {
    *("account_login", "account_logout", "account_reauthenticate"),
    *("mfa_authenticate", "mfa_reauthenticate"),
}
"""What these give is a session, which a stored answer doesn't hold."""


class SaveOnce:
    """Middleware that saves a form once, and repeats the response if it is sent again.

    Goes after CsrfViewMiddleware. A form that stored nothing leaves no trace here.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: Any) -> HttpResponse:
        with ExitStack() as request.until_answered:
            response = self.get_response(request)
            receipt = getattr(request, "receipt", None)
            if receipt and receipt.began_transaction and response.status_code >= 500:
                transaction.set_rollback(True)
        if receipt is None:
            return response
        if receipt.written:
            _store_answer(request, response)
        elif first := records.sending_with_secret(request.sending_secret):
            # Whatever the view said, it said it of a form that had just been saved.
            return _answer_again(request, first)
        return response

    def process_view(self, request: Any, *view: Any) -> HttpResponse | None:
        by_a_form = request.method == "POST" and not request.path_info.startswith("/api/")
        if not (by_a_form and marks.page_token(request)):
            return None
        if request.resolver_match.view_name in SIGNING_IN:
            return None
        request.sending_secret = _secret_of(request)
        if first := records.sending_with_secret(request.sending_secret):
            return _answer_again(request, first)
        _recall_last_save(request)
        key = records.key_of(request.sending_secret)
        request.receipt = Receipt(key, request.user.pk, request.until_answered)
        request.until_answered.enter_context(connection.execute_wrapper(request.receipt))
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """Catch a repeated save. `__call__` replaces this response after the rollback."""
        return HttpResponse(status=500) if isinstance(error, SavedAlready) else None


def _secret_of(request: HttpRequest) -> str:
    """Return a secret that identifies one person's values and files from one loaded page."""
    files = []
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            content = hashlib.sha256()
            for chunk in upload.chunks():
                content.update(chunk)
            upload.seek(0)
            files.append((name, content.hexdigest()))
    typed = [pair for pair in marks.typed(request) if not pair[0].endswith(_FOR_MERGING)]
    return json.dumps([*_page(request), "HX-Request" in request.headers, sorted(typed), files])


def _page(request: HttpRequest) -> list[Any]:
    return [request.user.pk, request.get_full_path(), marks.page_token(request)]


def _page_secret(request: HttpRequest) -> str | None:
    """Return a secret that identifies the loaded page, or None unless its form merges."""
    seen = [value for name, value in marks.typed(request) if name.endswith(SEEN_VALUES)]
    return json.dumps([*_page(request), seen]) if seen else None


def _recall_last_save(request: Any) -> None:
    if (secret := _page_secret(request)) and (last := records.sending_with_secret(secret)):
        request.POST = request.POST.copy()
        request.POST[SAVED_BEFORE] = records.unseal(secret, last.sealed)


def _remember_save(request: HttpRequest) -> None:
    if secret := _page_secret(request):
        sealed = records.seal(secret, urlencode(marks.typed(request)))
        Sending(key=records.key_of(secret), saved=False, sealed=sealed).save()


def _waiting_messages(request: HttpRequest) -> list[list[Any]]:
    """Return the messages that the next page will show, without consuming them."""
    storage: Any = messages.get_messages(request)
    waiting = [[message.level, str(message.message)] for message in storage]
    storage.used = False
    return waiting


def _store_answer(request: Any, response: HttpResponse) -> None:
    answer = {}
    if response.status_code < 500 and not response.streaming:
        answer = {
            "status": response.status_code,
            "headers": dict(response.headers),
            "cookies": [cookie.OutputString() for cookie in response.cookies.values()],
            "content": base64.b64encode(response.content).decode(),
            "messages": _waiting_messages(request) if "Location" in response else [],
        }
    sealed = records.seal(request.sending_secret, answer)
    # The form is saved. A full disk must not now turn its answer into "nothing was saved".
    with suppress(OperationalError), unless_locked():
        Sending.objects.filter(key=request.receipt.key).update(sealed=sealed)
        if "Location" in response:
            _remember_save(request)
        records.clear_old()


def _answer_again(request: Any, first: Sending) -> HttpResponse:
    while not first.sealed and timezone.now() < first.created_at + LONGEST_ANSWERING:
        time.sleep(0.1)
        first.refresh_from_db()
    # Reading uses up the messages of this sending, and any that the first one left unshown.
    list(messages.get_messages(request))
    answer = first.sealed and records.unseal(request.sending_secret, first.sealed)
    if not answer:
        messages.info(request, _("This form had been saved already, and was not saved again."))
        return redirect(marks.page_address(request))
    headers, status = answer["headers"], answer["status"]
    if "Location" in headers:
        response: HttpResponse = HttpResponseRedirect(headers["Location"], status=status)
    else:
        response = HttpResponse(base64.b64decode(answer["content"]), status=status, headers=headers)
    for cookie in answer["cookies"]:
        response.cookies.load(cookie)
    add_never_cache_headers(response)
    if "Location" in response:
        _repeat_messages(request, first, answer["messages"])
    return response


def _repeat_messages(request: HttpRequest, first: Sending, said: list[list[Any]]) -> None:
    """Add the messages for a form that was sent again.

    After later saves, the old "saved" might not be true of what is stored now.
    """
    later = Sending.objects.filter(user=first.user_id, saved=True, created_at__gt=first.created_at)
    if first.user_id and later.exists():
        text = _(
            "You had sent this form before, so it was not saved again. To save it once more, "
            "reload its page first."
        )
        said = [[messages.WARNING, text]]
    for level, text in said:
        messages.add_message(request, level, text)
