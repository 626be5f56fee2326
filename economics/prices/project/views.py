"""The views of a project's prices: its price book, previews of a change, and own prices."""

from copy import copy
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.text import quantities
from economics.models import PriceBookVersion, ProjectPrices
from economics.models.prices import PriceOverride
from economics.prices import privacy
from economics.prices.annuities.layout import warnings_for
from economics.prices.books.differences import compare
from economics.prices.books.row_views import chosen_item, put_in_book_money
from economics.prices.books.views import CHANGES_A_PAGE
from economics.prices.forms import OverrideForm, PinForm
from economics.prices.project import repricing
from economics.prices.project.overrides import overriding, prices_of
from projects.access import Request, needs, require
from projects.deleting.views import delete_page
from projects.models import Job, Project
from projects.models.scope import Action
from projects.sites.editing import form_page, posted

SITES_A_PAGE = 25
LACKING_SHOWN_FOR = timedelta(days=1)


def _prices_url(project: Project) -> str:
    return reverse("project-prices", args=[project.code])


def _repricings_shown(project: Project) -> list[Job]:
    """Return the last repricing job while it runs, and for a day if sites lack prices."""
    job = project.jobs.filter(kind=repricing.Reprice.name).first()
    if job is None:
        return []
    job.title = job.parameters["title"]  # type: ignore[attr-defined]
    recent = job.ended_at and job.ended_at > timezone.now() - LACKING_SHOWN_FOR
    return [job] if job.active or (recent and job.result and job.result["left"]) else []


def warn_of_lacking_prices(request: Request, project: Project) -> None:
    """Show one warning for each cause of missing prices, with the affected sites."""
    sites: dict[str, list[str]] = {}
    for scenario, why in repricing.left_without_prices(project):
        sites.setdefault(quantities.say(why), []).append(str(scenario))
    for cause, names in sites.items():
        values = {"cause": cause, "sites": ", ".join(names)}
        messages.warning(request, _("%(cause)s Sites affected: %(sites)s.") % values)


@needs(Action.VIEW, Project)
def project_prices(request: Request, project: Project) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Action.EDIT, project)
    if "finish" in request.POST:
        repricing.finish_repricing(project, request.user)
        warn_of_lacking_prices(request, project)
        return redirect(_prices_url(project))
    pin = ProjectPrices.of(project)
    form, version = PinForm(posted(request), copy(pin), request.user), pin.book_version

    def save() -> str:
        repricing.move(form, request.user)
        warn_of_lacking_prices(request, project)
        text = _("The project now uses “%(version)s”. The changes are listed below, under History.")
        messages.success(request, text % {"version": form.instance.book_version})
        return _prices_url(project)

    versions = PriceBookVersion.objects.permitted(request.user).usable_by(project)
    changes = Paginator(project.price_changes.select_related("user"), CHANGES_A_PAGE)
    closed = not privacy.reads_rows(request.user, version)
    return form_page(
        request,
        [form],
        save,
        "economics/project_prices.html",
        project=project,
        pin=pin,
        version=version,
        newer=versions.filter(book=version.book, number__gt=version.number).first(),
        jobs=_repricings_shown(project),
        closed=closed,
        rows=pin.overrides() if closed else prices_of(pin).in_order(),
        without_differences=not privacy.reads_history(request.user, project),
        changes=changes.get_page(request.GET.get("page")),
    )


@needs(Action.VIEW, Project)
@require_safe
def preview(request: Request, project: Project) -> HttpResponse:
    """Show what the price book in the query would change, without saving anything."""
    pin = ProjectPrices.of(project)
    form = PinForm(request.GET, copy(pin), request.user)
    if not form.is_valid():
        messages.error(
            request,
            _("The available choices may have changed. Choose again what you want to preview."),
        )
        return redirect(_prices_url(project))
    after = form.instance
    page = Paginator(repricing.scenarios_of(project), SITES_A_PAGE).get_page(
        request.GET.get("page")
    )
    own = pin.overrides()
    old, new = pin.book_version, after.book_version
    closed = not all(privacy.reads_rows(request.user, version) for version in (old, new))
    differences = [] if closed else compare(old.prices.all(), new.prices.all())
    context = {
        "project": project,
        "pin": pin,
        "after": after,
        "page": page,
        "effects": [repricing.effect_of(scenario, pin, after) for scenario in page],
        "closed": closed,
        "differences": differences,
        "overridden": [str(d.row) for d in differences if d.row.key in {row.key for row in own}],
        "warnings": warnings_for(after.annuity_table) if after.annuity_table else [],
    }
    return render(request, "economics/books/preview.html", context)


def _override_page(request: Request, row: PriceOverride, **context: Any) -> HttpResponse:
    project = row.project
    others = ProjectPrices.of(project).overrides()
    form = OverrideForm(posted(request), instance=row, others=others)

    def save() -> str:
        with overriding(project, request.user):
            form.save()
        warn_of_lacking_prices(request, project)
        return _prices_url(project)

    intro = _(
        "This price replaces the price book's row at every site of this project, whichever price "
        "book the project uses."
    )
    back = _prices_url(project)
    return form_page(request, [form], save, project=project, intro=intro, back=back, **context)


@needs(Action.EDIT, Project)
def override_new(request: Request, project: Project) -> HttpResponse:
    row = PriceOverride(project=project, item=chosen_item(request))
    put_in_book_money(row, ProjectPrices.of(project).book_version)
    return _override_page(request, row, title=_("The project's own price"))


@needs(Action.EDIT, Project)
def override_price(request: Request, project: Project, price: UUID) -> HttpResponse:
    version = ProjectPrices.of(project).book_version
    privacy.require_rows(request.user, version)
    pinned = get_object_or_404(version.prices, code=price)
    row = PriceOverride(project=project, **pinned.stated() | {"source": "", "estimated": False})
    return _override_page(request, row, title=str(row))


@needs(Action.EDIT, PriceOverride)
def override(request: Request, row: PriceOverride) -> HttpResponse:
    delete_url = reverse("price-override-delete", args=[row.code])
    return _override_page(request, row, title=str(row), delete_url=delete_url)


@needs(Action.EDIT, PriceOverride)
def override_delete(request: Request, row: PriceOverride) -> HttpResponse:
    response = delete_page(request, row, _prices_url(row.project))
    if row.deleted_at:
        warn_of_lacking_prices(request, row.project)
    return response
