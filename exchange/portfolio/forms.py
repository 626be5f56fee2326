"""The forms of the bulk actions."""

from typing import Any

from django import forms

from common.forms.layout import Sectioned
from projects.models import Project, User


class AppraiseForm(Sectioned, forms.Form):
    """The base form of bulk actions, which supplies the parameters of their jobs."""

    def __init__(self, data: Any, project: Project, user: User) -> None:
        super().__init__(data)

    def parameters(self) -> dict[str, Any]:
        return dict(self.cleaned_data)
