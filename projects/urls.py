"""The URL patterns of all the features of `projects`."""

from django.urls import include, path

from projects.sending import keeping

urlpatterns = [
    path("accounts/", include("projects.people.account_urls")),
    path("kept/<str:secret>/", keeping.kept_form, name="kept-form"),
    path("", include("projects.deleting.urls")),
    path("", include("projects.imports.urls")),
    path("", include("projects.jobs.urls")),
    path("", include("projects.people.urls")),
    path("", include("projects.sharing.urls")),
    path("", include("projects.sites.urls")),
]
