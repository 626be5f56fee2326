"""The forms of the import, the bulk actions and the budget."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange.engine.site_rows import FIELDS, is_wpdx, match
from exchange.portfolio.planning import headings_of
from exchange.portfolio.template import label_of
from exchange.portfolio.totals import MoneyGroup
from projects import quantities
from projects.engine import limits
from projects.engine.messages import InputError
from projects.forms.fields import NumberField
from projects.forms.layout import Sectioned
from projects.models import Project, User
from sizing.models.catalogue import CataloguePump
from sizing.models.records import WindRecord


class SheetForm(Sectioned, forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"), widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx"})
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        most = {
            "rows": quantities.number("", limits.SITE_SHEET_ROWS),
            "size": limits.SITE_SHEET_BYTES // limits.MB,
        }
        self.fields["file"].help_text = (
            gettext("CSV or .xlsx, with a row for each site: up to %(rows)s rows and %(size)s MB.")
            % most
        )

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        self.content = file.read(limits.SITE_SHEET_BYTES + 1)
        try:
            headings_of(self.content)
        except InputError as error:
            raise forms.ValidationError(
                [quantities.say(p.message) for p in error.problems]
            ) from None
        return file


class MatchForm(forms.Form):
    """A choice of field for each of the file's columns. Without data it has the likely ones."""

    def __init__(self, data: Any, headings: list[tuple[str, str]]) -> None:
        names = [heading for heading, _cell in headings]
        likely = {f"column{place}": key for place, key in match(names).items()}
        super().__init__(data or likely)
        self.is_wpdx = is_wpdx(names)
        choices = [("", gettext("Leave out")), *((h, label_of(f)) for h, f in FIELDS.items())]
        if self.is_wpdx:
            choices.append(("wpdx_place", gettext("District, for the name")))
        for place, (heading, cell) in enumerate(headings):
            if heading or cell:
                self.fields[f"column{place}"] = forms.ChoiceField(
                    choices=choices,
                    required=False,
                    label=heading[:80] or gettext("No heading"),
                    help_text=cell[:80],
                    widget=forms.Select({"class": "form-select form-select-sm"}),
                )

    @property
    def matched(self) -> dict[int, str]:
        chosen = self.cleaned_data.items()
        return {int(name.removeprefix("column")): key for name, key in chosen if key}

    def clean(self) -> None:
        keys = list(self.matched.values())
        for place, key in self.matched.items():
            if keys.count(key) > 1:
                self.add_error(f"column{place}", gettext("Another column is read as this too."))
        if not {"name", "reference"} & set(keys):
            self.add_error(None, gettext("Say which column holds the name or the reference."))


class AppraiseForm(Sectioned, forms.Form):
    """The forms of bulk actions give their jobs' parameters."""

    def __init__(self, data: Any, project: Project, user: User) -> None:
        super().__init__(data)

    def parameters(self) -> dict[str, Any]:
        return dict(self.cleaned_data)


class RecordForm(AppraiseForm):
    def __init__(self, data: Any, project: Project, user: User) -> None:
        super().__init__(data, project, user)
        self.fields["record"] = forms.ModelChoiceField(
            WindRecord.objects.permitted(user).filter(organisation=project.organisation_id),
            label=_("Wind record"),
            to_field_name="code",
            help_text=_("Add a record under Wind records, or on any site's Wind page."),
        )

    def parameters(self) -> dict[str, Any]:
        return {"record": self.cleaned_data["record"].pk}


class OptimiseForm(AppraiseForm):
    sizes = forms.ChoiceField(
        label=_("Choose from"),
        choices={"catalogue": _("The catalogue's sizes"), "free": _("Free sizes")},
    )
    adopt = forms.BooleanField(
        label=_("Make each answer its site's design"),
        required=False,
        initial=True,
        help_text=_("Either way, the answer is on the site's Least cost page."),
    )

    def __init__(self, data: Any, project: Project, user: User) -> None:
        super().__init__(data, project, user)
        self.initial["sizes"] = "catalogue" if CataloguePump.objects.alive().exists() else "free"


class BudgetForm(Sectioned, forms.Form):
    budget = NumberField("", label=_("Budget"), help_text=_("For the investment alone."))
    money = forms.ChoiceField(label=_("In"), help_text=_("Only sites costed in this compete."))
    aim = forms.ChoiceField(
        label=_("For the most"),
        choices={"people_served": _("People served"), "water_m3": _("Water")},
    )

    def __init__(self, data: Any, groups: list[MoneyGroup]) -> None:
        super().__init__(data)
        self.groups = {group.key: group for group in groups}
        money = self.fields["money"]
        assert isinstance(money, forms.ChoiceField)
        money.choices = [(group.key, group.label) for group in groups]

    def clean_budget(self) -> float:
        if self.cleaned_data["budget"] <= 0:
            raise forms.ValidationError(gettext("Must be more than 0."))
        return float(self.cleaned_data["budget"])
