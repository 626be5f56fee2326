"""The API as a whole: its routers, schema, documentation and URLs."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView
from ninja import NinjaAPI, Swagger
from ninja.errors import AuthenticationError, HttpError, ValidationErrorContext
from ninja.openapi.schema import get_schema

from common.engine import limits
from exchange.api import (
    appraisals,
    errors,
    monitoring,
    prices,
    projects,
    recommendations,
    records,
    sites,
    studies,
)
from exchange.api.base import KeyAuthentication


class Documentation(Swagger):
    """The Swagger page that documents the API."""

    template = "exchange/api/documentation.html"

    def get_openapi_url(self, api: NinjaAPI, path_params: Any) -> str:
        return reverse("openapi-json")


class Api(NinjaAPI):
    """The Django Ninja API, whose URL names have no namespace, like all others in Windwell."""

    def get_root_path(self, path_params: Any) -> str:
        return reverse("api-root")

    def get_openapi_schema(self, *, path_prefix: str | None = None, path_params: Any = None) -> Any:
        """Return the schema, which is kept because it takes half a second to write."""
        prefix = self.get_root_path(path_params) if path_prefix is None else path_prefix
        return _schema(prefix)

    def get_operation_url_name(self, operation: Any, router: Any) -> str:
        return f"api-{operation.view_func.__name__}".replace("_", "-")

    def get_openapi_operation_id(self, operation: Any) -> str:
        return str(operation.view_func.__name__)

    def validation_error_from_error_contexts(
        self, error_contexts: Sequence[ValidationErrorContext]
    ) -> errors.Invalid:
        return errors.Invalid(error_contexts)


api = Api(
    title="Windwell API",
    version="1",
    description=(
        "Create a key under Account, then API keys, and send it as `Authorization: Bearer KEY`. "
        "A key has the rights of its user. The name of each quantity ends with its unit. An error "
        "response has `detail`, and `errors` with the `key`, `code` and `text` of each problem."
    ),
    auth=KeyAuthentication(),
    # Swagger UI would otherwise offer the schema to a validator on another host.
    docs=Documentation(settings={"validatorUrl": None, "defaultModelsExpandDepth": 0}),
)
for _kind in (Exception, Http404, HttpError, errors.Invalid):
    api.add_exception_handler(_kind, errors.answer)
for _module in (projects, sites, appraisals, recommendations, records, prices, studies, monitoring):
    api.add_router("", _module.router)


@cache
def _schema(path_prefix: str) -> Any:
    return get_schema(api, path_prefix)


def _guarded(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Wrap a view so that it limits the body's size and reports a wrong method in JSON."""

    @csrf_exempt
    @never_cache
    def guarded(request: HttpRequest, **parts: Any) -> HttpResponseBase:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > limits.API_BODY_BYTES:
            text = _("A request body may have at most %(most)s bytes.")
            return errors.refuse(413, text % {"most": limits.API_BODY_BYTES})
        response = view(request, **parts)
        if response.status_code != 405:
            return response
        if "Authorization" not in request.headers:
            return errors.answer(request, AuthenticationError())
        refusal = errors.refuse(405, _("Use one of: %(methods)s.") % {"methods": response["Allow"]})
        refusal["Allow"] = response["Allow"]
        return refusal

    return guarded


@csrf_exempt
def _unknown(request: HttpRequest, rest: str) -> HttpResponseBase:
    return errors.answer(request, Http404())


def patterns() -> list[URLPattern]:
    own: list[Any] = api.urls[0]
    return [
        path("", RedirectView.as_view(pattern_name="openapi-view"), name="api-root"),
        *(
            URLPattern(entry.pattern, _guarded(entry.callback), name=entry.name)
            for entry in own
            if entry.name != "api-root"
        ),
        path("<path:rest>", _unknown, name="api-unknown"),
    ]
