"""The choice of language and units at the foot of every page."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.text.preferences import SYSTEMS
from projects.models import User
from projects.people.preference_middleware import UNITS_COOKIE

YEAR_SECONDS = 365 * 86_400


@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    """Save the chosen language and units in the account and in cookies.

    The cookies serve the sign-in page and the holders of shared links.
    """
    language, units = request.POST.get("language", ""), request.POST.get("units", "")
    if language not in dict(settings.LANGUAGES) or units not in SYSTEMS:
        return HttpResponseBadRequest(_("Choose one of the languages and units that are offered."))
    if request.user.is_authenticated:
        User.objects.filter(pk=request.user.pk).update(language=language, units=units)
    back = request.POST.get("next", "")
    here = url_has_allowed_host_and_scheme(back, None) and back.startswith("/")
    response = HttpResponseRedirect(back if here else "/")
    for name, value in ((settings.LANGUAGE_COOKIE_NAME, language), (UNITS_COOKIE, units)):
        response.set_cookie(
            name, value, YEAR_SECONDS, secure=request.is_secure(), httponly=True, samesite="Lax"
        )
    return response
