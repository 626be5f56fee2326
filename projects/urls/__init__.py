from django.urls import include, path

from projects.urls import people, sites
from projects.views import preferences

urlpatterns = [
    path("accounts/", include("projects.urls.accounts")),
    path("preferences/", preferences.choose, name="preferences"),
    *people.urlpatterns,
    *sites.urlpatterns,
]
