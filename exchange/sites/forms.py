"""The form that uploads a site file."""

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import InputError
from common.forms.layout import Section, Sectioned
from common.text import preferences, quantities
from economics.engine.description import SiteDescription
from exchange.engine.sitefile import parse_site
from exchange.sites.input_words import join_headings

MOST_PROBLEMS_SHOWN = 20


class SiteFileForm(Sectioned, forms.Form):
    """The form that uploads and validates a site file."""

    file = forms.FileField(
        label=_("Site file"),
        help_text=_(
            "A .toml file that was exported from a site's page. It is imported as a new site."
        ),
    )

    SECTIONS = (Section("", ["file"], note=_("A site file's values are always metric.")),)

    def clean_file(self) -> SiteDescription:
        try:
            return parse_site(self.cleaned_data["file"].read(limits.SITE_FILE_BYTES + 1))
        except InputError as error:
            with preferences.units("metric"):
                texts = [
                    join_headings(*problem.paths[:1], quantities.say(problem.message))
                    for problem in error.problems[:MOST_PROBLEMS_SHOWN]
                ]
            raise ValidationError(texts) from None
