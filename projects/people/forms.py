"""Forms for inviting people, changing their roles and editing one's own name."""

from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from common.forms.layout import Sectioned
from common.text.preferences import languages
from projects.models import User
from projects.models.scope import ProjectRole
from projects.people.roles import Group, roles_in


class InviteForm(Sectioned, forms.Form):
    """The form that invites a person by email address, with a role."""

    email = forms.EmailField(label=_("Email address"), max_length=254)

    def __init__(self, data: Any, group: Group) -> None:
        super().__init__(data)
        roles = roles_in(group).choices[::-1]
        self.fields["role"] = forms.ChoiceField(
            label=_("Role"), choices=roles, initial=ProjectRole.VIEWER
        )
        if settings.MAIL_ENABLED:
            self.fields["mail_language"] = forms.ChoiceField(
                label=_("Language of the email"),
                choices=languages,
                initial=get_language,
                required=False,
                help_text=_(
                    "A person who already has an account receives the email in the language of "
                    "that account."
                ),
            )


class RoleForm(forms.Form):
    """The form that changes a person's role in a group, or removes the person."""

    remove = forms.BooleanField(required=False)

    def __init__(self, data: Any, group: Group) -> None:
        super().__init__(data)
        members = User.objects.filter(pk__in=group.memberships.values("user"))
        self.fields["person"] = forms.ModelChoiceField(members, to_field_name="email")
        self.fields["role"] = forms.ChoiceField(choices=roles_in(group).choices)


class NameForm(Sectioned, forms.ModelForm):
    """The form in which users edit their own name."""

    class Meta:
        model = User
        fields = ["name"]
        labels = {"name": _("Your name")}
