"""The URLs of a project's shortlist."""

from django.urls import path

from exchange.shortlist import views

_PROJECT = "projects/<uuid:code>"

urlpatterns = [
    path(f"{_PROJECT}/shortlist/", views.shortlist, name="shortlist"),
    path(f"{_PROJECT}/budget/", views.within_budget, name="budget"),
    path("sites/<uuid:code>/pin/", views.pin, name="shortlist-pin"),
]
