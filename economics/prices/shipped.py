"""Puts the books in shipped_books/ into a database that lacks them."""

import datetime
import itertools
import tomllib
from decimal import Decimal
from operator import itemgetter
from pathlib import Path
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext

from common.engine.messages import gettext_noop
from economics.models import Price, PriceBook
from economics.models.annuities import AnnuityTable

BOOKS_DIR = Path(__file__).parent / "shipped_books"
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
    "starter-2": {
        "name": gettext_noop("Starter prices, with parts priced apart"),
        "description": gettext_noop(
            "The second edition of the starter prices. It is a book of its own here, because this "
            "server had made its own second version."
        ),
    },
    "us-ranch": {
        "name": gettext_noop("US ranch prices"),
        "description": gettext_noop(
            "Rough installed prices for stock water on a ranch in the United States, all "
            "model-estimated. Use them for a first screening, then replace them with a dealer's "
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


def reference_in_words(reference: str) -> str:
    """Return a stored "name, version 2" in the reader's language. Only shipped names translate."""
    name, found, number = reference.rpartition(", version ")
    if not found:
        return reference
    if any(name == title["name"] for title in _TITLES.values()):
        name = gettext(name)
    return gettext("%(book)s, version %(number)s") % {"book": name, "number": number}


def install_shipped_books(**_: Any) -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return  # The tables aren't those of today's models yet.
    files = map(_read, BOOKS_DIR.glob("*.toml"))
    editions = sorted(files, key=lambda edition: (edition["slug"], edition.get("number", 1)))
    for slug, own in itertools.groupby(editions, key=itemgetter("slug")):
        _install(slug, list(own))
    _install_annuity_table()


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)


@transaction.atomic
def _install(slug: str, editions: list[dict[str, Any]]) -> None:
    """Install each edition as the book's version of that number, unless it exists."""
    book = PriceBook.objects.filter(slug=slug).first()
    book = book or PriceBook.objects.create(
        slug=slug, is_default=slug == DEFAULT_BOOK, **_TITLES[slug]
    )
    rows: list[dict[str, Any]] = []
    for number, edition in enumerate(editions, 1):
        replaced = {*edition.get("without", ()), *(row["item"] for row in edition["price"])}
        rows = [*(row for row in rows if row["item"] not in replaced), *edition["price"]]
        if PriceBook.objects.filter(slug=(own_slug := f"{slug}-{number}")).exists():
            continue
        there = book.versions.filter(number=number).first()
        if there is None:
            _publish(book, edition, rows)
        elif number > 1 and (there.published_at is None or there.published_by_id):
            # Staff have made this version themselves, and new projects go on getting theirs.
            _publish(PriceBook.objects.create(slug=own_slug, **_TITLES[own_slug]), edition, rows)


def _publish(book: PriceBook, edition: dict[str, Any], rows: list[dict[str, Any]]) -> None:
    version = book.versions.create(currency=edition["currency"], price_year=edition["price_year"])
    usual = {"currency": version.currency, "priced_on": _middle_of(version.price_year)}
    Price.objects.bulk_create(
        Price(book_version=version, **usual | row) for row in (*rows, *_index_rows())
    )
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
