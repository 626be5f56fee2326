"""The URLs of installations, logbooks and the fleet."""

from django.urls import include, path

urlpatterns = [
    path("", include("monitoring.fleet.urls")),
    path("", include("monitoring.installations.urls")),
    path("", include("monitoring.logbooks.urls")),
    path("", include("monitoring.offline.urls")),
]
