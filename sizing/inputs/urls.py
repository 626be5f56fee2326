"""The URL patterns for a site's physical inputs."""

from django.urls import path

from sizing.inputs import siting_views, views

urlpatterns = [
    path("scenarios/<uuid:code>/water/", views.water, name="water"),
    path("scenarios/<uuid:code>/wind/", views.wind, name="wind"),
    path("scenarios/<uuid:code>/wind-pump/", views.wind_pump, name="wind-pump"),
    path("scenarios/<uuid:code>/siting/", siting_views.siting, name="wind-siting"),
    path("scenarios/<uuid:code>/siting/new/", siting_views.obstacle_new, name="wind-obstacle-new"),
    path("obstacles/<uuid:code>/", siting_views.obstacle, name="wind-obstacle"),
    path(
        "obstacles/<uuid:code>/delete/", siting_views.obstacle_delete, name="wind-obstacle-delete"
    ),
]
