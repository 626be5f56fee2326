"""The filter of a project's sites, shared by the table, map, dashboard, actions and API."""

from collections.abc import Callable
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

import django_filters
from django.db.models import CharField, Q, QuerySet
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from common.storage.prepared import MOST_VALUES, prepared
from common.text.searching import search
from exchange.portfolio.missing_inputs import HAS_INPUTS, INPUTS
from projects.models import Project, Site
from projects.models.results import SYSTEM
from sizing.pumps.technologies import TECHNOLOGIES

VERDICTS = {
    "firm": _("More than screening"),
    "screening": _("Screening only"),
    "none": _("No pump meets the requirements"),
    "pending": _("Being calculated"),
    "incomplete": _("Inputs incomplete"),
}
OF_SYSTEM = f"chosen__result__estimate__{SYSTEM}"


def of_system(key: str) -> KeyTextTransform:
    """Return a query expression for one of `Result.system`'s values, as text."""
    return KeyTextTransform(SYSTEM + key, "chosen__result__estimate")


MIX = Coalesce(of_system("technologies"), "chosen__result__technology", output_field=CharField())
"""A system's technologies, such as `solar` or `wind+diesel`."""
_RANKED = Q(chosen__result__unit_cost__isnull=False)
HAS_VERDICT = {
    "firm": _RANKED & Q(chosen__result__screening_only=False),
    "screening": _RANKED & Q(chosen__result__screening_only=True),
    "none": Q(chosen__result__pending=False, chosen__result__unit_cost__isnull=True),
    "pending": Q(chosen__result__pending=True),
    "incomplete": Q(chosen__result__isnull=True),
}


UNKNOWN = "unknown"
_REGISTER_TEXTS = {
    "country": _("Any country"),
    "district": _("Any district"),
    "water_source": _("Any water source"),
    "present_technology": _("Any present technology"),
}
MOST_CHOICES = 500


class SiteFilter(django_filters.FilterSet):
    """Filters sites by their own fields and by the result of their chosen scenario."""

    q = django_filters.CharFilter(label=_("Search"), method="search", max_length=200)
    status = django_filters.ChoiceFilter(
        label=_("Status"), choices=Site.Status.choices, empty_label=_("Any status")
    )
    technology = django_filters.ChoiceFilter(
        method="with_pump",
        label=_("System"),
        choices=list(TECHNOLOGIES.items()),
        empty_label=_("Any pump"),
    )
    verdict = django_filters.ChoiceFilter(
        label=_("Basis of the answer"),
        method="with_verdict",
        choices=list(VERDICTS.items()),
        empty_label=_("Any certainty"),
    )
    inputs = django_filters.ChoiceFilter(
        label=_("Inputs"),
        method="with_inputs",
        choices=list(INPUTS.items()),
        empty_label=_("Assumed or real inputs"),
    )

    mix = django_filters.CharFilter(method="with_mix", max_length=50)

    country = django_filters.CharFilter(label=_("Country"), max_length=200)
    district = django_filters.CharFilter(label=_("District"), max_length=200)
    water_source = django_filters.CharFilter(label=_("Water source"), max_length=200)
    present_technology = django_filters.CharFilter(label=_("Present technology"), max_length=200)
    works = django_filters.ChoiceFilter(
        label=_("Condition"),
        method="in_condition",
        choices=[*Site.Works.choices, (UNKNOWN, _("Condition unknown"))],
        empty_label=_("Any condition"),
    )
    seen_since = django_filters.DateFilter(
        "seen_on", "gte", label=_("Last visited since"), input_formats=["%Y-%m-%d"]
    )

    def in_condition(self, sites: QuerySet[Site], name: str, works: str) -> QuerySet[Site]:
        return sites.filter(works="" if works == UNKNOWN else works)

    def with_pump(self, sites: QuerySet[Site], name: str, kind: str) -> QuerySet[Site]:
        """Keep the sites whose answer includes this technology, alone or in a pair."""
        return sites.alias(pumps=MIX).filter(pumps__contains=kind)

    def with_mix(self, sites: QuerySet[Site], name: str, mix: str) -> QuerySet[Site]:
        """Keep the sites that one row of the dashboard counts."""
        return sites.alias(pumps=MIX).filter(pumps=mix)

    def search(self, sites: QuerySet[Site], name: str, words: str) -> QuerySet[Site]:
        return search(sites, words, "name", "reference")

    def with_verdict(self, sites: QuerySet[Site], name: str, verdict: str) -> QuerySet[Site]:
        return sites.filter(HAS_VERDICT[verdict])

    def with_inputs(self, sites: QuerySet[Site], name: str, inputs: str) -> QuerySet[Site]:
        return sites.filter(HAS_INPUTS[inputs])

    @property
    def sites(self) -> QuerySet[Site]:
        """Return the matching sites, or none if the filter is invalid.

        A bulk action must never reach more sites than were meant.
        """
        return self.queryset.none() if self.errors else self.qs

    @property
    def given(self) -> dict[str, Any]:
        """Return the filter as the parameters of a query."""
        return {name: self.data[name] for name in self.filters if self.data.get(name)}

    @property
    def query(self) -> str:
        """Return the filter as a query string."""
        return f"?{urlencode(self.given)}" if self.given else ""


Question = Callable[[QuerySet[Site]], QuerySet[Any, Any]]
"""Builds a query on some sites. Like a prepared query, it depends on nothing else."""


class ProjectSites(SiteFilter):
    """The filter on the pages that show a project's sites."""

    def __init__(self, query: Any, project: Project) -> None:
        super().__init__(query, project.sites.alive())
        self.project = project

    @property
    def sites(self) -> QuerySet[Site]:
        return super().sites if self.given else self.queryset.all()

    @cached_property
    def _few_keys(self) -> list[int] | None:
        """Return the keys of the sites if there are few, so that a search runs only once."""
        keys = list(self.sites.order_by().values_list("pk", flat=True)[: MOST_VALUES + 1])
        return keys if len(keys) <= MOST_VALUES else None

    def ask(self, question: Question) -> list[Any]:
        """Return the rows of a query on the filtered sites, prepared where that is possible."""
        if not self.given:
            return _of_project(self.project.pk, question=question)
        if self._few_keys is None:
            return list(question(self.sites))
        return of_sites(*self._few_keys, question=question)

    def keys_in_order(self, order: tuple[Any, ...], start: int, stop: int) -> list[int]:
        sites = self.sites
        if self.given and self._few_keys is not None:
            if len(self._few_keys) < 2:
                return self._few_keys[start:stop]
            sites = Site.objects.filter(pk__in=self._few_keys)
        sites = sites.order_by(*order) if order else sites
        return list(sites.values_list("pk", flat=True)[start:stop])

    @cached_property
    def register_choices(self) -> list[tuple[Any, list[tuple[str, Any]]]]:
        """Return the field and choices of each register fact that some site has."""
        names, found = [*_REGISTER_TEXTS, "works"], []
        rows = _of_project(self.project.pk, question=_register_facts)
        for place, name in enumerate(names):
            stored = sorted({row[place] for row in rows}, key=str.casefold)[:MOST_CHOICES]
            if texts := [text for text in dict.fromkeys([*stored, self.data.get(name)]) if text]:
                field = self.form[name]
                own = [("", _REGISTER_TEXTS.get(name)), *zip(texts, texts, strict=True)]
                found.append((field, list(getattr(field.field, "choices", own))))
        return found

    @property
    def choices(self) -> list[tuple[Any, list[tuple[str, Any]]]]:
        """Return the field and choices of each filter that every project has."""
        fields = (self.form[name] for name in ("status", "technology", "verdict", "inputs"))
        return [(field, list(field.field.choices)) for field in fields]


@prepared
def _of_project(project_id: int, *, question: Question) -> QuerySet[Any, Any]:
    return question(Site.objects.alive().filter(project=project_id))


@prepared
def of_sites(*keys: int, question: Question) -> QuerySet[Any, Any]:
    return question(Site.objects.filter(pk__in=keys))


def _register_facts(sites: QuerySet[Site]) -> QuerySet[Any, Any]:
    names = *_REGISTER_TEXTS, "works"
    return sites.exclude(**dict.fromkeys(names, "")).order_by().values_list(*names).distinct()
