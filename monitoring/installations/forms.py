"""The forms for an installation record. A new installation starts from the site's answer."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.named_units import from_stored
from common.engine.numbers import MONEY_DECIMALS
from common.forms.fields import NumberField
from common.forms.layout import Section, fields_of
from common.text import quantities
from common.text.preferences import current_system
from monitoring.engine.comparison import PlannedPerformance
from monitoring.engine.description import INVESTMENTS, NEEDED_FOR_WIND, Built, applies
from monitoring.engine.prediction import as_planned
from monitoring.logbooks import logbook, restating
from monitoring.logbooks.forms import PartForm, lines_widget
from monitoring.models import InstalledPump
from monitoring.models.installed import TECHNOLOGY_NAMES
from projects.models import Site, User
from sizing.engine.wind import air_density_kg_m3

_AMOUNTS = (*INVESTMENTS, "subsidy_cost")
_SYSTEM = ("technology", "second_technology")


class SystemForm(forms.Form):
    """The form that chooses the pumps, which decide the fields of the installation's form."""

    technology = forms.ChoiceField(label=_("Kind of pump"), choices=TECHNOLOGY_NAMES)
    second_technology = forms.ChoiceField(
        label=_("Second pump, if there are two"),
        choices={"": _("No second pump"), **TECHNOLOGY_NAMES},
        required=False,
    )

    def chosen_or(self, usual: Sequence[str]) -> tuple[str, ...]:
        chosen = [self.cleaned_data[key] for key in _SYSTEM] if self.is_valid() else usual
        return tuple(dict.fromkeys(filter(None, chosen)))


def starting_pump(
    site: Site, plan: PlannedPerformance | None, technologies: Sequence[str]
) -> InstalledPump:
    """Return the unsaved pump from which a new installation's form starts."""
    keys: dict[str, Any] = {"air_density_kg_m3": round(air_density_kg_m3(site.altitude_m or 0), 2)}
    if current_system() == "us":
        keys |= {"wind_run_unit": "mi", "water_unit": "gal"}
    keys |= as_planned(plan, technologies) if plan else {}
    amounts = {key: Decimal(str(keys[key])) for key in _AMOUNTS if key in keys}
    return InstalledPump(site=site, **keys | amounts)


class InstallationForm(PartForm):
    """The form for an installation record.

    It asks before a new unit or currency changes the meaning of stored numbers.
    """

    SECTIONS = (
        Section(_("General"), ("installed_on", "make", "supplier", "owner", "people")),
        Section(
            _("Sizes"),
            (
                *("type", "wind_pumps", "rotor_diameter_m", "hub_height_m", "cylinder_mm"),
                *("stroke_mm", "rated_speed_m_s", "cut_out_m_s", "air_density_kg_m3"),
                *("peak_wp", "rated_kw", "flow_m3_per_hour", "count", "tank_m3"),
            ),
        ),
        Section(
            _("Water"),
            (
                *("water_level_m", "discharge_head_m", "source", "well_yield_m3_per_hour"),
                *("well_depth_m", "well_diameter_m"),
            ),
            note=_("The water level and the discharge head add up to the total head."),
        ),
        Section(
            _("Costs"),
            (
                *("currency", "exchange_rate", "relabel", *_AMOUNTS),
                *("life_years", "real_interest_percent"),
            ),
            note=_(
                "Do not include the cost of the well, unless the well had to be changed for this "
                "pump."
            ),
        ),
        Section(
            _("Visits and instruments"),
            (
                *("reading_interval_days", "maintenance_interval_days"),
                *("wind_run_unit", "wind_run_unit_change", "water_unit", "water_unit_change"),
                *("wind_run_wraps_at", "water_wraps_at", "notes"),
            ),
        ),
    )

    class Meta:
        model = InstalledPump
        fields = fields_of(InstalledPump, but=_SYSTEM)
        widgets = {
            "installed_on": forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
            "people": lines_widget(),
            "notes": lines_widget(),
        }

    def __init__(self, data: Any, pump: InstalledPump, technologies: Sequence[str]) -> None:
        self.old: Built = pump.built
        self.rate: Decimal | None = None
        self.typed_right: dict[str, bool] = {}
        """For each unit that changes, whether the meters counted in the new one all along."""
        pump.technology, pump.second_technology = (*technologies, "")[:2]
        foreign = [key for key in self.base_fields if not applies(key, technologies)]
        for field in pump._meta.concrete_fields:
            if field.name in foreign:
                setattr(pump, field.name, field.get_default())
        super().__init__(data, instance=pump)
        for key in foreign:
            del self.fields[key]
        for key in self.fields.keys() & NEEDED_FOR_WIND:
            self.fields[key].required = True

    def clean(self) -> dict[str, Any] | None:
        data = self.cleaned_data
        if "currency" in data:
            data["currency"] = data["currency"].upper()
            if data["currency"] != self.old.currency:
                self._ask_about_currency(self.old.currency, data["currency"])
        for unit in restating.METERS_IN:
            if self.instance.pk and unit in data and data[unit] != getattr(self.old, unit):
                self._ask_about_unit(unit, data[unit])
        return super().clean()

    def check(self) -> None:
        built, pump = self.part, self.instance
        logbook.check_installed_on(pump, built.installed_on)
        if pump.pk:
            restating.check_entries_fit(pump, self.old, built)

    def _answer(self, name: str, field: forms.Field) -> Any:
        """Add a question to the form, and return its answer if one was sent."""
        self.fields[name] = field
        try:
            return field.clean(self[name].data)
        except forms.ValidationError as error:
            if isinstance(field, NumberField):
                self.add_error(name, error)
            return None

    def _ask_about_currency(self, old: str, new: str) -> None:
        """Ask how to convert the costs. Amounts entered with the new currency are already in it."""
        data, names = self.cleaned_data, {"old": old, "new": new}
        kept = [key for key in _AMOUNTS if data.get(key) and data[key] == self.initial.get(key)]
        if not (kept or (self.instance.pk and restating.has_costs(self.instance))):
            return
        if not (new.isascii() and new.isalpha() and len(new) == 3):
            return
        label = gettext("Exchange rate: %(new)s for 1 %(old)s") % names
        text = gettext(
            "This rate converts the costs in the logbook, and the amounts that you did not change."
        )
        rate = self._answer(
            "exchange_rate", NumberField("", label=label, help_text=text, required=False)
        )
        label = gettext("The costs were always in %(new)s. Do not convert them") % names
        relabel = self._answer("relabel", forms.BooleanField(label=label, required=False))
        if rate is not None and rate <= 0:
            self.add_error("exchange_rate", gettext("Must be more than %(gt)s.") % {"gt": 0})
        elif (rate is not None) == bool(relabel):
            text = gettext(
                "Some costs are recorded in %(old)s. Enter the exchange rate, or tick the box if "
                "they were always in %(new)s."
            )
            self.add_error("currency", text % names)
        elif rate:
            self.rate = Decimal(str(rate))
            data |= {key: round(data[key] * self.rate, MONEY_DECIMALS) for key in kept}

    def _ask_about_unit(self, unit: str, code: str) -> None:
        if not (counted := restating.counted_in(self.instance, unit)):
            return
        key, stored = next(iter(counted[-1][1].items()))
        new = self.old.model_copy(update={unit: code})
        typed, converted = (from_stored(stored, b.count_size(key)) for b in (self.old, new))
        choices: Any = self.fields[unit]
        names = {
            "count": len(counted),
            "unit": str(dict(choices.choices)[code]),
            "was": _written(typed, self.old, key),
            "relabelled": _written(typed, new, key),
            "converted": _written(round(converted, 3).normalize(), new, key),
        }
        answers = {
            f"all-along:{code}": gettext(
                "The meter always counted in %(unit)s, so the numbers stay as they were entered. "
                "%(was)s becomes %(relabelled)s."
            ),
            f"replaced:{code}": gettext(
                "The meter was replaced, and the earlier readings were correct. %(was)s is shown "
                "as %(converted)s."
            ),
        }
        field = forms.ChoiceField(
            label=gettext("Unit of the earlier readings"),
            choices={answer: text % names for answer, text in answers.items()},
            help_text=gettext(
                "The Corrections page keeps the earlier version of every reading that changes."
            ),
            widget=forms.RadioSelect,
        )
        if answer := self._answer(f"{unit}_change", field):
            self.typed_right[unit] = answer.startswith("all-along")
        else:
            text = gettext(
                "Readings in the old unit: %(count)s. Choose how to interpret them before you "
                "change the unit."
            )
            self.add_error(unit, text % names)

    def save_changes(self, user: User) -> None:
        """Save the changes, inside a transaction. Raises InputError or EditConflict."""
        pump, old = self.instance, self.old
        logbook.lock(pump)
        restating.check_entries_fit(pump, old, self.part)
        self.save()
        restating.keep_events_with_their_pump(pump, old)
        for unit, all_along in self.typed_right.items():
            meter = restating.METERS_IN[unit][0]
            names = {"old": old.unit_of(meter).symbol, "new": pump.meter_symbol(meter)}
            if all_along:
                reason = gettext("The meter always counted in %(new)s, and not in %(old)s")
                restating.read_in_new_unit(pump, old, unit, reason % names, user)
            else:
                reason = gettext("A roll-over of the meter that counted in %(old)s")
                restating.keep_roll_overs(pump, old, unit, reason % names, user)
        if self.rate:
            reason = gettext("Converted from %(old)s to %(new)s at %(rate)s") % {
                "old": old.currency,
                "new": pump.currency,
                "rate": quantities.to_typed("", float(self.rate)),
            }
            restating.convert_costs(pump, self.rate, reason, user)


def _written(number: Decimal, built: Built, meter: str) -> str:
    return f"{quantities.to_typed('', float(number))}\u00a0{built.unit_of(meter).symbol}"
