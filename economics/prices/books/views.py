"""The views that show price books, and that take a draft to a published version."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from common.spreadsheets import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx
from common.text.model_estimates import definition_for
from common.web.downloads import download
from economics.models import Price, PriceBook, PriceBookVersion
from economics.models.annuities import AnnuityTable
from economics.models.published import AlreadyPublished
from economics.prices import privacy
from economics.prices.books import drafts, files
from economics.prices.books.forms import BookForm, NewBookForm
from economics.prices.forms import VersionForm
from projects.access import Request, needs
from projects.deleting.acts import deleted_of, page_of
from projects.deleting.views import delete_page
from projects.models import Organisation, Project
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.sites.editing import form_page, posted

CHANGES_A_PAGE = 20
PROJECTS_A_PAGE = 10


def while_a_draft(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Decorate a view so that it refuses to change a published row, and says why.

    Somebody may publish the draft while a form is open.
    """

    @wraps(view)
    def guarded(request: Request, row: Any) -> HttpResponse:
        try:
            row.refuse_if_published()
            return view(request, row)
        except AlreadyPublished:
            messages.error(
                request, _("This has been published, so it cannot be changed. Edit a copy instead.")
            )
            return redirect(row.book_version if isinstance(row, Price) else row)

    return guarded


def sheet_download(rows: Any, name: str, sheet: str, ending: str) -> HttpResponse:
    if ending == "csv":
        return download(write_csv(rows), CSV_TYPE, name, ending)
    if ending == "xlsx":
        sheets = {sheet: list(rows)}
        # On a sheet of its own, because every row of the first is read when the file is imported.
        if definition := definition_for(str(sheets[sheet])):
            sheets[_("Terms used")] = [[definition]]
        return download(write_xlsx(sheets), XLSX_TYPE, name, ending)
    raise Http404


@login_required
@require_safe
def price_books(request: Request) -> HttpResponse:
    user = request.user
    versions = PriceBookVersion.objects.permitted(user)
    books = list(PriceBook.objects.permitted(user))
    tables = list(AnnuityTable.objects.permitted(user))
    newest = {v.book_id: v for v in versions.exclude(published_at=None).order_by("number")}
    drafted = set(versions.filter(published_at=None).values_list("book", flat=True))
    managed = set(Organisation.objects.permitted(user, Action.MANAGE))
    shelves = [
        {
            "organisation": owner,
            "can_manage": owner in managed,
            "books": [
                (book, newest.get(book.pk), book.pk in drafted)
                for book in books
                if book.organisation_id == (owner and owner.pk)
            ],
            "tables": [table for table in tables if table.organisation_id == (owner and owner.pk)],
        }
        for owner in (*Organisation.objects.permitted(user), None)
    ]
    kinds = PriceBook, PriceBookVersion, AnnuityTable
    gone = [rows for model in kinds for rows in deleted_of(model, user)]
    context = {"shelves": shelves, "deleted": page_of(gone, request.GET.get("deleted"))}
    return render(request, "economics/books/list.html", context)


@needs(Action.MANAGE, Organisation)
def book_new(request: Request, organisation: Organisation) -> HttpResponse:
    book = PriceBook(organisation=organisation)
    form = NewBookForm(posted(request), book, request.user, request.GET.get("source"))

    def save() -> PriceBookVersion:
        return drafts.start_draft(form.save(), form.cleaned_data["source"], request.user)

    title = _("New price book for %(name)s") % {"name": organisation}
    back = reverse("price-books")
    return form_page(request, [form], save, title=title, back=back, button=_("Start the draft"))


@needs(Action.VIEW, PriceBook)
@require_safe
def book(request: Request, book: PriceBook) -> HttpResponse:
    changes = Paginator(book.changes.select_related("user"), CHANGES_A_PAGE)
    versions = PriceBookVersion.objects.permitted(request.user).filter(book=book)
    context = {
        "book": book,
        "versions": versions.select_related("book", "published_by"),
        "changes": changes.get_page(request.GET.get("page")),
    }
    return render(request, "economics/books/book.html", context)


@needs(Action.MANAGE, PriceBook)
def book_edit(request: Request, book: PriceBook) -> HttpResponse:
    back, title = book.get_absolute_url(), str(book)
    form = BookForm(posted(request), instance=book)

    def save() -> PriceBook:
        if form.has_changed():
            drafts.note_details(book, request.user)
        return form.save()

    return form_page(request, [form], save, title=title, back=back)


@needs(Action.VIEW, PriceBookVersion)
@require_safe
def version(request: Request, version: PriceBookVersion) -> HttpResponse:
    if not privacy.reads_rows(request.user, version):
        return render(request, "economics/books/version.html", {"version": version, "closed": True})
    owners = Organisation.objects.permitted(request.user, Action.MANAGE)
    if version.book.organisation_id:
        owners = owners.filter(pk=version.book.organisation_id)
    context = {
        "version": version,
        "rows": version.prices.all(),
        "gaps": drafts.gaps_in(version),
        "owners": owners,
        "behind": _projects_behind(request, version),
    }
    if not version.published_at:
        gone = deleted_of(Price, request.user, book_version=version)
        context["deleted"] = page_of(gone, request.GET.get("deleted"))
    return render(request, "economics/books/version.html", context)


def _projects_behind(request: Request, version: PriceBookVersion) -> Page[Any] | None:
    """Return a page of the caller's projects that could change to this newest version."""
    published = version.book.versions.exclude(published_at=None)
    if published.order_by("number").last() != version:
        return None
    projects = Project.objects.permitted(request.user, Action.EDIT)
    projects = projects.exclude(prices__book_version=version)
    if version.book.organisation_id:
        projects = projects.filter(organisation=version.book.organisation_id)
    else:
        projects = projects.filter(prices__book_version__book=version.book)
    projects = projects.select_related("prices__book_version__book", "prices__annuity_table")
    pages = Paginator(projects.order_by("name", "pk"), PROJECTS_A_PAGE)
    return pages.get_page(request.GET.get("page"))


@needs(Action.VIEW, PriceBookVersion)
@require_safe
def version_export(request: Request, version: PriceBookVersion, ending: str) -> HttpResponse:
    privacy.require_rows(request.user, version)
    return sheet_download(files.as_sheet(version.prices.all()), str(version), _("Prices"), ending)


@needs(Action.MANAGE, PriceBookVersion)
@require_POST
def version_copy(request: Request, version: PriceBookVersion) -> HttpResponse:
    if version.book.versions.filter(published_at=None).exists():
        messages.info(
            request, _("This price book already has a draft. Publish or discard that draft first.")
        )
    return redirect(drafts.start_draft(version.book, version, request.user))


@needs(Action.MANAGE, PriceBookVersion)
@while_a_draft
def version_edit(request: Request, draft: PriceBookVersion) -> HttpResponse:
    form = VersionForm(posted(request), instance=draft)

    def save() -> PriceBookVersion:
        draft.lock_draft()
        if form.has_changed():
            drafts.note_money(form.save(), request.user)
        return draft

    intro = _(
        "Each row keeps its own currency and date, and is converted with the price book's "
        "exchange rates and price index."
    )
    back = draft.get_absolute_url()
    return form_page(request, [form], save, title=str(draft), intro=intro, back=back)


@needs(Action.MANAGE, PriceBookVersion)
@while_a_draft
def version_publish(request: Request, draft: PriceBookVersion) -> HttpResponse:
    if request.method == "POST":
        try:
            drafts.publish(draft, request.user, request.POST.get("seen", ""))
        except EditConflict:
            messages.error(request, _("The draft has changed since this preview. Check it again."))
        else:
            text = _(
                "%(version)s is published. Each project keeps its prices until it changes to this "
                "version."
            )
            messages.success(request, text % {"version": draft})
            return redirect(draft)
    context = {
        "version": draft,
        "previous": drafts.previous_of(draft),
        "differences": drafts.news_in(draft),
        "gaps": drafts.gaps_in(draft),
        "seen": drafts.state_of(draft),
    }
    return render(request, "economics/books/publish.html", context)


@needs(Action.MANAGE, PriceBookVersion)
@while_a_draft
def version_delete(request: Request, draft: PriceBookVersion) -> HttpResponse:
    """Delete a draft, and also an organisation's book if this is its only version."""
    book, back = draft.book, draft.get_absolute_url()
    if book.organisation_id and book.versions.count() == 1:
        return delete_page(request, book, "price-books", back)
    return delete_page(request, draft, book, back)
