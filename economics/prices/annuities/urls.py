"""The routes of annuity tables."""

from django.urls import path

from economics.prices.annuities import views

_TABLE = "annuity-tables/<uuid:code>"

urlpatterns = [
    path(
        "organisations/<uuid:code>/annuity-tables/new/",
        views.table_new,
        name="annuity-table-new",
    ),
    path(f"{_TABLE}/", views.table, name="annuity-table"),
    path(f"{_TABLE}/export.<slug:ending>", views.table_export, name="annuity-table-export"),
    path(f"{_TABLE}/edit/", views.table_edit, name="annuity-table-edit"),
    path(f"{_TABLE}/publish/", views.table_publish, name="annuity-table-publish"),
    path(f"{_TABLE}/delete/", views.table_delete, name="annuity-table-delete"),
]
