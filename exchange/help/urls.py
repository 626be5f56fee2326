"""The URLs of the help and validation pages."""

from django.urls import path

from exchange.help import validation_views, views

urlpatterns = [
    path("help/", views.page, name="help"),
    path("validation/", validation_views.validation, name="validation"),
    path("validation/<int:number>/", validation_views.validation_table, name="validation-table"),
]
