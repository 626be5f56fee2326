"""The forms of an organisation's own windmills, and of a site's catalogue settings."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import InputError, Problem, gettext_noop, refusal
from common.engine.validation import validate
from common.forms.layout import Section, Sectioned, fields_of
from common.spreadsheets import ACCEPT
from economics.engine.catalogue import Catalogue, MillPrice
from economics.models import OwnMill, SiteCatalogue
from economics.prices.catalogue.resolving import AvailableWindmills
from economics.prices.forms import check_money
from projects.models import Scenario
from projects.sites.input_forms import InputForm
from sizing.pumps.catalogue_forms import CataloguePumpForm


def check_price(mill: OwnMill) -> None:
    """Raise InputError, at the faulty field, if a windmill's price is incomplete."""
    if mill.price is None:
        return
    for key in ("currency", "priced_on"):
        if not getattr(mill, key):
            raise refusal(
                "missing", gettext_noop("Enter the currency and the date of the price."), key
            )
    assert mill.priced_on is not None
    key = "price"
    try:
        validate(MillPrice, {"name": key, "investment": float(mill.price)})
        key = "currency"
        check_money(mill.currency, None)
        key = "priced_on"
        check_money(mill.currency, mill.priced_on.year)
    except InputError as error:
        raise InputError(Problem(error.problems[0].message, (key,))) from None


class OwnMillForm(CataloguePumpForm):
    """The form of an organisation's own windmill and its price."""

    SECTIONS = (
        Section("", ["name", "make", "type", "rotor_diameter_m", "towers_m", "source"]),
        Section("", ["estimated", "prototype"]),
        Section(_("Price"), OwnMill.PRICE),
        Section(
            _("Cylinders and strokes"),
            ["cylinders_mm", "strokes_mm", "pumping_table", "table_wind_m_s"],
            note=_(
                "Enter the maker's pumping table if you have it. Only that table shows the "
                "greatest lift for each cylinder and stroke."
            ),
        ),
        Section(
            _("Rotor characteristics"),
            [
                *("rated_speed_m_s", "cut_out_m_s", "peak_power_coefficient", "tip_speed_ratio"),
                *("transmission_ratio", "curve_head_m", "curve"),
            ],
            folded=True,
        ),
    )

    class Meta:
        model = OwnMill
        fields = fields_of(OwnMill)
        widgets = {
            "priced_on": forms.DateInput({"type": "date"}, "%Y-%m-%d"),
            "source": forms.Textarea({"rows": 3, "data-metric": True}),
        }

    def clean_currency(self) -> str:
        return str(self.cleaned_data["currency"]).upper()

    def clean_source(self) -> str:
        return " ".join(self.cleaned_data["source"].split())

    def check(self) -> None:
        super().check()
        check_price(self.instance)


class MillImportForm(Sectioned, forms.Form):
    """The form that uploads a file of windmills."""

    file = forms.FileField(label=_("File of windmills"), widget=forms.FileInput({"accept": ACCEPT}))

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        most = {"size": limits.PRICE_SHEET_BYTES // limits.MB, "mills": limits.CATALOGUE_ENTRIES}
        text = gettext("CSV, .xlsx, .xls or .ods, of up to %(size)s MB and %(mills)s windmills.")
        self.fields["file"].help_text = text % most


class SiteCatalogueForm(InputForm):
    """The form that chooses a site's catalogue sizes, makes and prototypes."""

    makes = forms.MultipleChoiceField(
        label=_("Makes"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("If you tick none, windmills of all makes are considered."),
    )

    SECTIONS = (Section("", ["sold_sizes", "prototypes", "keep_own", "makes"]),)

    class Meta:
        model = SiteCatalogue
        fields = fields_of(SiteCatalogue)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        row = SiteCatalogue.of(scenario) or SiteCatalogue(scenario=scenario, follows=True)
        super().__init__(data, instance=row)
        makes = [
            m.make for m in AvailableWindmills(scenario.site.project.organisation_id).rows.values()
        ]
        if not row.follows:
            makes += [entry.make or "" for entry in validate(Catalogue, row.as_table()).entries]
            self.fields["keep_own"] = forms.BooleanField(
                label=gettext("Keep the windmills and prices that were imported with the site"),
                help_text=gettext("Untick this to use your organisation's catalogue."),
                required=False,
                initial=True,
            )
        by_name = {make.casefold(): make for make in (*makes, *(row.makes or ())) if make}
        choices: Any = self.fields["makes"]
        choices.choices = [(make, make) for _name, make in sorted(by_name.items())]

    def clean_makes(self) -> list[str] | None:
        return self.cleaned_data["makes"] or None

    def save(self, commit: bool = True) -> Any:
        row = super().save(commit)
        if not self.cleaned_data.get("keep_own"):
            SiteCatalogue.follow(row.scenario)
        return row
