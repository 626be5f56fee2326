"""The root URL patterns."""

from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.urls import include, path
from django.utils.translation import gettext_lazy as _

admin.site.site_header = admin.site.site_title = _("Windwell administration")
# Staff sign in through the same page as everybody, with its limit on attempts.
admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]

handler500 = "config.busy.server_error"

urlpatterns = [
    path("", include("projects.urls")),
    path("", include("sizing.urls")),
    path("", include("economics.urls")),
    path("", include("monitoring.urls")),
    path("", include("exchange.urls")),
    path("admin/", admin.site.urls),
]
