"""The URLs of the pages that cover all of a project's sites."""

from django.urls import path

from exchange.portfolio import bulk_views, site_list, views

_PROJECT = "projects/<uuid:code>"

urlpatterns = [
    path(f"{_PROJECT}/", site_list.project, name="project"),
    path(f"{_PROJECT}/sites/bulk/", bulk_views.bulk, name="sites-bulk"),
    path(f"{_PROJECT}/map/", views.site_map, name="sites-map"),
    path(f"{_PROJECT}/dashboard/", views.dashboard, name="dashboard"),
    *(
        path(f"{_PROJECT}/sites.{ending}", views.export, {"ending": ending}, name=f"sites-{ending}")
        for ending in ("csv", "geojson")
    ),
]
