"""The forms for a download's language and units, a logo, a tender's terms and a bid."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.forms.layout import Section, Sectioned, fields_of
from common.text import preferences, quantities
from economics.engine.systems.purchase import SIZES
from exchange.documents import logos
from exchange.documents.subject import size_text
from exchange.documents.tender import asked_sizes
from exchange.models.documents import Bid, Tender
from projects.sites.input_forms import InputForm

_DATES = ("issued_on", "closes_on", "awarded_on")
_SELECT = forms.Select({"class": "form-select"})


class EditionForm(forms.Form):
    """The language and units of a download. Its query may omit either."""

    language = forms.ChoiceField(
        label=_("Language of the documents"),
        choices=preferences.languages,
        required=False,
        widget=_SELECT,
    )
    units = forms.ChoiceField(
        label=_("Units of the documents"),
        choices=preferences.SYSTEMS,
        required=False,
        widget=_SELECT,
    )


class LogoForm(Sectioned, forms.Form):
    """The form that uploads an organisation's logo."""

    logo = forms.FileField(
        label=_("Picture"),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["logo"].help_text = _(
            "A PNG or JPEG of up to %(most)s MB. It is printed at most %(width)s wide and "
            "%(height)s high."
        ) % {
            "most": limits.LOGO_BYTES // limits.MB,
            "width": quantities.quantity("mm", 55),
            "height": quantities.quantity("mm", 18),
        }

    def clean_logo(self) -> bytes:
        return logos.as_logo(self.cleaned_data["logo"].read(limits.LOGO_BYTES + 1))


class TenderForm(InputForm):
    """The form for the terms of a call for tenders."""

    SECTIONS = (
        Section(_("Procedure"), [*_DATES, "address", "language"]),
        Section(
            _("Delivery"), ["delivery_place", "largest_package", "delivery_days", "warranty_years"]
        ),
        Section(_("The site"), ["locality", "water_source", "casing_depth_m", "intake_depth_m"]),
        Section(
            _("Conditions that the pump must withstand"),
            ["survival_wind_m_s", "particles_mm", "dissolved_solids", "conditions"],
        ),
    )

    class Meta:
        model = Tender
        fields = fields_of(Tender)
        widgets = {name: forms.DateInput({"type": "date"}, "%Y-%m-%d") for name in _DATES}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["survival_wind_m_s"].help_text = _(
            "Often %(low)s to %(high)s, and more in regions with cyclones."
        ) % {"low": quantities.quantity("m_s", 40), "high": quantities.quantity("m_s", 50)}

    def clean(self) -> dict[str, Any] | None:
        latest = None
        for name in _DATES:
            day = self.cleaned_data.get(name)
            if day and latest and day < latest:
                self.add_error(name, _("This date cannot be earlier than the date above it."))
            latest = day or latest
        return super().clean()


class BidForm(InputForm):
    """The form for a supplier's bid."""

    SECTIONS = (
        Section(
            _("Cost"),
            ["supplier", "currency", "price", "left_out_cost", "life_years", "upkeep_per_year"],
        ),
        Section(
            _("Output"),
            [*SIZES, "guaranteed_m3_per_day"],
            note=_(
                "If the sizes of the bid differ from those of the tender, enter its guaranteed "
                "output."
            ),
        ),
        Section(_("Terms"), ["delivery_days", "warranty_years", "complete", "remark"]),
    )

    class Meta:
        model = Bid
        fields = fields_of(Bid)

    def __init__(self, *args: Any, **options: Any) -> None:
        """Build the form with the sizes that the tender specifies or that the bid states."""
        super().__init__(*args, **options)
        if (asked := asked_sizes(self.instance.scenario)) is None:
            return
        for key in SIZES:
            if size := asked.get(key):
                hint = _("The tender specifies %(size)s.") % {"size": size_text(size, key)}
                self.fields[key].help_text = f"{hint} {self.fields[key].help_text}".strip()
            elif key not in asked and getattr(self.instance, key) is None:
                del self.fields[key]

    def clean(self) -> dict[str, Any] | None:
        if not self.instance.pk and self.instance.scenario.bids.alive().count() >= limits.BIDS:
            self.add_error(
                None, _("A site may have at most %(most)s bids.") % {"most": limits.BIDS}
            )
        return super().clean()
