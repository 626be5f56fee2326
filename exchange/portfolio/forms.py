"""The forms of the bulk actions."""

from typing import Any

from django import forms

from common.forms.layout import Sectioned
from projects.models import Project, User


class AppraiseForm(Sectioned, forms.Form):
    """The forms of bulk actions give their jobs' parameters."""

    def __init__(self, data: Any, project: Project, user: User) -> None:
        super().__init__(data)

    def parameters(self) -> dict[str, Any]:
        return dict(self.cleaned_data)
