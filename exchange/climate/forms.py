"""The form that chooses a source of climate, for one site or for many."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.forms.fields import NumberField
from common.forms.layout import Section
from common.text import quantities
from exchange.climate import sources
from exchange.climate.sources import GRID, NEAREST, POWER, RECORD, ClimateRequest
from exchange.portfolio.forms import AppraiseForm
from projects.models import Installation, Project, User
from sizing.models import ClimateGrid
from sizing.records.forms import RecordField


class ClimateForm(AppraiseForm):
    """The form that chooses a source of climate data and what that source may replace."""

    SECTIONS = (
        Section("", ["source"]),
        Section("", ["within_km", "record"]),
        Section(
            _("Existing data of the sites"),
            ["replace_wind", "replace_sun"],
            note=_("Unless you tick these boxes, measured or entered values are kept."),
        ),
    )

    source = forms.ChoiceField(label=_("Source"), widget=forms.RadioSelect)
    within_km = NumberField(
        "within_km",
        label=_("Maximum distance to the nearest wind record"),
        help_text=_("If no record is within this distance of a site, the site is not changed."),
        initial=sources.USUAL_WITHIN_KM,
        required=False,
    )
    replace_wind = forms.BooleanField(
        label=_("Replace measured or entered wind data"), required=False
    )
    replace_sun = forms.BooleanField(
        label=_("Replace measured or entered solar irradiation and temperature"), required=False
    )

    def __init__(self, data: Any, project: Project, user: User, one_site: bool = False) -> None:
        """Build the form. A single site's page has its own way to choose a wind record."""
        if data and "source" not in data and "record" in data:
            # As the former action “Assign a wind record” sent it.
            data = {"source": RECORD, "record": data["record"], "replace_wind": "on"}
        super().__init__(data, project, user)
        records = sources.records_for(user, project.organisation_id)
        grids = ClimateGrid.objects.permitted(user).filter(organisation=project.organisation_id)
        self.grids = {str(grid.code): grid for grid in grids}
        self.offered: dict[str, str] = {}
        if Installation.get().fetching_enabled:
            self.offered[POWER] = gettext("NASA POWER: modelled data, from the internet")
        for code, grid in self.grids.items():
            self.offered[code] = gettext("The gridded file “%(name)s”: modelled data") % {
                "name": grid
            }
        if sources.placed(records).exists():
            self.offered[NEAREST] = gettext("The nearest stored wind record")
        else:
            del self.fields["within_km"]
        if not one_site and records.exists():
            self.offered[RECORD] = gettext("The same stored wind record for every site")
        if RECORD in self.offered or (data and data.get("source") == RECORD):
            self.fields["record"] = RecordField(
                records, label=_("Wind record for every site"), required=False
            )
        source: Any = self.fields["source"]
        source.choices, source.initial = self.offered, next(iter(self.offered), None)
        source.help_text = gettext(
            "Windwell sends NASA only the centre of each grid cell, and only once. If you have no "
            "internet, upload a gridded file or a weather station's file under Wind records."
        )

    def clean_within_km(self) -> float:
        within_km = self.cleaned_data["within_km"]
        if within_km is None:
            return sources.USUAL_WITHIN_KM
        if not 0 < within_km <= sources.MOST_WITHIN_KM:
            most = quantities.quantity("within_km", sources.MOST_WITHIN_KM)
            text = gettext("Must be more than 0 and at most %(most)s.")
            raise forms.ValidationError(text, params={"most": most})
        return float(within_km)

    def clean(self) -> None:
        given = self.cleaned_data
        if (
            given.get("source") == RECORD
            and not given.get("record")
            and "record" not in self.errors
        ):
            self.add_error("record", gettext("Choose a wind record."))

    def parameters(self) -> dict[str, Any]:
        given = self.cleaned_data
        source, chosen = given["source"], None
        if source in self.grids:
            source, chosen = GRID, self.grids[source].pk
        elif source == RECORD:
            chosen = given["record"].pk
        within_km = given.get("within_km", sources.USUAL_WITHIN_KM)
        return asdict(
            ClimateRequest(source, chosen, within_km, given["replace_wind"], given["replace_sun"])
        )
