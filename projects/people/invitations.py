"""Inviting somebody by a link, which is mailed where there is a mail server."""

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from common.web.mail import send
from common.web.tokens import digest, new_token
from projects.models import Project, User
from projects.models.invitations import INVITATION_DAYS, Invitation
from projects.models.scope import Action
from projects.people.accounts import language_of
from projects.people.roles import Group, lock, roles_in, set_role


def pending(group: Group) -> list[Invitation]:
    project = group if isinstance(group, Project) else None
    return list(group.invitations.open().filter(project=project))


@transaction.atomic
def invite(group: Group, email: str, role: str, by: User) -> tuple[Invitation, str]:
    """Create an invitation, replacing any to the same address. Return it and its secret."""
    if isinstance(group, Project):
        fields = {"organisation": group.organisation, "project": group, "email": email.lower()}
    else:
        fields = {"organisation": group, "project": None, "email": email.lower()}
    Invitation.objects.filter(**fields).delete()
    token, token_hash = new_token()
    return Invitation.objects.create(
        **fields, role=role, token_hash=token_hash, invited_by=by
    ), token


def mail(invitation: Invitation, link: str, language: str) -> bool:
    """Email the link, and return whether it was sent. If not, the inviter passes it on.

    It is written in `language`, unless its reader has an account with a language of their own.
    """
    if not settings.MAIL_ENABLED:
        return False
    names = {"inviter": invitation.invited_by, "group": invitation.group}
    with translation.override(language_of(invitation.email) or language):
        subject = _("%(inviter)s invites you to “%(group)s” in Windwell") % names
        body = _("Open this link within %(days)s days to accept:") % {"days": INVITATION_DAYS}
    text = f"{subject}.\n\n{body}\n\n{link}\n"
    return send(EmailMessage(" ".join(subject.split()), text, to=[invitation.email]))


def _holds(invitation: Invitation) -> bool:
    """Return whether the invitation's sender still has the right to invite."""
    group, sender = invitation.group, invitation.invited_by
    managed = type(group).objects.permitted(sender, Action.MANAGE)
    return sender.is_active and managed.filter(pk=group.pk).exists()


def open_invitation(token: str) -> Invitation | None:
    invitation = Invitation.objects.open().filter(token_hash=digest(token)).first()
    return invitation if invitation and _holds(invitation) else None


@transaction.atomic
def accept(invitation: Invitation, user: User) -> bool:
    """Give the role, unless the user has a stronger one. False if the link has just lapsed."""
    group = invitation.group
    lock(group)
    if not (_holds(invitation) and Invitation.objects.filter(pk=invitation.pk).delete()[0]):
        return False
    user.save()
    held = group.memberships.filter(user=user).values_list("role", flat=True)
    strongest = min([invitation.role, *held], key=roles_in(group).values.index)
    set_role(group, user, strongest, invitation.invited_by)
    return True
