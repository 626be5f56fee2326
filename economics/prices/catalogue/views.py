"""The views of the catalogue, an organisation's own windmills, and a site's settings."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.engine.messages import InputError
from economics.models import OwnMill
from economics.prices.books.views import sheet_download
from economics.prices.catalogue import files
from economics.prices.catalogue.deletable import lock_mills
from economics.prices.catalogue.forms import MillImportForm, OwnMillForm, SiteCatalogueForm
from economics.prices.catalogue.importing import MillImport
from projects.access import Request, needs
from projects.deleting.acts import deleted_of, page_of
from projects.deleting.views import delete_page
from projects.imports.views import upload_page
from projects.models import Organisation, Scenario
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.sites.editing import form_page, inputs_page, posted
from projects.sites.input_forms import add_problem
from sizing.models.catalogue import CataloguePump, EntryRow


@login_required
@require_safe
def catalogue(request: Request) -> HttpResponse:
    user, make = request.user, request.GET.get("make", "")
    prototypes = bool(request.GET.get("prototypes"))
    common, own = list(CataloguePump.objects.alive()), list(OwnMill.objects.permitted(user))
    managed = set(Organisation.objects.permitted(user, Action.MANAGE))

    def shown(mill: EntryRow) -> bool:
        of_make = make.casefold() in ("", mill.make.casefold())
        return of_make and (prototypes or not mill.prototype)

    shelves = [
        {
            "organisation": owner,
            "can_manage": owner in managed,
            "mills": [mill for mill in own if mill.organisation_id == owner.pk and shown(mill)],
        }
        for owner in Organisation.objects.permitted(user)
    ]
    makes = {mill.make.casefold(): mill.make for mill in (*own, *common) if mill.make}
    gone = [*deleted_of(OwnMill, user), *deleted_of(CataloguePump, user)]
    context = {
        "shelves": shelves,
        "pumps": list(filter(shown, common)),
        "is_empty": not common,
        "makes": [name for _key, name in sorted(makes.items())],
        "make": makes.get(make.casefold(), make),
        "prototypes": prototypes,
        "managed": sorted(managed, key=str),
        "deleted": page_of(gone, request.GET.get("deleted")),
    }
    return render(request, "economics/catalogue/list.html", context)


def _mill_page(request: Request, mill: OwnMill, **context: Any) -> HttpResponse:
    form = OwnMillForm(posted(request), instance=mill)

    def save() -> Any:
        lock_mills(mill.organisation_id)
        try:
            form.check()  # Another of its name may have been saved a moment ago.
        except InputError as error:
            if not add_problem(form, error.problems[0]):
                form.note_other_problem(error.problems[0])
            raise EditConflict from None
        return form.save()

    intro = _("A change applies to each site the next time that the site is calculated.")
    return form_page(request, [form], save, back=reverse("catalogue"), intro=intro, **context)


@needs(Action.MANAGE, Organisation)
def mill_new(request: Request, organisation: Organisation) -> HttpResponse:
    """Add a windmill, as a copy of the installation's entry named in `like` if given."""
    like = request.GET.get("like")
    original = next((row for row in CataloguePump.objects.alive() if row.name == like), None)
    values = OwnMill.values_from(original.entry) if original else {}
    title = _("New windmill for %(name)s") % {"name": organisation}
    return _mill_page(request, OwnMill(organisation=organisation, **values), title=title)


@needs(Action.MANAGE, OwnMill)
def mill(request: Request, row: OwnMill) -> HttpResponse:
    delete_url = reverse("mill-delete", args=[row.code])
    return _mill_page(request, row, title=row.name, delete_url=delete_url)


@needs(Action.MANAGE, OwnMill)
def mill_delete(request: Request, row: OwnMill) -> HttpResponse:
    return delete_page(request, row, row.get_absolute_url())


@needs(Action.MANAGE, Organisation)
def mills_import(request: Request, organisation: Organisation) -> HttpResponse:
    form = MillImportForm(posted(request), request.FILES or None)
    template = "economics/catalogue/import.html"
    return upload_page(request, MillImport, organisation, form, template, owner=organisation)


@needs(Action.VIEW, Organisation)
@require_safe
def mills_export(request: Request, organisation: Organisation, ending: str) -> HttpResponse:
    """Download an organisation's windmills, or a shipped example if it has none."""
    mills = list(organisation.mills.filter(deleted_at=None)) or files.example()
    return sheet_download(files.as_sheet(mills), _("Windmills"), _("Windmills"), ending)


@needs(Action.EDIT, Scenario)
def site_catalogue(request: Request, scenario: Scenario) -> HttpResponse:
    form = SiteCatalogueForm(posted(request), scenario)
    template, title = "projects/step.html", _("Sizes and makes")
    return inputs_page(request, scenario, [form], None, template, title=title)
