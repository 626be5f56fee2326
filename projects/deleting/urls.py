"""The URL patterns for restoring deleted rows."""

from django.urls import path

from projects.deleting import views

urlpatterns = [
    path("deleted/<slug:kind>/<uuid:code>/restore/", views.undelete, name="undelete"),
    *(
        # Release 0.1.0 had an address for each of these.
        path(f"projects/{row}/restore/", views.undelete, {"kind": kind}, f"{kind}-restore")
        for kind, row in (
            ("project", "<uuid:code>"),
            ("site", "<uuid:project>/sites/<uuid:code>"),
            ("scenario", "<uuid:project>/scenarios/<uuid:code>"),
        )
    ),
]
