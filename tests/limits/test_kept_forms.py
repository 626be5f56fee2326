"""What the page that asks somebody to wait may hold of their form."""

from django.test import RequestFactory
from django.urls import resolve, reverse

from common.storage import write_lock
from config.limiting import please_wait
from projects.access.rate_limits import RateLimitExceeded


def test_a_password_typed_in_the_admin_is_not_written_into_it(world):
    url = reverse("admin:password_change")
    request = RequestFactory().post(url, {"old_password": "a private phrase"})
    request.resolver_match, request.user = resolve(url), world.people["owner"]
    page = please_wait(request, RateLimitExceeded(60, write_lock.BUSY)).content.decode()
    assert "Nothing was saved" in page
    assert "a private phrase" not in page
