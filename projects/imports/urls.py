"""The URL patterns for previewing and undoing imports."""

from django.urls import path

from projects.imports import views

urlpatterns = [
    path("imports/<uuid:code>/", views.preview, name="import"),
    path("imports/<uuid:code>/undo/", views.undo, name="import-undo"),
]
