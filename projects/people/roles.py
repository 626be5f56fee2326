"""Giving, changing and taking away roles in organisations and projects."""

from django.db import transaction

from common.engine.messages import Message, gettext_noop, refusal
from projects.models import Membership, Organisation, Project, ProjectMembership, User
from projects.models.activity import Event
from projects.models.scope import Action, OrganisationRole, ProjectRole
from projects.models.sharing import ShareLink
from projects.signals import organisation_founded

Group = Organisation | Project

_ADMINISTERS = gettext_noop(
    "%(person)s is an administrator of the organisation, and therefore still has all the rights "
    "of an owner. To remove those rights, change this person’s role in the organisation."
)
_INVITED = gettext_noop(
    "%(person)s has been invited to be an administrator of the organisation. By accepting, this "
    "person gets access to every project."
)
_STAYS_MEMBER = gettext_noop(
    "%(person)s is still a member of the organisation, and sees its wind records and price books."
)
_KEEPS_ROLES = gettext_noop("%(person)s keeps the roles that they have in: %(projects)s.")
_STAFF = gettext_noop("%(person)s is on the installation’s staff, and can give themselves a role.")
_LINKS = gettext_noop(
    "Shared links continue to work for anybody who has them, until they are revoked."
)


def roles_in(group: Group) -> type[OrganisationRole] | type[ProjectRole]:
    """Return the roles that this group offers, strongest first."""
    return ProjectRole if isinstance(group, Project) else OrganisationRole


@transaction.atomic
def found_organisation(name: str, founder: User) -> Organisation:
    organisation = Organisation.objects.create(name=name)
    organisation.memberships.create(user=founder, role=OrganisationRole.ADMINISTRATOR)
    organisation_founded.send(Organisation, organisation=organisation, user=founder)
    return organisation


def sole_administrator_of(user: User) -> list[Organisation]:
    """The organisations that would have no administrator who can sign in without this one."""
    administrators = Membership.objects.filter(role=OrganisationRole.ADMINISTRATOR)
    others = administrators.filter(user__is_active=True).exclude(user=user)
    alone = administrators.filter(user=user).exclude(organisation__in=others.values("organisation"))
    return [membership.organisation for membership in alone]


def lock(group: Group) -> None:
    """Lock a group, so that two administrators can't remove each other at once."""
    type(group).objects.select_for_update().get(pk=group.pk)


@transaction.atomic
def set_role(group: Group, person: User, role: str | None, by: User | None) -> None:
    """Set a person's role in a group, or remove the person if `role` is None.

    A person who leaves an organisation leaves its projects too.
    """
    lock(group)
    if by and not type(group).objects.permitted(by, Action.MANAGE).filter(pk=group.pk).exists():
        text = gettext_noop("Your own role has just changed, so nothing was saved.")
        raise refusal("no-longer-manager", text)
    demoted = isinstance(group, Organisation) and role != OrganisationRole.ADMINISTRATOR
    if demoted and group in sole_administrator_of(person):
        text = gettext_noop(
            "%(name)s is the last administrator. Make somebody else an administrator first."
        )
        raise refusal("last-administrator", text, name=str(person))

    if role is None:
        group.memberships.filter(user=person).delete()
    else:
        group.memberships.update_or_create(user=person, defaults={"role": role})
    role_changed(group, person, role, by)


def role_changed(group: Group, person: User, role: str | None, by: User | None) -> None:
    """Apply the consequences of a role that has just been saved or removed."""
    if role is None:
        # An invitation that is still open would let them back in.
        group.invitations.filter(email=person.email).delete()
    if isinstance(group, Project):
        text = gettext_noop("Removed %(name)s from the project.")
        if role:
            text = gettext_noop("Gave %(name)s the role “%(role_text)s”.")
        elif _administers(person, group.organisation):
            text = gettext_noop(
                "Took away the role of %(name)s, who keeps access as the organisation’s "
                "administrator."
            )
        Event.log(group, by, text, name=str(person), role_text=(role or "").capitalize())
    elif role is None:
        ProjectMembership.objects.filter(project__organisation=group, user=person).delete()


def _administers(person: User, organisation: Organisation) -> bool:
    return Organisation.objects.permitted(person, Action.MANAGE).filter(pk=organisation.pk).exists()


def roles_below(group: Group, person: User) -> list[ProjectMembership]:
    """The person's roles in an organisation's projects."""
    if isinstance(group, Project):
        return []
    roles = ProjectMembership.objects.filter(project__organisation=group, user=person)
    return list(roles.filter(project__deleted_at=None).select_related("project"))


def access_kept(group: Group, person: User, role: str | None) -> list[Message]:
    """Describe the access that a person has besides `role`, which may be None."""
    texts, values = [], {"person": str(person)}
    if isinstance(group, Organisation):
        links = ShareLink.objects.working().filter(revision__project__organisation=group)
        if role == OrganisationRole.MEMBER and (held := roles_below(group, person)):
            texts.append(_KEEPS_ROLES)
            values["projects"] = ", ".join(membership.project.name for membership in held)
    else:
        links = ShareLink.objects.working().filter(revision__project=group)
        invited = group.organisation.invitations.open().filter(
            project=None, email=person.email, role=OrganisationRole.ADMINISTRATOR
        )
        if role != ProjectRole.OWNER and _administers(person, group.organisation):
            texts.append(_ADMINISTERS)
        elif role != ProjectRole.OWNER and invited.exists():
            texts.append(_INVITED)
        elif role is None and group.organisation.memberships.filter(user=person).exists():
            texts.append(_STAYS_MEMBER)
    if role is None and person.has_perm("projects.add_membership"):
        texts.append(_STAFF)
    if role is None and links.exists():
        texts.append(_LINKS)
    return [Message("keeps-access", text, values) for text in texts]
