"""The forms that publish a revision and make a link to it."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext

from common.forms.layout import Sectioned
from common.text.preferences import SYSTEMS, current_system
from projects.models.sharing import Revision, ShareLink


class RevisionForm(Sectioned, forms.ModelForm):
    """The form that publishes a revision, with its title and note."""

    class Meta:
        model = Revision
        fields = ["title", "note"]
        widgets = {"note": forms.Textarea({"rows": 2})}


class ShareLinkForm(Sectioned, forms.ModelForm):
    """The form that makes a shared link to a revision."""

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
            raise forms.ValidationError(gettext("This date is in the past."))
        return day
