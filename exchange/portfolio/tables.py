"""The table of a project's sites."""

from typing import Any

import django_tables2 as tables
from django.core.paginator import Page, Paginator
from django.db.models import Count, F, FloatField, QuerySet
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from common.storage.prepared import first
from exchange.portfolio.filters import OF_SYSTEM, ProjectSites, of_sites, of_system
from projects.models import Site

SITES_A_PAGE = 25
_RESULT = "chosen__result__"
_WIDE = "d-none d-lg-table-cell"
_REGISTER = (
    *("country", "district", "water_source", "present_technology"),
    *("works", "seen_on", "people"),
)


def _column(label: Any, accessor: str, classes: str = "") -> tables.Column:
    return tables.Column(label, accessor, attrs={"th": {"class": classes}})


def _sorted(sites: QuerySet[Site], descending: bool, *fields: Any) -> tuple[QuerySet[Site], bool]:
    """Sort sites, with missing values last and ties in a stable order."""
    values = (F(field) if isinstance(field, str) else field for field in fields)
    keys = [v.desc(nulls_last=True) if descending else v.asc(nulls_last=True) for v in values]
    return sites.order_by(*keys, "name", "pk"), True


def _by(*fields: Any) -> Any:
    return staticmethod(lambda queryset, is_descending: _sorted(queryset, is_descending, *fields))


def _by_money(field: str) -> Any:
    """Sort by an amount of money, within each currency and price year."""

    def order(queryset: QuerySet[Site], is_descending: bool) -> tuple[QuerySet[Site], bool]:
        ordered = _sorted(queryset, is_descending, _RESULT + field)[0]
        money = (F(_RESULT + key).asc(nulls_last=True) for key in ("currency", "price_year"))
        return ordered.order_by(*money, *ordered.query.order_by), True

    return staticmethod(order)


class SiteTable(tables.Table):
    """The headings and sorting of the table of sites.

    The template writes the cells, which takes half the time.
    """

    name = _column(_("Site"), "name")
    reference = _column(_("Reference"), "reference", _WIDE)
    status = _column(_("Status"), "status", _WIDE)
    country = _column(_("Country"), "country", _WIDE)
    district = _column(_("District"), "district")
    water_source = _column(_("Water source"), "water_source", _WIDE)
    present_technology = _column(_("Present technology"), "present_technology", _WIDE)
    works = _column(_("Condition"), "works")
    seen_on = _column(_("Date of last visit"), "seen_on", _WIDE)
    people = _column(_("People"), "people", f"num {_WIDE}")
    cheapest = _column(_("System"), f"{_RESULT}cheapest")
    unit_cost = _column(_("Cost of water"), f"{_RESULT}unit_cost", "num")
    wind_extra = _column(_("Extra cost of wind"), f"{_RESULT}wind_extra_percent", f"num {_WIDE}")
    investment = _column(_("Investment"), f"{_RESULT}investment", f"num {_WIDE}")
    price_year = _column(_("Price year"), f"{_RESULT}price_year", f"num {_WIDE}")
    demand = _column(_("Demand"), f"{_RESULT}required_m3", f"num {_WIDE}")
    unmet = _column(_("Unmet demand"), f"{OF_SYSTEM}unmet_percent", f"num {_WIDE}")

    order_name = _by("name")
    order_reference = _by("reference")
    order_status = _by("status")
    order_country = _by("country", "district")
    order_district = _by("district")
    order_water_source = _by("water_source")
    order_present_technology = _by("present_technology")
    order_works = _by("works")
    order_seen_on = _by("seen_on")
    order_people = _by("people")
    order_cheapest = _by(f"{_RESULT}cheapest")
    order_unit_cost = _by_money("unit_cost")
    order_wind_extra = _by(f"{_RESULT}wind_extra_percent")
    order_investment = _by_money("investment")
    order_price_year = _by(f"{_RESULT}price_year")
    order_demand = _by(f"{_RESULT}required_m3")
    order_unmet = _by(Cast(of_system("unmet_percent"), FloatField()))

    @property
    def register_columns(self) -> list[Any]:
        return [self.columns[name] for name in ("name", "reference", *_REGISTER)]

    @property
    def answer_columns(self) -> list[Any]:
        return [column for column in self.columns if column.name not in _REGISTER]

    @property
    def answer_columns_beside_a_register(self) -> list[Any]:
        """Return the answer's columns for a project that has a register.

        The register's own columns have the reference, which leaves room for long names.
        """
        return [column for column in self.answer_columns if column.name != "reference"]

    def page_of(self, found: ProjectSites, number: str | None) -> Page[Any]:
        """Return one page of sites.

        The database sorts bare keys, and joins whole rows only to those on the page.
        """
        count = first(found.ask(_count)) or 0
        page: Page[Any] = Paginator(range(count), SITES_A_PAGE).get_page(number)
        places: Any = page.object_list
        keys = found.keys_in_order(self.data.data.query.order_by, places.start, places.stop)
        sites = {site.pk: site for site in of_sites(*keys, question=_whole_rows)}
        page.object_list = [sites[key] for key in keys if key in sites]
        return page


def _count(sites: QuerySet[Site]) -> QuerySet[Any, Any]:
    counted = sites.order_by().values("project").annotate(count=Count("pk"))
    return counted.values_list("count", flat=True)


def _whole_rows(sites: QuerySet[Site]) -> QuerySet[Site]:
    sites = sites.select_related("chosen__result", "chosen__siteassumed")
    return sites.defer(f"{_RESULT}data").order_by()
