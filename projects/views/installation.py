"""The pages that need no account: first set-up, signing in, and the health check."""

from typing import Any

from allauth.account.views import LoginView
from django.contrib.auth import login
from django.db import DatabaseError, connection
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from projects.accounts import newcomer
from projects.forms.setup import SetupForm
from projects.setup import is_setup_token, needs_setup, set_up
from projects.views.editing import posted


@never_cache
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not is_setup_token(token):
        raise Http404
    form = SetupForm(posted(request), instance=newcomer())
    if form.is_valid():
        user = form.save(commit=False)
        if not set_up(token, user, form.cleaned_data["organisation"]):
            raise Http404
        login(request, user)
        return redirect("home")
    return render(request, "projects/setup.html", {"form": form})


class SignIn(LoginView):
    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return {**super().get_context_data(**context), "needs_setup": needs_setup()}


@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return HttpResponse("no database\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
