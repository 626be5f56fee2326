"""The URLs of site files, scenarios and their history."""

from django.urls import path

from exchange.sites import file_views, scenario_views

urlpatterns = [
    path("projects/<uuid:code>/import/", file_views.site_import, name="site-import"),
    path("scenarios/<uuid:code>/site.toml", file_views.site_export, name="site-export"),
    path("scenarios/<uuid:code>/compare/", scenario_views.compare, name="compare"),
    path("scenarios/<uuid:code>/copy/", scenario_views.copy, name="scenario-copy"),
    path("scenarios/<uuid:code>/rename/", scenario_views.rename, name="scenario-rename"),
    path("scenarios/<uuid:code>/choose/", scenario_views.choose, name="scenario-choose"),
    path("scenarios/<uuid:code>/delete/", scenario_views.delete, name="scenario-delete"),
    path("scenarios/<uuid:code>/history/", scenario_views.saves, name="history"),
    path("snapshots/<uuid:code>/restore/", scenario_views.restore, name="restore"),
    path(
        "shared/<str:token>/<int:number>/site.toml",
        file_views.shared_site_export,
        name="shared-site-export",
    ),
]
