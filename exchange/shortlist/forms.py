"""The form of a shortlist's criteria."""

from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.forms.layout import Section
from exchange.models.shortlist import ShortlistCriteria
from exchange.portfolio.filters import SiteFilter
from exchange.portfolio.totals import money_key, money_label, money_of
from exchange.shortlist.choosing import ShortlistBuilder
from exchange.shortlist.wording import filter_terms
from exchange.sites.input_words import join_headings
from projects.models import Project, Site
from projects.models.base import EditConflict
from projects.sites.input_forms import VersionedForm

MOST_COUNTRIES = 50
_ASKED = ("count", "budget", "money", "aim", "least_per_district", "within")
_TICKS = ("with_working", "with_gravity", "with_rainwater")


class CriteriaForm(VersionedForm):
    """The form for a shortlist's number of sites, budget and other criteria."""

    SECTIONS = (Section("", (*_ASKED, *_TICKS)),)
    UNIT_CHOICES = {"budget": ("money",)}

    money = forms.ChoiceField(
        label=_("Currency and price year"),
        required=False,
        help_text=_("Only sites that are costed in this currency and price year can be chosen."),
    )

    class Meta:
        model = ShortlistCriteria
        fields = [*_ASKED, *_TICKS]
        widgets = {"within": forms.Select}
        help_texts = {
            "aim": _(
                "Choosing by the lowest investment for each person makes the best use of the "
                "funds. Choosing by the most people favours large villages, whatever they cost."
            ),
            "within": _(
                "To choose from another group of sites, set a filter on the Sites tab and then "
                "return to this page."
            ),
        }

    def __init__(self, data: Any, choosing: ShortlistBuilder, offered: str = "") -> None:
        """Build the form. `offered` is the query of a Sites filter that the form suggests."""
        super().__init__(data, instance=choosing.criteria)
        self.fields["count"].help_text = _("Enter a number of sites, a budget, or both.")
        self.fields["least_per_district"].help_text = _("Default: no minimum.")
        moneys = [*choosing.moneys, choosing.money]
        labels = {money_key(*money): money_label(*money) for money in moneys if money[0]}
        self.fields["money"].choices = labels  # type: ignore[attr-defined]
        self.initial["money"] = money_key(*choosing.money) if labels else ""
        self.fields["within"].widget.choices = self._filters(offered)
        if offered and data is None:
            self.initial["within"] = offered

    def _filters(self, offered: str) -> list[tuple[str, str]]:
        sites = self.instance.project.sites.alive().exclude(country="").order_by("country")
        countries = list(sites.values_list("country", flat=True).distinct()[:MOST_COUNTRIES])
        queries = [urlencode({"country": name}) for name in countries if len(countries) > 1]
        queries += [self.instance.within, offered, self.data.get("within", "")]
        named = (
            (
                query,
                "; ".join(
                    join_headings(label, value) for label, value, _ours in filter_terms(query)
                ),
            )
            for query in dict.fromkeys(queries)
        )
        return [("", gettext("All the project's sites")), *(pair for pair in named if pair[1])]

    def clean_budget(self) -> Decimal | None:
        budget: Decimal | None = self.cleaned_data["budget"]
        if budget is not None and budget <= 0:
            raise forms.ValidationError(gettext("Must be more than 0."))
        return budget

    def clean_within(self) -> str:
        found = SiteFilter(QueryDict(self.cleaned_data["within"]), Site.objects.none())
        if found.errors:
            raise forms.ValidationError(gettext("This filter is not valid. Set it again."))
        return urlencode(found.given)

    def clean(self) -> dict[str, Any]:
        asked = self.cleaned_data
        if asked.get("count", 0) is None and asked.get("budget", 0) is None:
            self.add_error("count", gettext("Enter a number of sites, a budget, or both."))
        if asked.get("budget") and not money_of(asked.get("money", "?"))[0]:
            self.add_error(
                "money",
                gettext(
                    "A budget needs a currency. Choose the currency in which the sites are costed."
                ),
            )
        return asked

    def save(self, commit: bool = True) -> Any:
        """Save the criteria. If two first saves race, the second must merge with the first."""
        if self.instance._state.adding:
            project = Project.objects.select_for_update().get(pk=self.instance.project_id)
            if ShortlistCriteria.objects.filter(project=project).exists():
                self.note_conflict()
                raise EditConflict
        return super().save(commit)
