"""Puts the books in economics/books/ into a database that lacks them."""

import datetime
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from economics.models import Price, PriceBook
from economics.models.annuities import AnnuityTable
from projects.engine.messages import gettext_noop

BOOKS_DIR = Path(__file__).parent / "books"
DEFAULT_BOOK = "starter"
INDEX_FILE = BOOKS_DIR / "index" / "usd.toml"
_TITLES = {
    "starter": {
        "name": gettext_noop("Starter prices"),
        "description": gettext_noop(
            "Rough installed prices for a rural site in a low- or middle-income country, nearly "
            "all model-estimated. Use them for a first screening, then replace them with local "
            "quotes."
        ),
    },
    "handbook": {
        "name": gettext_noop("Handbook prices (1989)"),
        "description": gettext_noop(
            "The general prices of Van Meel and Smulders (1989), Wind Pumping: A Handbook, World "
            "Bank Technical Paper 101, in the dollars of its day. For following the handbook's "
            "comparisons, not for today's budgets."
        ),
    },
}


def install_shipped_books(**_: Any) -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return  # The tables aren't those of today's models yet.
    for path in sorted(BOOKS_DIR.glob("*.toml")):
        _install(_read(path))
    _install_annuity_table()


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)


@transaction.atomic
def _install(shipped: dict[str, Any]) -> None:
    if PriceBook.objects.filter(slug=shipped["slug"]).exists():
        return
    book = PriceBook.objects.create(
        slug=shipped["slug"],
        is_default=shipped["slug"] == DEFAULT_BOOK,
        **_TITLES[shipped["slug"]],
    )
    version = book.versions.create(currency=shipped["currency"], price_year=shipped["price_year"])
    usual = {"currency": version.currency, "priced_on": _middle_of(version.price_year)}
    rows = [*shipped["price"], *_index_rows()]
    Price.objects.bulk_create(Price(book_version=version, **usual | row) for row in rows)
    version.publish(None)


def _middle_of(year: int) -> datetime.date:
    return datetime.date(year, 7, 1)


def _index_rows() -> list[dict[str, Any]]:
    index = _read(INDEX_FILE)
    values = index.pop("values")
    return [index | {"rate": v, "priced_on": _middle_of(int(year))} for year, v in values.items()]


def _install_annuity_table() -> None:
    if not AnnuityTable.objects.filter(slug="standard").exists():
        AnnuityTable.objects.create(
            slug="standard",
            name=gettext_noop("Standard annuity table"),
            source="The formula of Van Meel and Smulders (1989), Appendix C.4.",
            rates_percent=[0, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20],
            lives_years=[*range(1, 21), 25, 30, 40, 50, 60],
        ).publish(None)
