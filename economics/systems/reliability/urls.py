"""The routes of the Reliability page and the speed-class method."""

from django.urls import path

from economics.systems.reliability import former_views, views
from sizing.inputs.hourly_views import hours_settings

urlpatterns = [
    path("scenarios/<uuid:code>/hours/", views.hours, name="hours"),
    path("scenarios/<uuid:code>/hours/run/", views.hours_run, name="hours-run"),
    path("scenarios/<uuid:code>/hours/settings/", hours_settings, name="hours-settings"),
    path("scenarios/<uuid:code>/speed-classes/", views.speed_classes, name="speed-classes"),
    path("jobs/<uuid:code>/adopt/", former_views.adopt, name="adopt-design"),
    *(
        path(f"scenarios/<uuid:code>/{name}/", former_views.search, name=name)
        for name in former_views.SEARCHES
    ),
]
