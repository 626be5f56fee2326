from django.http import HttpResponse
from django.shortcuts import render

from projects.access import Request
from projects.models import Scenario


def ask_to_delete(request: Request, scenario: Scenario, name: object, back: str) -> HttpResponse:
    places = {"scenario": scenario, "site": scenario.site, "project": scenario.site.project}
    return render(request, "projects/delete.html", places | {"name": name, "back": back})
