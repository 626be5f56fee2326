"""Who is in an organisation or a project. One set of views serves both."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects import invitations, quantities
from projects.access import Request, require
from projects.engine.messages import InputError
from projects.forms.people import InviteForm, NameForm, RoleForm
from projects.models import Organisation, Project, User
from projects.models.scope import Action
from projects.roles import Group, roles_in, set_role
from projects.views.editing import form_page, posted


def _url(group: Group, route: str = "people") -> str:
    return reverse(f"{group._meta.model_name}-{route}", args=[group.code])


def people(request: Request, group: Group) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Action.MANAGE, group)
    form, to_pass_on = InviteForm(posted(request), group), {}
    if form.is_valid():
        language = form.cleaned_data.pop("mail_language", "") or get_language()
        invitation, token = invitations.invite(group, **form.cleaned_data, by=request.user)
        link = request.build_absolute_uri(reverse("invitation", args=[token]))
        if invitations.mail(invitation, link, language):
            messages.success(
                request, _("The invitation was mailed to %(email)s.") % form.cleaned_data
            )
            return redirect(_url(group))
        form, to_pass_on = InviteForm(None, group), {"link": link, "invited": invitation.email}
    context = {
        "group": group,
        "project": group if isinstance(group, Project) else None,
        "memberships": group.memberships.select_related("user").order_by("user__email"),
        "roles": roles_in(group).choices,
        "pending": [
            (row, f"{_url(group)}invitations/{row.code}/") for row in invitations.pending(group)
        ],
        "role_url": _url(group, "role"),
        "form": form,
    }
    return render(request, "projects/people.html", context | to_pass_on)


@require_POST
def change_role(request: Request, group: Group) -> HttpResponse:
    form = RoleForm(request.POST, group)
    if not form.is_valid():
        raise BadRequest
    role = None if form.cleaned_data["remove"] else form.cleaned_data["role"]
    try:
        set_role(group, form.cleaned_data["person"], role, request.user)
    except InputError as error:
        messages.error(request, quantities.say(error.problems[0].message))
    else:
        done = _("The role of %(name)s was saved.") if role else _("%(name)s was removed.")
        messages.success(request, done % {"name": form.cleaned_data["person"]})
    still_in = type(group).objects.permitted(request.user).filter(pk=group.pk).exists()
    return redirect(_url(group) if still_in else "home")


@require_POST
def withdraw(request: Request, group: Group, invitation: UUID) -> HttpResponse:
    project = group if isinstance(group, Project) else None
    get_object_or_404(group.invitations, project=project, code=invitation).delete()
    return redirect(_url(group))


@login_required
def account(request: Request) -> HttpResponse:
    form = NameForm(posted(request), instance=User.objects.get(pk=request.user.pk))

    def save() -> str:
        form.save()
        messages.success(request, _("Your name was saved."))
        return reverse("account")

    organisations = Organisation.objects.permitted(request.user)
    return form_page(
        request,
        [form],
        save,
        "projects/account.html",
        title=_("Your account"),
        organisations=organisations,
    )
