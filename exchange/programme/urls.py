"""The URLs that download and share a programme."""

from django.urls import path

from exchange.programme import views

urlpatterns = [
    path("projects/<uuid:code>/programme/share/", views.share, name="programme-share"),
    *(
        path(f"{start}/programme.{ending}", view, {"ending": ending}, name=f"{name}-{ending}")
        for start, view, name in (
            ("projects/<uuid:code>", views.document, "programme"),
            ("shared/<str:token>", views.shared_document, "shared-programme"),
        )
        for ending in ("pdf", "xlsx")
    ),
]
