"""The URLs that export and import a project's archive."""

from django.urls import path

from exchange.archive import views

urlpatterns = [
    path("projects/<uuid:code>/archive/", views.archive, name="project-archive"),
    path("projects/<uuid:code>/archive/file/", views.archive_download, name="archive-download"),
    path("archives/import/", views.archive_import, name="archive-import"),
    path("archives/import/<uuid:code>/", views.importing, name="archive-importing"),
]
