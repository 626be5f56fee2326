"""What the views that show a form have in common."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from projects.access import Request, StartOver
from projects.models import Scenario
from projects.models.base import EditConflict
from projects.models.tables import ScenarioTable, table_models
from projects.sites.changes import changing
from projects.sites.input_forms import VersionedForm


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def all_valid(page_forms: Sequence[forms.BaseForm]) -> bool:
    """Checks every form, so that the page shows all their errors at once."""
    return all([form.is_valid() for form in page_forms])  # noqa: C419


def form_page(
    request: Request,
    page_forms: Sequence[forms.BaseForm],
    save: Callable[[], Any],
    template: str = "projects/form.html",
    **context: Any,
) -> HttpResponse:
    """Show forms, or save them in one transaction and go to the row or URL that `save` returns."""
    if request.method == "POST" and all_valid(page_forms):
        try:
            with transaction.atomic():
                return redirect(save())
        except EditConflict:
            overtaken = any(getattr(form, "overtaken", False) for form in page_forms)
            if overtaken and getattr(request, "may_start_over", False):
                raise StartOver from None
    has_errors = any(form.errors for form in page_forms)
    return render(request, template, {"forms": page_forms, "has_errors": has_errors, **context})


def _check_still_new(form: Any) -> None:
    """Detect that another request has just created the row that this form would create.

    The second of two first saves has to merge with the first.
    """
    row = form.instance
    if isinstance(row, ScenarioTable) and row._state.adding and row.of(row.scenario):
        form.note_conflict()
        raise EditConflict


def _currency_of(scenario: Scenario) -> str | None:
    (money,) = (model for model in table_models() if model.TABLE == "money")
    return getattr(money.of(scenario), "currency", None)


def inputs_page(
    request: Request,
    scenario: Scenario,
    page_forms: Sequence[forms.ModelForm],
    then: Any = None,
    template: str = "projects/form.html",
    **context: Any,
) -> HttpResponse:
    """A `form_page` whose forms edit a scenario's inputs. It goes on to `then`, or to the site."""
    currency = _currency_of(scenario) if request.method == "POST" else None

    def save() -> Any:
        with changing(scenario, request.user):
            # A repricing that held the lock may have changed what the typed amounts would mean.
            repriced = currency and currency != _currency_of(scenario)
            for form in page_forms:
                if repriced and isinstance(form, VersionedForm):
                    form.note_conflict()
                    raise EditConflict
                _check_still_new(form)
                form.save()
        return then or scenario

    site = scenario.site
    places = {"scenario": scenario, "site": site, "project": site.project}
    back = {"back": scenario.get_absolute_url()}
    return form_page(request, page_forms, save, template, **(places | back | context))
