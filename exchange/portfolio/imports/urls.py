"""The URLs that import sites from a spreadsheet."""

from django.urls import path

from exchange.portfolio.imports import views
from projects.imports.views import preview

_PROJECT = "projects/<uuid:code>"

urlpatterns = [
    path(f"{_PROJECT}/sites/import/", views.upload, name="sites-upload"),
    *(
        path(
            f"{_PROJECT}/sites-template.{ending}",
            views.blank_sheet,
            {"ending": ending},
            name=f"sites-template-{ending}",
        )
        for ending in ("csv", "xlsx")
    ),
    # Where release 0.1.0 showed a file's preview.
    path("sheets/<uuid:code>/", preview, name="sites-preview"),
]
