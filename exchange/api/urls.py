"""The URLs of the API and of the pages for API keys."""

from django.urls import include, path

from exchange.api import key_views
from exchange.api.root import patterns

urlpatterns = [
    path("api/", include(patterns())),
    path("account/keys/", key_views.keys, name="api-keys"),
    path("account/keys/<uuid:code>/revoke/", key_views.key_revoke, name="api-key-revoke"),
]
