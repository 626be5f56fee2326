"""The pages that every kind of import shares."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from common.engine.messages import InputError
from common.storage.write_lock import unless_locked
from common.text import quantities
from projects.access import Request, needs
from projects.imports import running, steps
from projects.imports.kinds import ImportKind
from projects.jobs.views import progress_context
from projects.models import Project
from projects.models.base import EditConflict
from projects.models.imports import Import
from projects.models.scope import Action
from projects.sites.editing import form_page

LINES_SHOWN = 30
"""The rest of what an undo changes is folded away."""


def upload_page(
    request: Request,
    kind: type[ImportKind],
    target: Any,
    form: forms.Form,
    template: str = "projects/form.html",
    choices: Mapping[str, Any] | None = None,
    **context: Any,
) -> HttpResponse:
    """Show a form with a `file` field, and go on to the file's preview.

    The form's other fields are the import's first choices.
    """

    def save() -> Import:
        given = {name: value for name, value in form.cleaned_data.items() if value}
        file, rules = given.pop("file"), ImportKind.by_name[kind.name]
        content, given = file.read(rules.MOST_BYTES + 1), {**(choices or {}), **given}
        try:
            return running.start(rules, target, request.user, file.name, content, given)
        except InputError as error:
            form.add_error("file", [quantities.say(p.message) for p in error.problems])
            raise EditConflict from None

    # Whoever didn't wait for a worker finds their file again here.
    own = Import.objects.sent_to(target).filter(created_by=request.user).defer("preview")
    if request.method == "GET" and (last := own.order_by("pk").last()):
        context["unconfirmed"] = last if last.heavy and not last.imported_at else None
    back = ImportKind.by_name[kind.name].home_url(target)
    return form_page(request, [form], save, template, **{"back": back, **context})


def storable(sent: Mapping[str, Any]) -> dict[str, str]:
    """Return uncleaned inputs without the null character, which PostgreSQL can't store."""
    return {name: sent[name].replace("\0", "") for name in sent if "\0" not in name}


def _home(held: Import) -> str:
    return held.rules.home_url(held.target)


@needs(Action.EDIT, Import)
def preview(request: Request, held: Import) -> HttpResponse:
    if held.imported_at:
        return _finished(request, held)
    if request.method == "POST":
        return _answered(request, held)
    if held.preview is None and held.job is None:
        held = running.preview(held, held.choices)
    if held.waiting or "HX-Request" in request.headers:
        return _waiting(request, held)
    context = _context(request, held) | {"counts": held.counts, "choices": held.choices}
    context |= {"upload_url": held.rules.upload_url(held.target), **(held.preview or {})}
    if "shown" not in context:
        return render(request, "projects/imports/preview.html", context)
    return render(request, held.rules.TEMPLATE, context | held.rules.context(held.target, held))


def _answered(request: Request, held: Import) -> HttpResponse:
    """Import what the preview showed, or preview the file with other choices."""
    sent = storable(request.POST)
    # A page without a plan had none of the inputs either.
    choices = held.rules.choose(held, sent) if "shown" in (held.preview or {}) else held.choices
    if not (sent.get("import") and choices == held.choices):
        return redirect(running.preview(held, choices))
    try:
        held = running.confirm(held, sent["import"])
    except InputError as error:
        messages.error(request, quantities.say(error.problems[0].message))
    return _finished(request, held) if held.imported_at else redirect(held)


@needs(Action.EDIT, Import)
def undo(request: Request, held: Import) -> HttpResponse:
    if not held.imported_at:
        raise Http404
    if held.undone_at:
        return _finished(request, held)
    if held.waiting or "HX-Request" in request.headers:
        return _waiting(request, held)
    sending = request.method == "POST"
    if sending and (seen := storable(request.POST).get("undo")):
        try:
            held = running.undo(held, request.user, seen)
        except InputError as error:
            shown: Any = {"refusals": [problem.message for problem in error.problems]}
        else:
            return _finished(request, held) if held.undone_at else redirect(request.path)
    elif (shown := running.reversal(held, request.user, afresh=sending)) is None:
        return redirect(request.path)
    lines = shown.get("undone", [])
    context = _context(request, held) | shown
    context |= {"undone": lines[:LINES_SHOWN], "more": lines[LINES_SHOWN:]}
    if held.outdated:
        # It is said once, as the next visitor has pressed nothing.
        with unless_locked():
            Import.objects.filter(pk=held.pk).update(outdated=False)
    return render(request, "projects/imports/undo.html", context)


def _context(request: Request, held: Import) -> dict[str, Any]:
    context = {"held": held, "target": held.target, "back": _home(held)}
    if held.job and held.job.status in ("failed", "cancelled"):
        context["stopped"] = held.job
    # The field role imports readings, and can't open their project.
    project = Project.objects.permitted(request.user).filter(pk=held.project_id or 0).first()
    return context | {"project": project, "outdated": held.outdated and steps.OUTDATED}


def _waiting(request: Request, held: Import) -> HttpResponse:
    """Show the page that polls each second until the worker is done."""
    if not (held.job and held.waiting):
        return HttpResponse(headers={"HX-Refresh": "true"})
    context = _context(request, held) | progress_context(held.job)
    return render(request, "projects/imports/waiting.html", context)


def _finished(request: Request, held: Import) -> HttpResponse:
    if "HX-Request" in request.headers:
        return HttpResponse(headers={"HX-Refresh": "true"})
    messages.success(request, quantities.say(steps.outcome(held)))
    return redirect(_home(held))
