from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from projects.forms.layout import Sectioned
from projects.models import User
from projects.models.activity import Comment
from projects.models.scope import ProjectRole
from projects.models.sharing import Revision, ShareLink
from projects.preferences import SYSTEMS, current_system, languages
from projects.roles import Group, roles_in


class InviteForm(Sectioned, forms.Form):
    email = forms.EmailField(label=_("Email address"), max_length=254)

    def __init__(self, data: Any, group: Group) -> None:
        super().__init__(data)
        roles = roles_in(group).choices[::-1]
        self.fields["role"] = forms.ChoiceField(
            label=_("Role"), choices=roles, initial=ProjectRole.VIEWER
        )
        if settings.MAIL_ENABLED:
            self.fields["mail_language"] = forms.ChoiceField(
                label=_("Language of the mail"),
                choices=languages,
                initial=get_language,
                required=False,
                help_text=_("Somebody who has an account gets it in their own."),
            )


class RoleForm(forms.Form):
    """Changes the role of somebody who is in the group, or removes them."""

    remove = forms.BooleanField(required=False)

    def __init__(self, data: Any, group: Group) -> None:
        super().__init__(data)
        members = User.objects.filter(pk__in=group.memberships.values("user"))
        self.fields["person"] = forms.ModelChoiceField(members, to_field_name="email")
        self.fields["role"] = forms.ChoiceField(choices=roles_in(group).choices)


class NameForm(Sectioned, forms.ModelForm):
    class Meta:
        model = User
        fields = ["name"]
        labels = {"name": _("Your name")}


class CommentForm(Sectioned, forms.ModelForm):
    class Meta:
        model = Comment
        fields = ["text"]
        widgets = {"text": forms.Textarea({"rows": 3})}


class RevisionForm(Sectioned, forms.ModelForm):
    class Meta:
        model = Revision
        fields = ["title", "note"]
        widgets = {"note": forms.Textarea({"rows": 2})}


class ShareLinkForm(Sectioned, forms.ModelForm):
    class Meta:
        model = ShareLink
        fields = ["label", "last_day", "units", "allows_downloads"]
        widgets = {"last_day": forms.DateInput({"type": "date"}, format="%Y-%m-%d")}

    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data, instance=ShareLink(revision=revision, units=current_system()))
        self.fields["units"].widget = forms.Select({"data-metric": True}, list(SYSTEMS.items()))

    def clean_last_day(self) -> Any:
        day = self.cleaned_data["last_day"]
        if day and day < timezone.localdate():
            raise forms.ValidationError(gettext("That day has passed."))
        return day
