"""The URL of the page that gets a site's climate data."""

from django.urls import path

from exchange.climate import views

urlpatterns = [
    path("scenarios/<uuid:code>/wind/climate/", views.site_climate, name="wind-climate"),
]
