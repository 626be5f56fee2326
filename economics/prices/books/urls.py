"""The routes of price books, their versions and their rows."""

from django.urls import path

from economics.prices.books import row_views, views

_VERSION = "price-versions/<uuid:code>"

urlpatterns = [
    path("price-books/", views.price_books, name="price-books"),
    path("organisations/<uuid:code>/price-books/new/", views.book_new, name="price-book-new"),
    path("price-books/<uuid:code>/", views.book, name="price-book"),
    path("price-books/<uuid:code>/edit/", views.book_edit, name="price-book-edit"),
    path(f"{_VERSION}/", views.version, name="price-version"),
    path(f"{_VERSION}/export.<slug:ending>", views.version_export, name="price-version-export"),
    path(f"{_VERSION}/copy/", views.version_copy, name="price-version-copy"),
    path(f"{_VERSION}/edit/", views.version_edit, name="price-version-edit"),
    path(f"{_VERSION}/import/", row_views.version_import, name="price-version-import"),
    path(f"{_VERSION}/publish/", views.version_publish, name="price-version-publish"),
    path(f"{_VERSION}/delete/", views.version_delete, name="price-version-delete"),
    path(f"{_VERSION}/rows/new/", row_views.price_new, name="price-new"),
    path("price-rows/<uuid:code>/", row_views.price, name="price"),
    path("price-rows/<uuid:code>/delete/", row_views.price_delete, name="price-delete"),
]
