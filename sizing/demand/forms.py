"""The forms of the demand plan."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import InputError, Problem, gettext_noop
from common.forms.fields import NumberField
from common.forms.layout import Section, fields_of
from common.text import quantities
from common.text.preferences import current_system
from projects.models import Scenario
from projects.models.base import EditConflict
from projects.sites.input_forms import InputForm
from sizing.engine.crops import CROPS, IRRIGATION_METHODS, LIVESTOCK
from sizing.engine.demand_plan import HECTARES_IN
from sizing.models.demand import (
    PlannedClimate,
    PlannedCrop,
    PlannedHerd,
    PlannedIrrigation,
    PlannedPeople,
    PlanRow,
    SiteDemandPlan,
)
from sizing.pumps.wording import with_quantities

_KC = ("kc_initial", "kc_mid", "kc_end")
_STAGES = ("initial_days", "development_days", "mid_days", "late_days")


class PlanRowForm(InputForm):
    """The base form for one row of a demand plan.

    Without `row`, it edits the scenario's only row of this kind, or a new one.
    """

    def __init__(
        self, data: Any, scenario: Scenario, row: PlanRow | None = None, files: Any = None
    ) -> None:
        model = self._meta.model
        if model.MOST == 1:
            row = model.in_scenario(scenario).first()
        self.scenario = scenario
        super().__init__(data, files, instance=row or model(), prefix=model.KEY)

    def save(self, commit: bool = True) -> Any:
        """Save the row. Call it while the scenario is locked, so that the row limit holds."""
        row = self.instance
        if row.pk is None:
            if row.in_scenario(self.scenario).count() >= row.MOST:
                self._note_no_room()
                raise EditConflict
            row.plan, _new = SiteDemandPlan.objects.get_or_create(scenario=self.scenario)
        return super().save(commit)

    def _note_no_room(self) -> None:
        if self.instance.MOST == 1:
            self.note_conflict()
        else:
            text = gettext(
                "A demand plan can have at most %(most)s crops, and the same number of herds."
            )
            self.add_error(None, text % {"most": self.instance.MOST})

    def label_choices(self, name: str, labels: dict[str, str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = list(labels.items())


class PeopleForm(PlanRowForm):
    """The form for a demand plan's population."""

    class Meta:
        model = PlannedPeople
        fields = fields_of(PlannedPeople)


class HerdForm(PlanRowForm):
    """The form for one herd of a demand plan."""

    class Meta:
        model = PlannedHerd
        fields = fields_of(PlannedHerd)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        labels = {}
        for key, kind in LIVESTOCK.items():
            ends = sorted({kind.low_l_per_day, kind.high_l_per_day})
            span = "–".join(quantities.number("l_per_day", end) for end in ends)
            labels[key] = f"{gettext(kind.name)} ({span} {quantities.symbol('l_per_day')})"
        self.label_choices("species", labels)


class CropForm(PlanRowForm):
    """The form for one crop of a demand plan."""

    UNIT_CHOICES = {"area": ("area_key",)}

    area = NumberField("area", label=_("Area"))
    area_key = forms.ChoiceField(
        label=_("Unit of area"),
        choices={
            "area_ha": _("Hectares"),
            "area_acres": _("Acres"),
            "area_feddans": with_quantities(gettext_noop("Feddans (%(area_m2)s)"), area_m2=4200),
            "area_m2": _("Square metres"),
        },
    )

    SECTIONS = (
        Section("", ["crop", "name", "area", "area_key", "planting_month", "planting_day"]),
        Section(
            _("Your own crop coefficients and stages"),
            [*_KC, *_STAGES],
            folded=True,
            note=_(
                "The crop coefficient, Kc, is the crop's water use divided by ET0. An empty field "
                "uses the value of the crop that you chose from the list. For a crop of your own, "
                "fill in all seven fields."
            ),
        ),
    )

    class Meta:
        model = PlannedCrop
        fields = fields_of(PlannedCrop, but=tuple(HECTARES_IN))

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        usual_key = "area_acres" if current_system() == "us" else "area_ha"
        key = next((key for key in HECTARES_IN if getattr(self.instance, key)), usual_key)
        self.initial |= {"area": getattr(self.instance, key), "area_key": key}  # type: ignore[operator]
        names = {key: gettext(crop.name) for key, crop in CROPS.items()}
        by_name = dict(sorted(names.items(), key=lambda pair: pair[1]))
        self.label_choices("crop", {"": gettext("A crop of my own")} | by_name)
        if listed := CROPS.get(self.instance.crop):
            for name in (*_KC, *_STAGES):
                usual = quantities.to_typed(name, getattr(listed, name))
                self.fields[name].widget.attrs["placeholder"] = usual

    def clean(self) -> dict[str, Any] | None:
        chosen, area = self.cleaned_data.get("area_key"), self.cleaned_data.get("area")
        for key in HECTARES_IN:
            setattr(self.instance, key, area if key == chosen else None)
        return super().clean()

    def note_other_problem(self, problem: Problem) -> None:
        at_area = any(path in HECTARES_IN for path in problem.paths)
        self.add_error("area" if at_area else None, quantities.say(problem.message))


class ClimateForm(PlanRowForm):
    """The form for a demand plan's ET0 and rain, typed or read from a CLIMWAT file."""

    climwat = forms.FileField(
        label=_("CLIMWAT file"),
        required=False,
        help_text=_(
            "A station's .cli file contains ET0 and effective rain. Its .pen file contains only "
            "ET0. The values in the file replace the values that you entered."
        ),
    )

    SECTIONS = (
        Section(_("Climate"), fields_of(PlannedClimate)),
        Section(_("Or read the climate from an FAO CLIMWAT file"), ["climwat"]),
    )

    class Meta:
        model = PlannedClimate
        fields = fields_of(PlannedClimate)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["et0_mm_per_day"].required = self.add_prefix("climwat") not in self.files

    def clean_climwat(self) -> dict[str, Any]:
        """The values that the file gives, by field."""
        from sizing.readers import read_climwat_climate

        upload = self.cleaned_data["climwat"]
        if not upload:
            return {}
        if upload.size > limits.CLIMWAT_BYTES:
            text = gettext(
                "This file is larger than %(most)s kB, so it is not a CLIMWAT file, which has "
                "only thirteen lines."
            )
            raise forms.ValidationError(text % {"most": limits.CLIMWAT_BYTES // limits.KB})
        try:
            climate = read_climwat_climate(upload)
        except InputError as error:
            texts = [quantities.say(problem.message) for problem in error.problems]
            raise forms.ValidationError(texts) from None
        values: dict[str, Any] = {
            "et0_mm_per_day": list(climate.et0_mm_per_day),
            "source": " ".join(["CLIMWAT", *climate.station.split()]),
        }
        if rain := climate.effective_rain_mm_per_month:
            values |= {"rain_mm_per_month": None, "effective_rain_mm_per_month": list(rain)}
        return values

    def clean(self) -> dict[str, Any] | None:
        self.cleaned_data |= self.cleaned_data.get("climwat", {})
        return super().clean()


class IrrigationForm(PlanRowForm):
    """The form for a demand plan's irrigation method and efficiencies."""

    SECTIONS = (Section(_("Irrigation"), fields_of(PlannedIrrigation)),)

    class Meta:
        model = PlannedIrrigation
        fields = fields_of(PlannedIrrigation)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        labels = {}
        for key, method in IRRIGATION_METHODS.items():
            usual = quantities.quantity("percent", method.application_efficiency_percent)
            labels[key] = f"{gettext(method.name)} ({usual})"
        self.label_choices("method", labels)
