"""All the routes of the economics app."""

from django.urls import include, path

urlpatterns = [
    path("", include("economics.finance.urls")),
    path("", include("economics.prices.annuities.urls")),
    path("", include("economics.prices.books.urls")),
    path("", include("economics.prices.catalogue.urls")),
    path("", include("economics.prices.project.urls")),
    path("", include("economics.studies.urls")),
    path("", include("economics.systems.answer.urls")),
    path("", include("economics.systems.inputs.urls")),
    path("", include("economics.systems.reliability.urls")),
]
