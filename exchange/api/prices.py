"""API operations for price books and their prices.

Each version of a book has its own code, and a project uses one version.
"""

from datetime import date, datetime
from typing import Any
from uuid import UUID

from django.http import Http404
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from economics.models import PriceBookVersion
from economics.models.prices import PriceOverride
from economics.prices.privacy import require_rows
from exchange.api.base import Pages, permitted_row
from projects.access import Request
from projects.access.field_role import is_field_only
from projects.models import Project
from projects.models.scope import Action

router = Router(tags=["Price books"])


class BookOut(Schema):
    """One version of a price book."""

    code: UUID
    name: str = Field(alias="book.name")
    number: int = Field(description="The version number of the price book.")
    currency: str
    price_year: int
    published_at: datetime | None = Field(description="Null for a draft.")


class PriceOut(Schema):
    """One price of a price book or of a project."""

    item: str
    name: str
    rate: float
    currency: str
    per_currency: str
    priced_on: date
    fixed: float | None
    size: float | None
    terms: str
    life_years: float | None
    life_hours: float | None
    maintenance_per_year: float | None
    maintenance_percent: float | None
    maintenance_per_1000_hours: float | None
    estimated: bool
    source: str


def _version(request: Request, code: UUID) -> Any:
    if is_field_only(request.user):
        raise Http404
    return permitted_row(request.user, Action.VIEW, PriceBookVersion, code)


@router.get("/price-books", response=list[BookOut])
@paginate(Pages)
def list_price_books(request: Request) -> Any:
    """List every version of every price book that you may see."""
    versions = PriceBookVersion.objects.permitted(request.user).select_related("book")
    return versions.none() if is_field_only(request.user) else versions.order_by("pk")


@router.get("/price-books/{uuid:code}", response=BookOut)
def read_price_book(request: Request, code: UUID) -> Any:
    return _version(request, code)


@router.get("/price-books/{uuid:code}/prices", response=list[PriceOut])
@paginate(Pages)
def list_prices(request: Request, code: UUID) -> Any:
    """List the prices of one version of a price book.

    An organisation's own book returns 403 to a non-member, even one whose project uses it.
    """
    version = _version(request, code)
    require_rows(request.user, version)
    return version.prices.all()


@router.get("/projects/{uuid:code}/prices", response=list[PriceOut])
@paginate(Pages)
def list_project_prices(request: Request, code: UUID) -> Any:
    """List the project's own prices, which replace those of its price book."""
    project = permitted_row(request.user, Action.VIEW, Project, code)
    return PriceOverride.objects.alive().filter(project=project)
