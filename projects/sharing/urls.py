"""The URL patterns for revisions and shared links."""

from django.urls import path

from projects.sharing import views

urlpatterns = [
    path("projects/<uuid:code>/share/", views.revisions, name="revisions"),
    path("revisions/<uuid:code>/", views.revision, name="revision"),
    path("links/<uuid:code>/revoke/", views.link_revoke, name="link-revoke"),
    path("shared/<str:token>/", views.shared, name="shared"),
    path("shared/<str:token>/<int:number>/", views.shared_site, name="shared-site"),
]
