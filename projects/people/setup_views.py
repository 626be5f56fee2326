"""The pages that need no account: first set-up, signing in, and the health check."""

from typing import Any

from allauth.account.views import LoginView
from django.contrib.auth import login
from django.db import DatabaseError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from common.storage import disk
from projects.jobs.stalls import stall
from projects.people.accounts import newcomer
from projects.people.setup import is_setup_token, needs_setup, set_up
from projects.people.setup_forms import SetupForm
from projects.sites.editing import posted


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
    """The sign-in page, which also says when there is no administrator yet."""

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return {**super().get_context_data(**context), "needs_setup": needs_setup()}


@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """Report the installation's health. Only a missing database gives 503.

    Compose starts the worker once this answers 200, and a load balancer would withhold the pages
    that tell people what is wrong.
    """
    try:
        found = stall()
    except DatabaseError as error:
        said = "disk full" if disk.caused_by_full_disk(error) else "no database"
        return HttpResponse(f"{said}\n", content_type="text/plain", status=503)
    said = "disk full" if disk.is_full() else "jobs stalled" if found else "ok"
    return HttpResponse(f"{said}\n", content_type="text/plain")
