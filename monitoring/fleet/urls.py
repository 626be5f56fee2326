from django.urls import path

from monitoring.fleet import adopting_views, views

urlpatterns = [
    path("projects/<uuid:code>/fleet/", views.fleet, name="fleet"),
    path("organisations/<uuid:code>/fleet-values/", adopting_views.adopt, name="fleet-values"),
]
