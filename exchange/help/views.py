"""The help page."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.help import glossary


@login_required
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    return render(request, "exchange/help/help.html", {"terms": glossary.terms()})
