"""The forms that start a price book and bring a file into its draft."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.forms.layout import Section, Sectioned
from common.spreadsheets import ACCEPT
from common.text import quantities
from economics.models import PriceBook, PriceBookVersion
from projects.models import User
from projects.sites.input_forms import VersionedForm


class BookForm(VersionedForm):
    """The form of a price book's name, description and use."""

    class Meta:
        model = PriceBook
        fields = ["name", "description", "is_default"]
        widgets = {"description": forms.Textarea({"rows": 3})}

    def clean_name(self) -> str:
        name = " ".join(self.cleaned_data["name"].split())
        if not name.isprintable():
            raise ValidationError(gettext("Use one line of printable text."))
        books = PriceBook.objects.filter(organisation=self.instance.organisation)
        if books.filter(name__iexact=name).exclude(pk=self.instance.pk).exists():
            raise ValidationError(gettext("Another price book has this name."))
        return name


class NewBookForm(BookForm):
    """The form that creates a price book as a copy of another."""

    SECTIONS = (Section("", ["name", "source", "description", "is_default"]),)

    def __init__(self, data: Any, book: PriceBook, user: User, source: str | None) -> None:
        super().__init__(data, instance=book, initial={"source": source})
        versions = PriceBookVersion.objects.permitted(user).open_in(book.organisation_id)
        self.fields["source"] = forms.ModelChoiceField(
            versions,
            label=_("Start from a copy of"),
            to_field_name="code",
            empty_label=None,
            help_text=_("You can then change, remove or import any row."),
        )


class PriceFileForm(Sectioned, forms.Form):
    """The form that uploads a price file into a draft."""

    file = forms.FileField(label=_("Price file"), widget=forms.FileInput({"accept": ACCEPT}))
    others = forms.ChoiceField(
        label=_("Rows of the draft that are not in the file"),
        choices={"keep": _("Keep them"), "remove": _("Remove them")},
        required=False,
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        most = {
            "size": limits.PRICE_SHEET_BYTES // limits.MB,
            "rows": quantities.number("", limits.PRICE_ROWS),
        }
        text = gettext("CSV, .xlsx, .xls or .ods, of at most %(size)s MB and %(rows)s rows.")
        self.fields["file"].help_text = text % most
