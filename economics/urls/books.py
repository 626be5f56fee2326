from django.urls import path

from economics.views import annuities, book_rows, books, prices

_VERSION = "price-versions/<uuid:code>"
_TABLE = "annuity-tables/<uuid:code>"
_PROJECT = "projects/<uuid:code>/prices"

urlpatterns = [
    path("price-books/", books.price_books, name="price-books"),
    path("organisations/<uuid:code>/price-books/new/", books.book_new, name="price-book-new"),
    path("price-books/<uuid:code>/", books.book, name="price-book"),
    path("price-books/<uuid:code>/edit/", books.book_edit, name="price-book-edit"),
    path(f"{_VERSION}/", books.version, name="price-version"),
    path(f"{_VERSION}/export.<slug:ending>", books.version_export, name="price-version-export"),
    path(f"{_VERSION}/copy/", books.version_copy, name="price-version-copy"),
    path(f"{_VERSION}/edit/", books.version_edit, name="price-version-edit"),
    path(f"{_VERSION}/import/", book_rows.version_import, name="price-version-import"),
    path(f"{_VERSION}/publish/", books.version_publish, name="price-version-publish"),
    path(f"{_VERSION}/delete/", books.version_delete, name="price-version-delete"),
    path(f"{_VERSION}/rows/new/", book_rows.price_new, name="price-new"),
    path("price-rows/<uuid:code>/", book_rows.price, name="price"),
    path("price-rows/<uuid:code>/delete/", book_rows.price_delete, name="price-delete"),
    path(
        "organisations/<uuid:code>/annuity-tables/new/",
        annuities.table_new,
        name="annuity-table-new",
    ),
    path(f"{_TABLE}/", annuities.table, name="annuity-table"),
    path(f"{_TABLE}/export.<slug:ending>", annuities.table_export, name="annuity-table-export"),
    path(f"{_TABLE}/edit/", annuities.table_edit, name="annuity-table-edit"),
    path(f"{_TABLE}/publish/", annuities.table_publish, name="annuity-table-publish"),
    path(f"{_TABLE}/delete/", annuities.table_delete, name="annuity-table-delete"),
    path(f"{_PROJECT}/preview/", prices.preview, name="project-prices-preview"),
    path(f"{_PROJECT}/own/new/", prices.override_new, name="price-override-new"),
    path(f"{_PROJECT}/own/for/<uuid:price>/", prices.override_price, name="price-override-for"),
    path("own-prices/<uuid:code>/", prices.override, name="price-override"),
    path("own-prices/<uuid:code>/delete/", prices.override_delete, name="price-override-delete"),
]
