"""Forms for projects, sites and scenarios."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.engine.time_zones import standard_offset_hours
from common.engine.validation import validate
from common.forms.layout import Section, Sectioned
from projects.engine.place import REGISTER_FACTS, Place, latest_date_seen
from projects.models import Organisation, Project, Scenario, Site, User
from projects.models.activity import Comment
from projects.models.scope import Action
from projects.sites.input_forms import InputForm, VersionedForm


class ProjectForm(VersionedForm):
    """The form for a project's name and description."""

    class Meta:
        model = Project
        fields = ["name", "description"]
        widgets = {"description": forms.Textarea({"rows": 3})}


class NewProjectForm(ProjectForm):
    """The form that creates a project in one of the user's organisations."""

    class Meta(ProjectForm.Meta):
        fields = ["name", "organisation", "description"]

    def __init__(self, *args: Any, user: User, **options: Any) -> None:
        super().__init__(*args, **options)
        own = Organisation.objects.permitted(user, Action.EDIT)
        self.fields["organisation"] = forms.ModelChoiceField(
            own, label=_("Organisation"), to_field_name="code", empty_label=None
        )


class PlaceForm(InputForm):
    """The form for a site's name, location and existing water point."""

    SECTIONS = (
        Section("", ["name", "altitude_m"]),
        Section(
            _("Location"),
            ["latitude_deg", "longitude_deg", "utc_offset_hours", "reference", "people"],
            note=_(
                "These fields are optional. With the coordinates, Windwell can find the site's "
                "climate."
            ),
        ),
        Section(
            _("Existing water point"),
            REGISTER_FACTS,
            folded=True,
            note=_(
                "The details that a register or a survey recorded. You can filter the list of "
                "sites by them."
            ),
            opens_when_filled=True,
        ),
    )

    class Meta:
        model = Site
        fields = [
            "name",
            "altitude_m",
            "latitude_deg",
            "longitude_deg",
            "utc_offset_hours",
            "reference",
            "people",
            *REGISTER_FACTS,
        ]
        widgets = {"seen_on": forms.DateInput({"type": "date"}, "%Y-%m-%d")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        works: Any = self.fields["works"]
        works.choices = [("", _("Not known")), *Site.Works.choices]

    def clean_seen_on(self) -> date | None:
        seen_on: date | None = self.cleaned_data["seen_on"]
        latest = latest_date_seen(timezone.now())
        if seen_on and seen_on > latest and seen_on != self.instance.seen_on:
            raise forms.ValidationError(_("This date is in the future."))
        return seen_on

    def clean_reference(self) -> str:
        """Refuse a reference that another site has, unless it was stored already.

        A spreadsheet finds a site by its reference.
        """
        reference: str = self.cleaned_data["reference"]
        changed = reference != self.instance.reference
        if changed and (other := self.instance.sharing_reference(reference)):
            text = _("“%(name)s” has this reference already.")
            raise forms.ValidationError(text, params={"name": other.name})
        return reference


class NewPlaceForm(PlaceForm):
    """The form for a new site, whose time zone defaults to that of its coordinates."""

    def __init__(self, data: Any, project: Project, query: Mapping[str, Any]) -> None:
        """Start with the coordinates in the query, which the map sends."""
        site = Site(project=project)
        with suppress(KeyError, ValueError):
            point = {key: float(query[key]) for key in ("latitude_deg", "longitude_deg")}
            validate(Place, point | {"name": "-"})
            site = Site(project=project, utc_offset_hours=standard_offset_hours(**point), **point)
        self.is_from_map = site.latitude_deg is not None
        super().__init__(data, instance=site)

    def save(self, commit: bool = True) -> Any:
        site = self.instance
        untyped = site.utc_offset_hours in (None, self.initial["utc_offset_hours"])
        point = site.latitude_deg, site.longitude_deg
        if untyped and None not in point and any(point):
            site.utc_offset_hours = standard_offset_hours(*point)
        return super().save(commit)


class ScenarioForm(VersionedForm):
    """The form for a scenario's name."""

    name = forms.CharField(
        label=_("Name"), max_length=200, help_text=_("For example, “Taller tower”.")
    )

    class Meta:
        model = Scenario
        fields = ["name"]


class CommentForm(Sectioned, forms.ModelForm):
    """The form that adds a comment to a site."""

    class Meta:
        model = Comment
        fields = ["text"]
        widgets = {"text": forms.Textarea({"rows": 3})}
