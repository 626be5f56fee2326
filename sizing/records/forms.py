"""The forms that bring in a wind record, ask about its file, and use it."""

from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import InputError, Problem
from common.engine.validation import validate
from common.forms.fields import NumberField
from common.forms.layout import Sectioned
from common.text import quantities
from projects.engine.place import Place
from projects.models import Scenario
from projects.sites.input_forms import add_problem
from sizing.engine.description import Wind
from sizing.inputs.fields import TerrainField
from sizing.inputs.forms import OPEN_TERRAIN_M
from sizing.models.inputs import USUAL_HEIGHTS
from sizing.models.records import WindRecord, WindUpload
from sizing.readers.grids import is_grid
from sizing.readers.grids.files import too_large as grid_too_large
from sizing.readers.source import too_large


def add_refusal(form: forms.BaseForm, field: str | None, error: InputError) -> None:
    form.add_error(field, [quantities.say(problem.message) for problem in error.problems])


def _sunshine_field() -> forms.BooleanField:
    label = _("Also use the record's solar irradiation, if it covers all twelve months")
    return forms.BooleanField(label=label, required=False, initial=True)


def _terrain_field(label: Any, help_text: Any) -> TerrainField:
    return TerrainField(label=label, help_text=help_text, initial=OPEN_TERRAIN_M)


class _ArrivalForm(Sectioned, forms.Form):
    """The base form that adds a wind record to an organisation or to one of its sites."""

    def __init__(self, *args: Any, scenario: Scenario | None, **options: Any) -> None:
        super().__init__(*args, **options)
        if scenario:
            self.fields["with_sunshine"] = _sunshine_field()


class UploadForm(_ArrivalForm):
    """The form that uploads a wind file or a gridded file."""

    file = forms.FileField(label=_("Wind file"))
    name = forms.CharField(
        label=_("Name"),
        max_length=200,
        required=False,
        help_text=_("Default: the name of the file."),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["file"].help_text = _(
            "A text, CSV, .xlsx, .xls or .ods file, which may be packed as .gz or .zip, of up to "
            "%(most)s MB unpacked. For a whole region, an ERA5 file in NetCDF format of up to "
            "%(grid)s MB."
        ) % {
            "most": limits.WIND_FILE_BYTES // limits.MB,
            "grid": limits.GRID_FILE_BYTES // limits.MB,
        }
        self.fields["file"].widget.attrs |= {
            "data-limit": limits.WIND_FILE_BYTES,
            "data-too-large": quantities.say(too_large().problems[0].message),
            "data-grid-limit": limits.GRID_FILE_BYTES,
            "data-grid-too-large": quantities.say(grid_too_large().problems[0].message),
        }

    def clean_file(self) -> Any:
        """Check the file's size. A gridded file's own limit applies when it is opened."""
        file = self.cleaned_data["file"]
        if (file.size or 0) > limits.WIND_FILE_BYTES and not is_grid(file):
            raise ValidationError(self.fields["file"].widget.attrs["data-too-large"])
        return file


class _CheckedForm(Sectioned, forms.Form):
    """A form whose numbers are checked against the limits of the site description."""

    KEYS: ClassVar = {"height_m": "measured_height_m", "roughness_m": "measured_roughness_m"}

    def check_limits(self, **stated: float | None) -> None:
        known = {
            key: value for key, value in (stated | self.cleaned_data).items() if value is not None
        }
        wind = {key: known[name] for name, key in self.KEYS.items() if name in known}
        place = {key: known[key] for key in Place.model_fields if key in known}
        for part, table in ((Wind, wind | {"monthly_mean_m_s": 1}), (Place, place | {"name": "-"})):
            try:
                validate(part, table)
            except InputError as error:
                for problem in error.problems:
                    paths = tuple(path.removeprefix("measured_") for path in problem.paths)
                    add_problem(self, Problem(problem.message, paths))


class FetchForm(_ArrivalForm, _CheckedForm):
    """The form that fetches a wind record from NASA POWER, by coordinates."""

    latitude_deg = NumberField(
        "latitude_deg", label=_("Latitude"), help_text=_("South is negative.")
    )
    longitude_deg = NumberField(
        "longitude_deg", label=_("Longitude"), help_text=_("West is negative.")
    )

    def __init__(self, data: Any, scenario: Scenario | None) -> None:
        site = scenario and scenario.site
        point = site and {"latitude_deg": site.latitude_deg, "longitude_deg": site.longitude_deg}
        super().__init__(data, initial=point, scenario=scenario)
        self.fields["roughness_m"] = _terrain_field(
            _("Terrain of the region"), _("The modelled wind is an average for the whole region.")
        )
        self.order_fields(["latitude_deg", "longitude_deg", "roughness_m"])

    def clean(self) -> None:
        self.check_limits()


class AnswersForm(_CheckedForm):
    """The form for the questions that an uploaded file leaves open."""

    def __init__(self, data: Any, upload: WindUpload) -> None:
        super().__init__(data)
        self.found = upload.asked.get("found", {})
        for question in upload.asked.get("questions", ()):
            # Only the orders of a date are the program's own words. The rest is from the file.
            show = gettext if question["choice"] == "date_order" else str
            answers = [(answer["value"], show(answer["label"])) for answer in question["answers"]]
            self.fields[question["choice"]] = forms.ChoiceField(
                label=quantities.say(question["message"]),
                choices=[("", gettext("Choose…")), *answers],
            )
        facts = self._facts(upload.scenario)
        self.fields |= {name: facts[name] for name in upload.asked.get("facts", ())}

    def _facts(self, scenario: Scenario | None) -> dict[str, forms.Field]:
        return {
            "height_m": NumberField(
                "height_m",
                label=_("Height of the anemometer"),
                help_text=USUAL_HEIGHTS,
            ),
            "roughness_m": _terrain_field(
                _("Terrain around the anemometer"),
                _(
                    "Most weather stations are in open terrain. For modelled wind, choose the "
                    "terrain of the region."
                ),
            ),
            "utc_offset_hours": NumberField(
                "utc_offset_hours",
                label=_("Time zone of the file"),
                initial=scenario and scenario.site.utc_offset_hours,
                help_text=_("Hours ahead of UTC: 0 for UTC itself, 3 in Kenya, -1 in Cape Verde."),
            ),
            "measured": forms.NullBooleanField(
                label=_("Origin of the wind data"),
                required=False,
                widget=forms.Select(
                    choices=[
                        ("", _("Not known")),
                        ("true", _("Measured")),
                        ("false", _("Modelled")),
                    ]
                ),
            ),
        }

    def clean(self) -> None:
        self.check_limits(
            height_m=self.found.get("height_m"), roughness_m=self.found.get("roughness_m")
        )


class RecordField(forms.ModelChoiceField):
    """A list of wind records, labelled with their mean speed and height."""

    def __init__(self, records: QuerySet[WindRecord], **options: Any) -> None:
        super().__init__(records, to_field_name="code", empty_label=_("Choose…"), **options)

    def label_from_instance(self, record: Any) -> str:
        mean, height = (
            quantities.quantity(key, getattr(record, key)) for key in ("mean_m_s", "height_m")
        )
        return gettext("%(name)s: %(mean)s at %(height)s") % {
            "name": record.name,
            "mean": mean,
            "height": height,
        }


class ChooseRecordForm(Sectioned, forms.Form):
    """The form that chooses a stored wind record for a site."""

    def __init__(self, data: Any, records: QuerySet[WindRecord]) -> None:
        super().__init__(data)
        self.fields["record"] = RecordField(records, label=_("Wind record"))
        self.fields["with_sunshine"] = _sunshine_field()


class CorrectionForm(Sectioned, forms.Form):
    """The form that chooses the station for a long-term correction."""

    def __init__(self, data: Any, record: WindRecord, stations: QuerySet[WindRecord]) -> None:
        super().__init__(data)
        self.fields["station"] = RecordField(
            stations,
            label=_("Long-term station"),
            help_text=_("The list shows the records whose dates overlap with the measurements."),
        )
        self.fields["name"] = forms.CharField(
            label=_("Name of the new record"),
            max_length=200,
            initial=gettext("%(name)s, long term") % {"name": record.name[:170]},
        )
