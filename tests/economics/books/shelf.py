"""Books and tables of the `world` fixture's organisation."""

import datetime

from django.urls import reverse

from economics.models import PriceBookVersion
from economics.prices.books import files
from economics.systems.inputs.describing import use_standard_options
from economics.systems.results import StoredResult
from projects.sites.changes import changing

DAY = datetime.date(2025, 9, 30)


def starter(number=1):
    """New projects pin its version 2."""
    return PriceBookVersion.objects.get(book__slug="starter", number=number)


def draft(world, name="Ours"):
    return starter().copy_as_draft(world.organisation.price_books.create(name=name))


def own_book(world, *rows, name="Ours", **money):
    """A published copy of the starter book, in which `rows` replace those for the same thing."""
    version = draft(world, name)
    PriceBookVersion.objects.filter(pk=version.pk).update(**money or {"currency": "USD"})
    for row in rows:
        new = version.prices.model(
            book_version=version, **{"priced_on": DAY, "source": "A quote"} | row
        )
        version.prices.filter(
            pk__in=[p.pk for p in version.prices.all() if p.key == new.key]
        ).delete()
        new.save()
    version.publish(world.people["administrator"])
    return version


def read_prices(content):
    return files.read_prices(files.read_sheet(content))


def annuity_table(world, published=True, factors=((10, 15, 0.14),)):
    table = world.organisation.annuity_tables.create(
        name="The bank's",
        rates_percent=[8, 10],
        lives_years=[10, 15],
        factors=[{"interest_percent": r, "life_years": n, "factor": f} for r, n, f in factors],
    )
    if published:
        table.publish(world.people["administrator"])
    return table


def price_from_book(world, keep_money=False):
    with changing(world.scenario, None):
        use_standard_options(world.scenario, keep_money)


def choice(version, table=None):
    return {"book_version": version.code, "annuity_table": table.code if table else ""}


def pin(world, version, table=None, who="owner"):
    url = reverse("project-prices", args=[world.project.code])
    return world.client(who).post(url, choice(version, table))


def shown(world):
    return StoredResult.of(world.scenario.result)


def option(world, technology):
    """An option's resolved inputs, and its result."""
    now = shown(world)
    pairs = zip(now.site.option, now.findings.appraisal.options, strict=True)
    return next(pair for pair in pairs if pair[0].technology == technology)
