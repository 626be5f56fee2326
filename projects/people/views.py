"""The views that manage the people of an organisation or of a project."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from common.engine.messages import InputError
from common.text import quantities
from projects.access import Request, require
from projects.deleting.acts import DependentRows
from projects.deleting.views import ask_to_revoke, confirmation
from projects.models import Organisation, Project, User
from projects.models.scope import Action
from projects.people import invitations
from projects.people.forms import InviteForm, NameForm, RoleForm
from projects.people.roles import Group, access_kept, roles_below, roles_in, set_role
from projects.sites.editing import form_page, posted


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
                request, _("The invitation was sent to %(email)s.") % form.cleaned_data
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


def change_role(request: Request, group: Group) -> HttpResponse:
    """Change a person's role or remove the person. GET confirms a removal."""
    form = RoleForm(posted(request) or request.GET, group)
    if not form.is_valid():
        if not form.has_error("person", "invalid_choice"):
            raise BadRequest
        messages.info(request, _("That person has no role here any more."))
        return redirect(_url(group))
    person = form.cleaned_data["person"]
    if request.method != "POST":
        return _ask_to_remove(request, group, person, form.cleaned_data["role"])
    role = None if form.cleaned_data["remove"] else form.cleaned_data["role"]
    try:
        set_role(group, person, role, request.user)
    except InputError as error:
        messages.error(request, quantities.say(error.problems[0].message))
    else:
        done = _("The role of %(name)s was saved.")
        if role is None:
            keeps = _opens(person, group)
            done = _("%(name)s keeps access.") if keeps else _("%(name)s was removed.")
        kept = [*map(quantities.say, access_kept(group, person, role))]
        level = messages.WARNING if kept else messages.SUCCESS
        messages.add_message(request, level, " ".join([done % {"name": person}, *kept]))
    return redirect(_url(group) if _opens(request.user, group) else "home")


def _opens(person: User, group: Group) -> bool:
    return type(group).objects.permitted(person).filter(pk=group.pk).exists()


def _ask_to_remove(request: Request, group: Group, person: User, role: str) -> HttpResponse:
    held = [f"{m.project.name} ({m.get_role_display()})" for m in roles_below(group, person)]
    invited = [row.group.name for row in group.invitations.open().filter(email=person.email)]
    lost = {_("Roles in projects"): held, _("Open invitations"): invited}
    return confirmation(
        request,
        group,
        title=_("Remove %(person)s from “%(name)s”?") % {"person": person, "name": group.name},
        goes=[DependentRows(label, len(names), names) for label, names in lost.items() if names],
        remarks=[*map(quantities.say, access_kept(group, person, None))],
        way_back=_(
            "The data that this person entered is kept. To give the person a role again, send a "
            "new invitation."
        ),
        sending={"person": person.email, "role": role, "remove": "on"},
        button=_("Remove"),
        back=_url(group),
    )


def withdraw(request: Request, group: Group, invitation: UUID) -> HttpResponse:
    project = group if isinstance(group, Project) else None
    row = group.invitations.filter(project=project, code=invitation).first()
    if row is None:
        messages.info(request, _("That invitation has been accepted or withdrawn already."))
    elif request.method == "POST":
        row.delete()
    else:
        title = _("Withdraw the invitation to %(email)s?") % {"email": row.email}
        return ask_to_revoke(request, row, title, _url(group))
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
