from django.urls import include, path

from projects.urls import people, sites
from projects.views import help, preferences

urlpatterns = [
    path("accounts/", include("projects.urls.accounts")),
    path("help/", help.page, name="help"),
    path("preferences/", preferences.choose, name="preferences"),
    *people.urlpatterns,
    *sites.urlpatterns,
]
