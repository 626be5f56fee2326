"""Forms that create an account from an invitation or from the set-up link."""

from typing import Any

from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.translation import gettext_lazy as _

from common.forms.layout import Section, Sectioned
from projects.models import User
from projects.people.signup_forms import SignupFields


class NewAccountForm(Sectioned, BaseUserCreationForm):
    """The form that creates an account for an email address that is already known."""

    SECTIONS = (
        Section("", ["name", "organisation", "email"]),
        Section("", ["password1", "password2"]),
    )

    class Meta:
        model = User
        fields = ["name"]
        labels = {"name": _("Your name")}


class SetupForm(NewAccountForm):
    """The form that creates the first administrator and their organisation."""

    organisation = SignupFields.base_fields["organisation"]

    class Meta(NewAccountForm.Meta):
        fields = ["name", "email"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        del self.fields["email"].widget.attrs["autofocus"]
