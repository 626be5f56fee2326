"""The forms that start a price book and bring a file into its draft."""

import base64
import binascii
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from economics.books.files import PriceFile, read_prices
from economics.models import PriceBook, PriceBookVersion
from projects import quantities
from projects.engine import limits
from projects.engine.messages import InputError
from projects.forms.base import VersionedForm
from projects.forms.layout import Section, Sectioned
from projects.models import User


class BookForm(VersionedForm):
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
            raise ValidationError(gettext("Another book has this name."))
        return name


class NewBookForm(BookForm):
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


class ImportForm(Sectioned, forms.Form):
    """Takes a file, and then carries it through the preview, so that nothing is stored before."""

    file = forms.FileField(
        label=_("Price file"),
        required=False,
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx"}),
    )
    others = forms.ChoiceField(
        label=_("Rows of the draft that the file lacks"),
        choices={"keep": _("Keep them"), "remove": _("Remove them")},
    )
    carried = forms.CharField(required=False, widget=forms.HiddenInput)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    found: PriceFile | None = None

    def __init__(self, draft: PriceBookVersion, *args: Any) -> None:
        super().__init__(*args)
        self.draft = draft
        most = {
            "size": limits.PRICE_SHEET_BYTES // limits.MB,
            "rows": quantities.number("", limits.PRICE_ROWS),
        }
        text = gettext("CSV or .xlsx, of at most %(size)s MB and %(rows)s rows.")
        self.fields["file"].help_text = text % most

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "file" in self.errors:
            return data
        try:
            content = (
                data["file"].read(limits.PRICE_SHEET_BYTES + 1) if data["file"] else self._carried()
            )
            self.found = read_prices(content, self.draft.prices.all())
        except InputError as error:
            self.add_error("file", [quantities.say(problem.message) for problem in error.problems])
        else:
            data["carried"] = base64.urlsafe_b64encode(content).decode()
        return data

    def _carried(self) -> bytes:
        try:
            if content := base64.urlsafe_b64decode(self.cleaned_data.get("carried", "").encode()):
                return content
        except binascii.Error:
            pass
        raise ValidationError({"file": gettext("Choose a file.")})
