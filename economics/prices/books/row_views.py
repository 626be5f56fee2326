"""The views that change a draft's rows, one at a time or from a file."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from economics.models import Price, PriceBookVersion
from economics.models.prices import PriceRow
from economics.prices.books import drafts
from economics.prices.books.forms import PriceFileForm
from economics.prices.books.importing import PriceImport
from economics.prices.books.views import while_a_draft
from economics.prices.forms import PriceForm
from economics.prices.items import BOOK_ITEMS
from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.imports.views import upload_page
from projects.models.scope import Action
from projects.sites.editing import form_page, posted


def chosen_item(request: HttpRequest) -> str:
    """Return the item chosen for a new row, which determines the form's fields."""
    item = request.GET.get("item", "diesel-fuel")
    if item not in BOOK_ITEMS:
        raise Http404
    return item


def put_in_book_money(row: PriceRow, version: PriceBookVersion) -> None:
    """Start a new row in the version's currency and year, so that it needs no conversion."""
    row.currency = version.currency
    if row.priced_on.year != version.price_year:
        row.priced_on = row.priced_on.replace(version.price_year, 7, 1)


@needs(Action.MANAGE, PriceBookVersion)
@while_a_draft
def version_import(request: Request, draft: PriceBookVersion) -> HttpResponse:
    form = PriceFileForm(posted(request), request.FILES or None)
    template, choices = "economics/books/import.html", {"language": get_language()}
    return upload_page(request, PriceImport, draft, form, template, choices, version=draft)


def _row_page(request: Request, row: Price, **context: Any) -> HttpResponse:
    draft = row.book_version
    form = PriceForm(posted(request), instance=row, others=draft.prices.all())

    def save() -> PriceBookVersion:
        with drafts.editing(draft, request.user):
            form.save()
        return draft

    return form_page(request, [form], save, back=draft.get_absolute_url(), intro=draft, **context)


@needs(Action.MANAGE, PriceBookVersion)
@while_a_draft
def price_new(request: Request, draft: PriceBookVersion) -> HttpResponse:
    row = Price(book_version=draft, item=chosen_item(request))
    put_in_book_money(row, draft)
    return _row_page(request, row, title=_("New row"))


@needs(Action.MANAGE, Price)
@while_a_draft
def price(request: Request, row: Price) -> HttpResponse:
    delete_url = reverse("price-delete", args=[row.code])
    return _row_page(request, row, title=str(row), delete_url=delete_url)


@needs(Action.MANAGE, Price)
@while_a_draft
def price_delete(request: Request, row: Price) -> HttpResponse:
    return delete_page(request, row, row.book_version.get_absolute_url())
