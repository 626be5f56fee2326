"""The middleware for a proxy that drops the port from `Host`."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port
from django.utils.deprecation import MiddlewareMixin


class PublicPort(MiddlewareMixin):
    """Middleware that restores the public port in `Host`, from which links are built."""

    def process_request(self, request: HttpRequest) -> None:
        public = urlsplit(settings.ADDRESS).netloc
        if public and request.META.get("HTTP_HOST", "").lower() == split_domain_port(public)[0]:
            request.META["HTTP_HOST"] = public
