"""The routes of the windmill catalogue."""

from django.urls import path

from economics.prices.catalogue import views

_MILLS = "organisations/<uuid:code>/mills"

urlpatterns = [
    path("catalogue/", views.catalogue, name="catalogue"),
    path(f"{_MILLS}/new/", views.mill_new, name="mill-new"),
    path(f"{_MILLS}/import/", views.mills_import, name="mills-import"),
    path(f"{_MILLS}.<slug:ending>", views.mills_export, name="mills-export"),
    path("mills/<uuid:code>/", views.mill, name="mill"),
    path("mills/<uuid:code>/delete/", views.mill_delete, name="mill-delete"),
    path("scenarios/<uuid:code>/catalogue/", views.site_catalogue, name="site-catalogue"),
]
