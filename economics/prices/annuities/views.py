"""The views that show, export and edit annuity tables."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from economics.models.annuities import AnnuityTable
from economics.prices.annuities import layout
from economics.prices.annuities.forms import AnnuityTableForm
from economics.prices.books.views import sheet_download, while_a_draft
from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.models import Organisation
from projects.models.scope import Action
from projects.sites.editing import form_page, posted


@needs(Action.VIEW, AnnuityTable)
@require_safe
def table(request: Request, table: AnnuityTable) -> HttpResponse:
    owners = Organisation.objects.permitted(request.user, Action.MANAGE)
    context = {
        "table": table,
        "grid": layout.grid(table),
        "warnings": layout.warnings_for(table),
        "owners": owners.filter(pk=table.organisation_id) if table.organisation_id else owners,
    }
    return render(request, "economics/annuities/table.html", context)


@needs(Action.VIEW, AnnuityTable)
@require_safe
def table_export(request: Request, table: AnnuityTable, ending: str) -> HttpResponse:
    return sheet_download(layout.as_sheet(table), str(table), _("Annuity factors"), ending)


def _table_page(request: Request, table: AnnuityTable, **context: str) -> HttpResponse:
    form = AnnuityTableForm(posted(request), instance=table)

    def save() -> AnnuityTable:
        table.lock_draft()
        if table.pk is None or form.has_changed():
            table.note_change(request.user)
        return form.save()

    return form_page(request, [form], save, "projects/form.html", **context)


@needs(Action.MANAGE, Organisation)
def table_new(request: Request, organisation: Organisation) -> HttpResponse:
    table = AnnuityTable(organisation=organisation)
    if code := request.GET.get("source"):
        sources = AnnuityTable.objects.permitted(request.user).open_in(organisation.pk)
        try:
            table = get_object_or_404(sources, code=code).unsaved_copy(organisation)
        except ValidationError:
            raise Http404 from None
    title = _("New annuity table for %(name)s") % {"name": organisation}
    return _table_page(request, table, title=title, back=reverse("price-books"))


@needs(Action.MANAGE, AnnuityTable)
@while_a_draft
def table_edit(request: Request, table: AnnuityTable) -> HttpResponse:
    delete_url = reverse("annuity-table-delete", args=[table.code])
    back = table.get_absolute_url()
    return _table_page(request, table, title=str(table), back=back, delete_url=delete_url)


@needs(Action.MANAGE, AnnuityTable)
@require_POST
@while_a_draft
@transaction.atomic
def table_publish(request: Request, table: AnnuityTable) -> HttpResponse:
    table.lock_draft()
    table.refresh_from_db()
    if request.POST.get("seen_version") == str(table.version) and not table.deleted_at:
        table.publish(request.user)
        messages.success(request, _("The table is published. Projects can now use it."))
    else:
        messages.error(request, _("The draft has changed since this preview. Check it again."))
    return redirect(table)


@needs(Action.MANAGE, AnnuityTable)
@while_a_draft
def table_delete(request: Request, table: AnnuityTable) -> HttpResponse:
    return delete_page(request, table, "price-books", table.get_absolute_url())
