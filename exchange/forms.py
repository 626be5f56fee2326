from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from economics.engine.description import SiteDescription
from exchange.engine.sitefile import parse_site
from projects import quantities
from projects.engine import limits
from projects.engine.messages import InputError
from projects.forms.layout import Sectioned

MOST_PROBLEMS_SHOWN = 20


class SiteFileForm(Sectioned, forms.Form):
    file = forms.FileField(
        label=_("Site file"),
        help_text=_("A .toml file, as a site's page exports it. It becomes a new site."),
    )

    def clean_file(self) -> SiteDescription:
        try:
            return parse_site(self.cleaned_data["file"].read(limits.SITE_FILE_BYTES + 1))
        except InputError as error:
            raise ValidationError(
                [
                    ": ".join([*problem.paths[:1], quantities.say(problem.message)])
                    for problem in error.problems[:MOST_PROBLEMS_SHOWN]
                ]
            ) from None
