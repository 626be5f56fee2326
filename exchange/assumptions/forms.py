"""The forms that assume inputs for many sites, and withdraw assumptions."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from common.engine import limits
from common.engine.messages import Problem
from common.forms.layout import Section, section_helper
from common.text import quantities
from economics.engine.assumable import assumable_keys
from economics.engine.description import SiteDescription
from economics.models import ProjectPrices
from economics.systems.inputs.assumed import StoredInputs
from exchange.assumptions import fields, setting
from exchange.assumptions.districts import District, districts_of
from exchange.sites.input_words import assumed_label
from projects.engine.assumed import DEMAND, PEOPLE, displaced
from projects.models import Project, Scenario, Site
from projects.models.assumed import SiteAssumed
from projects.models.projects import MOST_PEOPLE
from projects.sites.input_forms import add_problem

MOST_DISTRICT_FIELDS = limits.FORM_FIELDS - 200
_BY_DISTRICT = ":districts"
_MOST_TOLD = 10


class AssumeForm(forms.Form):
    """The form that assumes values for the missing inputs of many sites.

    It starts with the usual inputs. When it is sent with `add`, it gains an input and validates
    nothing.
    """

    def __init__(self, data: Any, project: Project, sites: QuerySet[Site]) -> None:
        super().__init__(data)
        self.adding = "add" in self.data
        book = ProjectPrices.of(project).book_version
        self.money = [book.currency, book.price_year]
        self.districts = districts_of(sites)
        self.choices = fields.grouped_keys()
        self.keys, self.by_district = list(fields.USUAL), list[str]()
        self.too_many = False
        for asked in self._asked():
            self._show(asked.removesuffix(_BY_DISTRICT), asked.endswith(_BY_DISTRICT))
        for key in self.keys:
            self.fields[_name(key)] = fields.field_for(key, book.currency)
            for district in self.districts if key in self.by_district else ():
                field = self.fields[_name(key, district)] = fields.field_for(key, book.currency)
                field.label, field.help_text = str(district), ""

    def _asked(self) -> list[str]:
        if not self.is_bound:
            return []
        asked = self.data.get("shown", "").split()
        if self.adding:
            by_district = _BY_DISTRICT if self.data["add"] == "districts" else ""
            asked.append(self.data.get("another", "") + by_district)
        return asked

    def _show(self, key: str, by_district: bool) -> None:
        if key in assumable_keys(SiteDescription):
            self.keys += [] if key in self.keys else [key]
            if by_district and key not in self.by_district:
                count = (len(self.by_district) + 1) * len(self.districts)
                self.too_many |= count > MOST_DISTRICT_FIELDS
                self.by_district += [] if self.too_many else [key]

    @property
    def shown(self) -> str:
        """Return the hidden value that rebuilds the same fields on the next submission."""
        return " ".join(key + _BY_DISTRICT * (key in self.by_district) for key in self.keys)

    @property
    def helper(self) -> Any:
        note = _("If you leave a district empty, the value above is used for it.")
        sections = [Section("", list(map(_name, self.keys)))]
        for key in self.by_district:
            title = _("%(label)s, by district") % {"label": self.fields[_name(key)].label}
            names = [_name(key, district) for district in self.districts]
            sections.append(Section(title, names, note=note))
        return section_helper(self, sections)

    def full_clean(self) -> None:
        super().full_clean()
        if self.adding:
            self.errors.clear()
        if self.too_many:
            text = _("There are too many districts for one form. Filter the list of sites first.")
            self.add_error(None, text)

    def is_valid(self) -> bool:
        return super().is_valid() and not self.adding

    def _values(self, district: District | None = None) -> dict[str, Any]:
        given = {key: self.cleaned_data.get(_name(key, district)) for key in self.keys}
        return {key: fields.as_stored(value) for key, value in given.items() if value is not None}

    def _of_districts(self) -> dict[District, dict[str, Any]]:
        return {district: own for district in self.districts if (own := self._values(district))}

    def clean(self) -> None:
        usual, districts = self._values(), self._of_districts()
        if not (usual or districts or self.errors):
            self.add_error(None, _("Enter a value for at least one input."))
        self._check(usual, {}, None)
        for district, own in () if self.errors else districts.items():
            self._check(usual, own, district)

    def _check(self, usual: dict[str, Any], own: dict[str, Any], district: District | None) -> None:
        """Refuse values that no site could accept. The job checks them against each site."""
        values = usual | own
        names = {key: _name(key, district if key in own else None) for key in values}
        if not 1 <= values.get(PEOPLE, 1) <= MOST_PEOPLE:
            text = _("Enter a number from 1 to %(most)s.")
            self.add_error(names[PEOPLE], text % {"most": quantities.number("", MOST_PEOPLE)})
        elif needless := displaced(values, values):
            other = next(key for key in values if displaced(needless[:1], [key]))
            text = _(
                "“%(label)s” specifies the same thing in another way. Leave one of the two fields "
                "empty."
            )
            self.add_error(names[needless[0]], text % {"label": assumed_label(other)})
        else:
            for problem in _problems_anywhere(values):
                key = _key_at(problem.paths[0])
                path = problem.paths[0].replace(key, names[key])
                add_problem(self, Problem(problem.message, (path,)))

    def parameters(self) -> dict[str, Any]:
        districts = self._of_districts()
        given = {key for own in (self._values(), *districts.values()) for key in own}
        return {
            "values": self._values(),
            "districts": {district.key: own for district, own in districts.items()},
            "keys": sorted(given | ({DEMAND} if PEOPLE in given else set())),
            "amounts": sorted(filter(fields.is_amount, given)),
            "money": self.money,
        }

    def in_words(self) -> Iterator[str]:
        """Yield each entered value as text, after the label of its input."""
        for key in self.keys:
            field, texts = self.fields[_name(key)], []
            for district in (None, *self.districts):
                if (value := self.cleaned_data.get(_name(key, district))) is not None:
                    text = fields.as_text(field, value)
                    texts.append(f"{district}: {text}" if district else text)
            if texts:
                more = "; …" if len(texts) > _MOST_TOLD else ""
                yield f"{assumed_label(key)} ({'; '.join(texts[:_MOST_TOLD])}{more})"


def _name(key: str, district: District | None = None) -> str:
    name = key.replace(".", "-")
    return f"{name}-{district.key}" if district else name


def _problems_anywhere(values: dict[str, Any]) -> list[Problem]:
    """Return the conflicts among the values, found by applying them to an empty site."""
    scenario = Scenario(site=Site(name="?"))
    blank = StoredInputs(scenario, {"": scenario.site}, SiteAssumed())
    setting.assume(blank, values)

    def is_theirs(problem: Problem) -> bool:
        first, *others = (_key_at(path) in values for path in problem.paths)
        return first and (any(others) or not others) and problem.message.code != "missing"

    return list(filter(is_theirs, setting.problems_of(blank)))


def _key_at(path: str) -> str:
    """Return the dotted key of a problem's path, without any month number."""
    return re.sub(r"\.\d+$", "", path)


class WithdrawForm(forms.Form):
    """The form that withdraws assumptions, listing each with the number of sites that have it."""

    def __init__(self, data: Any, sites: QuerySet[Site]) -> None:
        super().__init__(data)
        rows = SiteAssumed.objects.filter(scenario__in=sites.values("chosen"), marks__isnull=False)
        self.marks = {pk: marks or {} for pk, marks in rows.values_list("scenario", "marks")}
        counts = Counter(key for marks in self.marks.values() for key in marks)
        text = _("%(label)s (sites: %(count)s)")
        self.fields["keys"] = forms.MultipleChoiceField(
            widget=forms.CheckboxSelectMultiple,
            choices=[
                (key, text % {"label": assumed_label(key), "count": quantities.number("", count)})
                for key in assumable_keys(SiteDescription)
                if (count := counts[key])
            ],
            error_messages={
                "required": _("Tick at least one assumption."),
                "invalid_choice": _(
                    "One of these inputs is no longer assumed. Check the list again."
                ),
            },
        )

    @property
    def scenario_ids(self) -> list[int]:
        keys = self.cleaned_data["keys"]
        return [pk for pk, marks in self.marks.items() if not marks.keys().isdisjoint(keys)]
