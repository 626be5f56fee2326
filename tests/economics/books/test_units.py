"""Prices for a reader of US units or a decimal comma, and files that mean the same to everybody."""

from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import translation

from common.spreadsheets import write_csv, write_xlsx
from common.text.preferences import units
from economics.prices.annuities.forms import AnnuityTableForm
from economics.prices.books.differences import compare
from economics.prices.books.files import as_sheet
from projects.models import User
from tests.economics.books.shelf import (
    annuity_table,
    draft,
    own_book,
    pin,
    price_from_book,
    read_prices,
)
from tests.pages import submit, text_of

HEADINGS = "item,price,per,name,size,size_unit,life_years,currency,date,source\n"


def read(cells):
    padding = "," * (6 - cells.count(","))
    return read_prices(f"{HEADINGS}{cells}{padding},USD,2025-01-31,A quote".encode())


def test_prices_are_typed_and_shown_per_us_unit(world):
    User.objects.update(units="us")
    client, version = world.client("administrator"), draft(world)
    url = reverse("price", args=[version.prices.get(item="diesel-fuel").code])
    submit(client, url, rate="3.79")
    # 3.79 ÷ 3.785411784
    assert version.prices.get(item="diesel-fuel").rate == Decimal("1.0012120784")
    assert 'value="3.79"' in client.get(url).text
    new = reverse("price-new", args=[version.code]) + "?item=wind-modern"
    submit(client, new, name="Twelve", size="12", rate="5000", life_years="15", source="List")
    model = version.prices.get(name="Twelve")
    assert (model.rate, model.size) == (5000, 3.6576)
    page = text_of(client.get(version.get_absolute_url()))
    # 700 × 0.09290304
    assert all(
        s in page for s in ("3.79 USD/gal", "65.03 USD/ft²", "5,000 USD for a size of 12 ft")
    )

    history = version.book.get_absolute_url()
    assert "Price (per gal)5.03463.79" in text_of(client.get(history))
    User.objects.update(units="metric")
    assert "Price (per l)1.331.0012120784" in text_of(client.get(history))


def test_a_snapshot_is_the_same_whoever_saves_the_site(world):
    price_from_book(world)
    fuel = {"item": "diesel-fuel", "rate": 171.5, "currency": "KES"}
    pin(world, own_book(world, fuel))
    price_from_book(world)
    before = world.scenario.result.snapshot
    assert "Diesel fuel: Converted from KES" in str(before.data)
    with translation.override("es"), units("us"):
        price_from_book(world)
    after = world.scenario.result.snapshot
    assert [o["source"] for o in after.data["option"]] == [
        o["source"] for o in before.data["option"]
    ]


@pytest.mark.parametrize(("language", "system"), [("en", "metric"), ("fr", "us")])
@pytest.mark.parametrize(
    ("cells", "item", "rate", "size"),
    [
        ("diesel-fuel,1.234,litre", "diesel-fuel", "1.234", None),
        ("Diesel,$3.785411784/gal", "diesel-fuel", "1", None),
        ("Gasoline,7.570823568,USD / US gallon", "petrol-fuel", "2", None),
        ("Pipe,3.048,per foot,,,,20", "pipe", "10", None),
        ("Earth tank,37.85411784,1000 gal,,,,20", "tank-earth", "10", None),
        ("wind-modern,9.290304,sq. ft.,,,,20", "wind-modern", "100", None),
        ("wind-modern,5000,each,Twelve,12,ft,20", "wind-modern", "5000", 3.6576),
        ("crop,404.68564224,acre,Okra", "crop", "1000", None),
        ("solar,1500,kWp,,,,20", "solar", "1.5", None),
        ("electricity,0.2", "electricity", "0.2", None),
    ],
)
def test_a_file_reads_the_same_whoever_sends_it(language, system, cells, item, rate, size):
    with translation.override(language), units(system):
        found = read(cells)
    assert found.errors == []
    assert [(row.item, row.rate, row.size) for row in found.rows] == [(item, Decimal(rate), size)]


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ("diesel-fuel,3.8", "per"),
        ("Diesel,3.8", "per"),
        ("diesel-fuel,3.8,kg", "per"),
        ("diesel-fuel,3.8,ft", "per"),
        ("diesel-fuel,3.8/gal,l", "per"),
        ("diesel-fuel,3.8,EUR/l", "per"),
        ("labour,3,hour", "per"),
        ("wind-modern,5000,,Twelve,12,,20", "size_unit"),
        ("wind-modern,5000,m2,Twelve,12,ft,20", "per"),
    ],
)
def test_a_unit_that_is_unstated_or_doesnt_fit_is_a_fault(cells, column):
    assert [(error.line, error.column) for error in read(cells).errors] == [(2, column)]


def test_a_line_of_units_and_a_total_are_left_out():
    found = read_prices(f"{HEADINGS},$\nlabour,3,,,,,,USD,2025,Wage\nTotal,3".encode())
    assert (found.errors, [row.rate for row in found.rows], len(found.notes)) == ([], [3], 2)


@pytest.mark.parametrize("write", [write_csv, lambda rows: write_xlsx({"Prices": rows})])
def test_an_export_in_us_units_reads_back_the_same_in_metric(world, write):
    model = {"item": "tank-raised", "name": "T", "rate": 900, "size": 7.3, "life_years": 9}
    version = own_book(world, model, {"item": "petrol-fuel", "rate": Decimal("1.0012120784")})
    with units("us"):
        rows = list(as_sheet(version.prices.all()))
    petrol = next(dict(zip(rows[0], row, strict=True)) for row in rows if row[0] == "petrol-fuel")
    assert (petrol["price"], petrol["per"]) == (Decimal("3.79"), "gal")
    assert compare(version.prices.all(), read_prices(write(rows)).rows) == []


def test_an_annuity_table_is_saved_unchanged_with_a_decimal_comma(world):
    table = annuity_table(world, published=False, factors=[(10, 15, 1.025)])
    with translation.override("fr"):
        typed = {field.name: field.value() for field in AnnuityTableForm(instance=table)}
        assert typed["factors"] == "15; –; 1,025"
        form = AnnuityTableForm(typed, instance=table)
        assert form.errors == {}
        assert form.save().factors[0]["factor"] == 1.025


def test_a_new_version_leads_to_the_projects_that_could_move(world):
    version, owner = own_book(world), world.client("owner")
    assert "Preview the change for “Santiago”" in text_of(owner.get(version.get_absolute_url()))
    assert "Santiago" not in text_of(world.client("colleague").get(version.get_absolute_url()))
    pin(world, version)
    assert "Preview the change for" not in text_of(owner.get(version.get_absolute_url()))
