"""The URL of the page that assumes missing inputs."""

from django.urls import path

from exchange.assumptions.views import assume

urlpatterns = [
    path("projects/<uuid:code>/sites/assume/", assume, name="sites-assume"),
]
