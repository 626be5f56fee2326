"""The routes of a project's prices."""

from django.urls import path

from economics.prices.project import views

_PROJECT = "projects/<uuid:code>/prices"

urlpatterns = [
    path("projects/<uuid:code>/prices/", views.project_prices, name="project-prices"),
    path(f"{_PROJECT}/preview/", views.preview, name="project-prices-preview"),
    path(f"{_PROJECT}/own/new/", views.override_new, name="price-override-new"),
    path(f"{_PROJECT}/own/for/<uuid:price>/", views.override_price, name="price-override-for"),
    path("own-prices/<uuid:code>/", views.override, name="price-override"),
    path("own-prices/<uuid:code>/delete/", views.override_delete, name="price-override-delete"),
]
