"""The URLs of the Fleet page and of adopting its figures."""

from django.urls import path

from monitoring.fleet import adopting_views, views

urlpatterns = [
    path("projects/<uuid:code>/fleet/", views.fleet, name="fleet"),
    path("organisations/<uuid:code>/fleet-values/", adopting_views.adopt, name="fleet-values"),
]
