"""The extra fields of the sign-up form."""

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from projects.models import User
from projects.people.roles import found_organisation


class SignupFields(forms.Form):
    """The fields that sign-up adds to allauth's. Each new user creates an organisation."""

    name = forms.CharField(label=_("Your name"), max_length=200, required=False)
    organisation = forms.CharField(
        label=_("Your organisation"),
        max_length=200,
        help_text=_("The agency or firm that the projects belong to."),
    )

    def signup(self, request: HttpRequest, user: User) -> None:
        user.name = self.cleaned_data["name"]
        user.save()
        found_organisation(self.cleaned_data["organisation"], user)
