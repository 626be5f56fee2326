"""The URL patterns of all the features of `sizing`."""

from django.urls import include, path

urlpatterns = [
    path("", include("sizing.demand.urls")),
    path("", include("sizing.inputs.urls")),
    path("", include("sizing.records.urls")),
]
