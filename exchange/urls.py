"""The URLs of the exchange app, gathered from its features."""

from django.urls import include, path

urlpatterns = [
    path("", include("exchange.api.urls")),
    path("", include("exchange.archive.urls")),
    path("", include("exchange.assumptions.urls")),
    path("", include("exchange.climate.urls")),
    path("", include("exchange.documents.urls")),
    path("", include("exchange.help.urls")),
    path("", include("exchange.portfolio.imports.urls")),
    path("", include("exchange.portfolio.urls")),
    path("", include("exchange.programme.urls")),
    path("", include("exchange.shortlist.urls")),
    path("", include("exchange.sites.urls")),
]
