"""The forms for logbook entries, imports of readings, a site's status and a redesign."""

import datetime
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.messages import InputError
from common.engine.named_units import from_stored, to_stored
from common.engine.validation import validate
from common.forms.fields import NumberField
from common.forms.layout import Section, Sectioned, fields_of
from common.spreadsheets import ACCEPT
from common.text import quantities
from monitoring.engine.description import (
    BOTH,
    COST_ITEMS,
    ENGINE_METERS,
    METERS,
    NEW_ENGINE_METERS,
    NEW_METERS,
    ROLLED_OVER,
)
from monitoring.logbooks import timing
from monitoring.logbooks.logbook import DoubtfulEntries
from monitoring.models import Happening, InstalledPump, Reading
from projects.models import Organisation, Project, Scenario, Site
from projects.sites.input_forms import InputForm, add_problem


def lines_widget() -> forms.Textarea:
    return forms.Textarea({"rows": 2})


class StatusForm(forms.Form):
    """The form that changes a site's status."""

    status = forms.ChoiceField(choices=Site.Status.choices)


class PartForm(InputForm):
    """A form whose row can be read as a validated part of the engine's description."""

    @property
    def part(self) -> Any:
        return validate(self.instance.PART, self.instance.as_table())


class CounterField(NumberField):
    """A number that is entered in the meter's own unit, and stored in km or m³."""

    def __init__(self, size: Fraction, **options: Any) -> None:
        super().__init__("", **options)
        self.size = size

    def read(self, text: str) -> float:
        return float(to_stored(quantities.from_typed("", text), self.size))

    def write(self, value: Any) -> str:
        return super().write(from_stored(value, self.size))


def starting_time(pump: InstalledPump, to_the_second: bool = False) -> datetime.datetime | None:
    """Return the initial time of a new entry, or None if the site has no time zone."""
    return None if pump.utc_offset_hours is None else pump.clock(to_the_second)


class EntryForm(PartForm):
    """The base form for a new logbook entry, or for a correction with its reason.

    It has only the fields that apply to the pump. A script that fills in the time from a phone's
    clock gives that clock's zone in `utc_offset_hours`.
    """

    INSIST: tuple[Any, Any]
    """The label and the help of the box that shows once the entry has been questioned."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        entry, built = self.instance, self.instance.pump.built
        to_the_second = getattr(entry, "short_test", False) or (entry.pk and entry.at.second)
        self.fields["at"].widget = forms.DateTimeInput(
            {"type": "datetime-local", "step": 1 if to_the_second else 60},
            format="%Y-%m-%dT%H:%M:%S" if to_the_second else "%Y-%m-%dT%H:%M",
        )
        self.leave_out(*(key for key in self.fields if not built.has(key)))
        if entry.pk:
            self.fields["reason"] = forms.CharField(
                label=_("Reason for the correction"), max_length=200
            )
            self.fields["withdraw"] = forms.BooleanField(
                label=_("Withdraw the whole entry"), required=False
            )
        else:
            self.initial["at"] = starting_time(entry.pump, bool(to_the_second))
            self.fields["utc_offset_hours"] = forms.FloatField(
                widget=forms.HiddenInput, required=False
            )

    def leave_out(self, *keys: str) -> None:
        """Remove fields from the form, except those in which the stored entry has a value."""
        for key in self.fields.keys() & keys:
            value = getattr(self.instance, key, None)
            if value is None or value is False or value == "":
                del self.fields[key]

    def _post_clean(self) -> None:
        if "utc_offset_hours" in self.fields:
            self.instance.utc_offset_hours = self.cleaned_data.get("utc_offset_hours")
        super()._post_clean()

    @property
    def insisted(self) -> bool:
        return "insist" in self.data

    def show_refusal(self, error: InputError) -> None:
        """Show why the logbook refused the entry, and how to confirm it if it is only doubtful."""
        for problem in error.problems:
            if not add_problem(self, problem):
                self.add_error(None, quantities.say(problem.message))
        if isinstance(error, DoubtfulEntries):
            label, text = self.INSIST
            self.fields["insist"] = forms.BooleanField(label=label, help_text=text, required=False)


_CORRECTING = Section(_("Correction"), ("reason", "withdraw"))


class ReadingForm(EntryForm):
    """The form for a meter reading."""

    INSIST = (
        _("The readings are correct. Save them anyway"),
        _("Doubtful values are left out of the results until they are corrected."),
    )
    SECTIONS = (
        Section(
            "",
            (
                *("at", *METERS, "rotor_turns", *ENGINE_METERS, "fuel_l"),
                *("water_level_m", "discharge_head_m", "note"),
            ),
            note=_(
                "Copy the number that each counter shows. Leave out any counter that this pump "
                "does not have."
            ),
        ),
        Section(
            _("A counter passed through zero, or a meter was replaced"),
            ("rolled_over", *ROLLED_OVER.values(), *NEW_METERS, *NEW_ENGINE_METERS),
            folded=True,
            opens_when_filled=True,
            note=_(
                "Enter the old meter's last reading in the field above, if it can still be read."
            ),
        ),
        Section("", ("insist",)),
        _CORRECTING,
    )

    class Meta:
        model = Reading
        fields = fields_of(Reading)
        widgets = {"note": lines_widget()}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        pump = self.instance.pump
        for key in self.fields.keys() & {*METERS, *NEW_METERS}:
            plain = self.fields[key]
            self.fields[key] = CounterField(
                pump.built.count_size(key),
                label=f"{plain.label} ({pump.meter_symbol(key)})",
                help_text=plain.help_text,
                required=False,
            )
        # The level of water above a submerged pump is negative.
        self.fields["water_level_m"].widget.attrs.pop("inputmode", None)
        unused = ("used_m3",) if self.instance.short_test else ("rotor_turns", "discharge_head_m")
        self.leave_out(*unused)
        if "rolled_over" not in self.data:
            self.leave_out("rolled_over")
        self.leave_out(*(tick for key, tick in ROLLED_OVER.items() if key not in self.fields))

    def show_refusal(self, error: InputError) -> None:
        super().show_refusal(error)
        if not isinstance(error, DoubtfulEntries):
            return
        part = self.part
        at = (
            part if self.instance.pk else timing.on_the_logbooks_clock(self.instance.pump, part)
        ).at
        if any(doubt.at != at for doubt in error.doubts):
            text = _(
                "This does not agree with the later reading in the logbook. If a counter passed "
                "through zero between the two, save this reading anyway, and ask an editor to "
                "mark the later reading."
            )
            self.add_error(None, text)
        for doubt in error.doubts:
            tick = ROLLED_OVER.get(doubt.key)
            if doubt.message.code == "backwards" and doubt.at == at and tick in self.fields:
                self.add_error(tick, _("If the number is correct, explain here what happened."))


class HappeningForm(EntryForm):
    """The form for an event, such as a breakdown or a repair."""

    INSIST = (_("This is correct. Save it anyway"), "")

    class Meta:
        model = Happening
        fields = fields_of(Happening)
        widgets = {"description": lines_widget()}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        pump = self.instance.pump
        self._keep_choices("kind", pump.built.has)
        if pump.second_technology:
            self._keep_choices("technology", ("", *pump.built.technologies, BOTH).__contains__)
        else:
            del self.fields["technology"]
        costs = gettext("Work, and costs in %(currency)s") % {"currency": pump.currency}
        self.SECTIONS = (
            Section("", ("kind", "technology", "at", "description", "stopped_hours")),
            Section(costs, ("work_hours", *COST_ITEMS), folded=self.instance.kind == "breakdown"),
            Section("", ("insist",)),
            _CORRECTING,
        )

    def _keep_choices(self, name: str, applies: Callable[[str], bool]) -> None:
        field: Any = self.fields[name]
        field.choices = [(key, label) for key, label in field.choices if applies(key)]


class ReadingsFileForm(Sectioned, forms.Form):
    """The form that uploads a spreadsheet of readings."""

    file = forms.FileField(
        label=_("Spreadsheet"),
        help_text=_("CSV, .xlsx, .xls or .ods."),
        widget=forms.FileInput({"accept": ACCEPT}),
    )
    short_test = forms.BooleanField(
        label=_("These readings are from a short-term test"), required=False
    )

    def __init__(self, data: Any, files: Any, pump: InstalledPump) -> None:
        super().__init__(data, files)
        if not pump.built.has("short_test"):
            del self.fields["short_test"]


class _ScenarioChoice(forms.ModelChoiceField):
    def label_from_instance(self, scenario: Any) -> str:
        return str(scenario.site.name)


class RedesignForm(Sectioned, forms.Form):
    """The form that chooses the site to redesign with a calibrated pump."""

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data)
        complete = Scenario.objects.filter(
            pk__in=project.sites.alive().values("chosen"), result__isnull=False
        )
        self.fields["scenario"] = _ScenarioChoice(
            complete.select_related("site").order_by("site__name", "pk"),
            to_field_name="code",
            label=_("Site to design"),
            help_text=_(
                "Choose any complete site of this project. Its existing inputs do not change."
            ),
        )


class AdoptionForm(forms.Form):
    """The form that adopts the figures whose fingerprint is `take`, or withdraws adopted values."""

    take = forms.CharField(required=False)
    drop = forms.BooleanField(required=False)

    def __init__(self, data: Any, organisation: Organisation) -> None:
        super().__init__(data)
        projects = Project.objects.filter(organisation=organisation)
        self.fields["project"] = forms.ModelChoiceField(projects, to_field_name="code")
