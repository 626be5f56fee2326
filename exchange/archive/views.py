"""Downloading a project as an archive, and importing one."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from common.engine import limits
from common.engine.messages import InputError
from common.forms.layout import Sectioned
from common.text.quantities import say
from common.web.downloads import download
from economics.prices.privacy import reads_history
from exchange.archive.container import Container
from exchange.archive.jobs import ExportArchive, ImportArchive
from projects.access import Request, needs
from projects.models import Job, Organisation, Project
from projects.models.scope import Action
from projects.sites.editing import form_page, posted


def _require_prices(request: Request, project: Project) -> None:
    if not reads_history(request.user, project):
        raise PermissionDenied(
            gettext(
                "The archive contains the organisation's own price book, which only its members "
                "may read. Ask an administrator of the organisation to make the archive."
            )
        )


@needs(Action.MANAGE, Project)
def archive(request: Request, project: Project) -> HttpResponse:
    _require_prices(request, project)
    if request.method == "POST":
        ExportArchive.start(project, request.user)
        return redirect("project-archive", project.code)
    context = {"project": project, "job": ExportArchive.of(project, request.user).first()}
    return render(request, "exchange/archive/export.html", context)


@needs(Action.MANAGE, Project)
@require_safe
def archive_download(request: Request, project: Project) -> HttpResponse:
    _require_prices(request, project)
    job = ExportArchive.of(project, request.user).filter(status=Job.Status.DONE).first()
    if job is None:
        return redirect("project-archive", project.code)
    content = bytes(job.chunks.get().arrays or b"")
    return download(content, "application/zip", f"{project.name[:60]} {job.ended_at:%F}", "zip")


class ArchiveFileForm(Sectioned, forms.Form):
    """The form that uploads an archive to one of the user's organisations."""

    file = forms.FileField(label=_("Archive"), widget=forms.FileInput({"accept": ".zip"}))

    def __init__(self, *args: Any, organisations: Any) -> None:
        super().__init__(*args)
        self.fields["file"].help_text = gettext(
            "The .zip file from a project’s Archive page, of up to %(most)s MB."
        ) % {"most": limits.ARCHIVE_BYTES // limits.MB}
        self.fields["organisation"] = forms.ModelChoiceField(
            organisations, label=_("Organisation"), to_field_name="code", empty_label=None
        )

    def clean_file(self) -> bytes:
        content: bytes = self.cleaned_data["file"].read(limits.ARCHIVE_BYTES + 1)
        try:
            Container(content)
        except InputError as error:
            raise forms.ValidationError(say(error.problems[0].message)) from None
        return content


@login_required
def archive_import(request: Request) -> HttpResponse:
    """Import an archive. Only administrators may, because it adds a published price book."""
    organisations = Organisation.objects.permitted(request.user, Action.MANAGE)
    form = ArchiveFileForm(posted(request), request.FILES or None, organisations=organisations)

    def save() -> str:
        given = form.cleaned_data
        job = ImportArchive.start(given["organisation"], request.user, given["file"])
        return reverse("archive-importing", args=[job.code])

    return form_page(
        request,
        [form],
        save,
        "projects/form.html" if organisations else "exchange/archive/not_administrator.html",
        title=_("Import a project"),
        intro=_(
            "The archive becomes a new project, with you as its owner. Its price book, annuity "
            "table and wind records are added to the organisation. Existing data does not change."
        ),
        button=_("Import"),
        back=reverse("home"),
    )


@login_required
def importing(request: Request, code: UUID) -> HttpResponse:
    own = Job.objects.permitted(request.user).filter(created_by=request.user)
    job = get_object_or_404(own, code=code, kind=ImportArchive.name)
    if job.result:
        messages.success(request, _("The project was imported. Invite its members again."))
        return redirect("project", job.result["project"])
    return render(request, "exchange/archive/importing.html", {"job": job})
