"""The forms that upload a spreadsheet of sites and match its columns to inputs."""

from hashlib import sha256
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.forms.layout import Sectioned
from common.spreadsheets import ACCEPT
from common.text import quantities
from exchange.engine.assumed_cells import ASSUMED
from exchange.engine.sheet_units import SheetUnit
from exchange.engine.site_columns import FIELDS, STAND_INS, is_wpdx, match, stated_unit
from exchange.portfolio.imports.template import label_of, symbol_of

_SELECT = {"class": "form-select form-select-sm"}


class SheetForm(Sectioned, forms.Form):
    """The form that uploads a spreadsheet of sites."""

    file = forms.FileField(label=_("Spreadsheet"), widget=forms.FileInput({"accept": ACCEPT}))

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        most = {
            "rows": quantities.number("", limits.SITE_SHEET_ROWS),
            "size": limits.SITE_SHEET_BYTES // limits.MB,
        }
        self.fields["file"].help_text = (
            gettext(
                "CSV, .xlsx, .xls or .ods, with a row for each site: up to %(rows)s rows and "
                "%(size)s MB."
            )
            % most
        )


class MatchForm(forms.Form):
    """The form that matches each column to an input, and asks for any unstated unit.

    No unit is preselected, because the person who uploads a file may not have written it.
    """

    credit = forms.CharField(
        label=_("Data attribution"),
        help_text=_(
            "The owner of this register, and its licence. This is printed in documents for donors."
        ),
        required=False,
        max_length=300,
        widget=forms.TextInput(
            {"class": "form-control form-control-sm", "aria-labelledby": "credit-label"}
        ),
    )
    one_of_each = forms.BooleanField(
        label=_("Import only the most recently visited point of each group"),
        required=False,
        widget=forms.CheckboxInput({"class": "form-check-input"}),
    )

    def __init__(self, data: Any, headings: list[tuple[str, str]]) -> None:
        """Build the form, replacing choices made for other headings with the likely inputs."""
        self.names = [heading for heading, _cell in headings]
        self.digest = sha256(repr(self.names).encode()).hexdigest()[:12]
        answered = data.get("headings") == self.digest
        matched = match(self.names, [cell for _heading, cell in headings])
        likely = {f"column{place}": key for place, key in matched.items()}
        super().__init__(data if answered else likely)
        self.is_wpdx = is_wpdx(self.names)
        choices = [("", gettext("Do not import")), *((h, label_of(f)) for h, f in FIELDS.items())]
        if self.is_wpdx:
            choices += [(key, gettext(label)) for key, label in STAND_INS.items()]
        if ASSUMED in self.names:
            choices.append((ASSUMED, gettext("List of assumed inputs")))
        self.matched: dict[int, str] = {}
        self.stated: dict[int, SheetUnit] = {}
        self._asked: dict[int, str] = {}
        self._places = [place for place, both in enumerate(headings) if any(both)]
        for place in self._places:
            heading, cell = headings[place]
            self.fields[f"column{place}"] = forms.ChoiceField(
                choices=choices,
                required=False,
                label=heading[:80] or gettext("No heading"),
                help_text=cell[:80],
                widget=forms.Select(_SELECT),
            )
            if key := self.data.get(f"column{place}"):
                self.matched[place] = key
                self._find_unit(place)

    def _find_unit(self, place: int) -> None:
        given = FIELDS.get(self.matched[place])
        if not (given and given.units):
            return
        if unit := stated_unit(self.names[place], given):
            self.stated[place] = unit
            return
        # The months share one question.
        name = f"unit_{given.quantity}" if given.month else f"unit{place}_{given.stem}"
        self._asked[place] = name
        if name not in self.fields:
            self.fields[name] = forms.ChoiceField(
                choices=[("", "—"), *((unit.ending, symbol_of(unit)) for unit in given.units)],
                label=gettext(given.label) if given.month else self[f"column{place}"].label,
                help_text=self[f"column{place}"].help_text,
                error_messages={"required": gettext("Choose the unit of this column.")},
                widget=forms.Select(_SELECT),
            )

    @property
    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in dict.fromkeys(self._asked.values())]

    @property
    def columns(self) -> list[tuple[forms.BoundField, str]]:
        """Return each column's field with the symbol of its unit, if that is known."""
        symbols = {place: symbol_of(unit) for place, unit in self._units().items()}
        return [(self[f"column{place}"], symbols.get(place, "")) for place in self._places]

    def _units(self) -> dict[int, SheetUnit]:
        return self.stated | {
            place: unit
            for place, name in self._asked.items()
            for unit in FIELDS[self.matched[place]].units
            if unit.ending == self.data.get(name)
        }

    @property
    def units(self) -> dict[str, str]:
        return {self.matched[place]: unit.ending for place, unit in self._units().items()}

    @property
    def answers(self) -> dict[str, str]:
        """Return the choices as data for another form of this class."""
        given = {name: self.data[name] for name in self.fields if self.data.get(name)}
        return {"headings": self.digest, **given}

    @classmethod
    def of_matching(
        cls, matched: dict[int, str], units: dict[str, str], headings: list[tuple[str, str]]
    ) -> "MatchForm":
        """Return the form whose `matched` and `units` have these values."""
        columns = {f"column{place}": key for place, key in matched.items()}
        form = cls({"headings": cls({}, headings).digest, **columns}, headings)
        asked = {name: units.get(matched[place]) for place, name in form._asked.items()}
        return cls(form.answers | asked, headings)

    def clean(self) -> None:
        keys = list(self.matched.values())
        for place, key in self.matched.items():
            if keys.count(key) > 1:
                self.add_error(
                    f"column{place}",
                    gettext(
                        "Another column is already read as this input. Choose only one of them."
                    ),
                )
        if not {"name", "reference"} & set(keys):
            self.add_error(
                None, gettext("Choose the column that contains the name or the reference.")
            )
