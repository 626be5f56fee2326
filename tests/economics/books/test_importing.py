"""A price file: its preview, what it leaves out, and undoing it."""

from decimal import Decimal

import pytest
from django.urls import reverse

from common.engine import limits
from common.spreadsheets import write_xlsx
from economics.prices.books import drafts
from economics.prices.books.differences import compare
from economics.prices.history import differences_of
from projects.models import User
from tests.economics.books.shelf import draft, own_book, read_prices, starter
from tests.imports import press, send, undo_page
from tests.pages import submit, text_of

HEADINGS = "item,name,price,currency,date,source,size,life_years,per_currency\n"
DIESEL = "diesel-fuel,,2/l,USD,2025-01-31,Pump\n"


class Desk:
    """An administrator at a draft that is a copy of the starter book."""

    def __init__(self, world):
        self.client, self.draft = world.client("administrator"), draft(world)
        self.url = reverse("price-version-import", args=[self.draft.code])

    def preview(self, content, others="keep"):
        return send(self.client, self.url, content, "p.csv", others=others)

    def take(self, content, others="keep"):
        return press(self.client, self.preview(content, others), "import")

    def row(self, item):
        return self.draft.prices.get(item=item, name="")

    def changes(self):
        return compare(starter().prices.all(), self.draft.prices.all())


@pytest.fixture
def desk(world):
    return Desk(world)


def solar(**more):
    cells = {"item": "solar", "price": "1.1", "currency": "USD", "date": "2025-01-31"}
    cells |= {"source": "Quote", **more}
    return f"{','.join(cells)}\n{','.join(cells.values())}"


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_reads_back_the_same(world, owner, ending):
    version = own_book(world, {"item": "crop", "name": "=1+1", "rate": -1.234, "source": "@Ñ, “a”"})
    found = read_prices(
        owner.get(reverse("price-version-export", args=[version.code, ending])).content
    )
    assert (found.errors, found.notes) == ([], [])
    assert compare(version.prices.all(), found.rows) == []


@pytest.mark.parametrize(("others", "left"), [("keep", True), ("remove", False)])
def test_an_import_does_what_its_preview_showed_once_and_is_recorded(world, desk, others, left):
    code = desk.row("diesel-fuel").code
    preview = desk.preview(HEADINGS + DIESEL, others)
    assert "Price (per l)1.332" in text_of(preview)
    assert desk.changes() == []
    for _click in range(2):
        assert "Imported “p.csv”. New rows: 0. Changed: 1." in text_of(
            press(desk.client, preview, "import")
        )
    assert (desk.row("diesel-fuel").rate, desk.row("diesel-fuel").code) == (2, code)
    assert desk.draft.prices.filter(item="solar").exists() == left
    change = desk.draft.book.changes.get()
    assert change.user == world.people["administrator"]
    assert differences_of(change) == preview.context["differences"] == desk.changes()


@pytest.mark.parametrize("edited", ["diesel-fuel", "solar"])
def test_a_draft_that_changed_since_the_preview_is_previewed_again(desk, edited):
    preview = desk.preview(HEADINGS + DIESEL)
    submit(desk.client, reverse("price", args=[desk.row(edited).code]), rate="9")
    again = press(desk.client, preview, "import")
    assert again.context["outdated"]
    assert [change.after.rate for change in desk.changes()] == [9]
    press(desk.client, again, "import")
    assert desk.row("diesel-fuel").rate == 2


def test_a_version_that_was_published_meanwhile_takes_no_import_and_no_undo(world, desk):
    desk.take(solar())
    preview, undoing = desk.preview(HEADINGS + DIESEL), undo_page(desk.client)
    drafts.publish(desk.draft, world.people["administrator"])
    assert "cannot be changed" in text_of(press(desk.client, preview, "import"))
    assert "cannot be changed" in text_of(press(desk.client, undoing, "undo"))
    assert [change.row.item for change in desk.changes()] == ["solar"]


@pytest.mark.parametrize(
    ("cells", "changed"),
    [
        ({}, {}),
        ({"terms": "", "fixed": "", "life_years": "-", "estimated": ""}, {}),
        ({"life_years": "20"}, {"life_years": 20}),
        ({"terms": "installed"}, {"terms": "installed"}),
        ({"fixed": "0"}, {"fixed": 0}),
        (
            {"date": "2026-02-01", "fixed": "900", "maintenance_per_year": "0"},
            {"fixed": 900, "maintenance_per_year": 0, "estimated": False},
        ),
    ],
)
def test_what_a_file_leaves_out_stays(desk, cells, changed):
    desk.draft.prices.filter(item="solar").update(terms="imported")
    expected = {"rate": Decimal("1.1"), "terms": "imported", "fixed": 1500, "life_years": 15}
    expected |= {"maintenance_percent": 3, "estimated": True, **changed}
    desk.take(solar(**cells))
    assert {name: getattr(desk.row("solar"), name) for name in expected} == expected


def test_a_model_keeps_its_size_and_an_unchanged_index_stays_an_estimate(desk):
    model = "item,name,price,currency,date,source,size,life_years\nsolar,S 1,{},USD,2025,List,{}"
    desk.take(model.format(900, "300,12"))
    index = desk.draft.prices.filter(item="price-index").last()
    desk.take(f"{model.format(950, '')}\nprice-index,,{index.rate},USD,{index.priced_on},Ours")
    row = desk.draft.prices.get(name="S 1")
    assert (row.rate, row.size, row.life_years) == (950, 300, 12)
    assert desk.draft.prices.get(pk=index.pk, source="Ours").estimated


@pytest.mark.parametrize(
    ("cells", "caution"),
    [
        (
            {"maintenance_per_1000_hours": "4"},
            "columns: maintenance_per_year, maintenance_percent",
        ),
        ({"estimated": "no"}, "are still estimates: Fixed part, Annual maintenance."),
    ],
)
def test_the_preview_warns_of_what_stays_beside_a_change(desk, cells, caution):
    assert caution in text_of(desk.preview(solar(**cells)))


@pytest.mark.parametrize(
    "headings",
    [
        "Article;Prix;Devise;Unité;Date;Source;Durée de vie;Conditions",
        "Artículo;Precio unitario;Moneda;Unidad;Fecha;Fuente;Vida útil;Condiciones",
        "Item;Preço;Moeda;Por;Data;Fonte;Vida útil;Condições",
    ],
)
def test_headings_may_be_in_any_of_the_languages(headings):
    found = read_prices(f"{headings}\nhand;950,5;EUR;pièce;30/09/2025;Devis;8;local".encode())
    assert (found.errors, found.notes) == ([], [])
    assert [(r.item, r.rate, r.currency, r.life_years, r.terms) for r in found.rows] == [
        ("hand", Decimal("950.5"), "EUR", 8, "local")
    ]


@pytest.mark.parametrize(("price", "currency"), [("$250", "MXN"), ("R$ 250", "BRL")])
def test_a_price_may_have_its_own_currencys_sign(price, currency):
    found = read_prices(f"{HEADINGS}labour,,{price},{currency},2025,Wage".encode())
    assert [(row.rate, row.currency) for row in found.rows] == [(250, currency)]


def test_each_bad_row_is_named_and_no_row_is_imported(desk):
    bad = {
        "disel-fuel,,2,USD,2025-01-31,P": ("item", "Did you mean diesel-fuel?"),
        "labour,,-2,USD,2025-01-31,P": ("price", "at least 0"),
        "labour,,€2,USD,2025-01-31,P": ("price", "does not match"),
        "labour,,2,US,2025-01-31,P": ("currency", "three-letter"),
        "labour,,2,Shillings,2025-01-31,P": ("currency", "“Shillings” is not a currency's"),
        "wind-modern,,2,USD,2025-01-31,P,3m,9": ("name", "name of the model"),
        "labour,,$2,KES,2025-01-31,P": ("price", "does not match"),
        "labour,,2,USD,,P": ("date", "required"),
        "labour,,2,USD,01/02/2025,P": ("date", "which is the day and which is the month"),
        "labour,,2,USD,2025-01-31,": ("source", "required"),
        "labour,,2,USD,2025-01-31,P,,5": ("life_years", "doesn't apply"),
        "solar,,2,KES,2025-01-31,P": ("currency", "are in USD of 2025"),
        "solar,,2,USD,2026-01-31,P": ("date", "in these columns: fixed, maintenance_per_year."),
        "solar,S2,2,USD,2025-01-31,P,300": ("life_years", "Enter a service life"),
        "solar,S1,2,USD,2025-01-31,P,,5": ("size", "size of the model"),
        "exchange-rate,,0,KES,2025-01-31,P,,,USD": ("price", "more than 0"),
        "crop,,2/ha,USD,2025-01-31,P": ("name", "name of the crop"),
        DIESEL.strip(): ("item", "Row 2 is also for"),
    }
    page = desk.preview(HEADINGS + DIESEL + "\n".join(bad))
    found = page.context["shown"]["errors"]
    assert [(e["line"], e["column"]) for e in found] == [
        (n, c) for n, (c, _) in enumerate(bad.values(), 3)
    ]
    for error, (_, words) in zip(found, bad.values(), strict=True):
        assert words in error["text"]
    desk.client.post(page.request["PATH_INFO"], {"import": page.context["digest"]})
    assert desk.changes() == []


def test_a_file_may_not_take_the_draft_past_its_limit(desk, monkeypatch):
    monkeypatch.setattr(limits, "PRICE_ROWS", desk.draft.prices.count())
    assert "more than the limit" in text_of(desk.preview(f"{HEADINGS}duty,,5,USD,2025,Tariff"))


def test_a_row_of_another_year_is_warned_of_before_publishing(desk):
    desk.take(HEADINGS + DIESEL.replace("2025", "2031"))
    page = desk.client.get(reverse("price-version-publish", args=[desk.draft.code]))
    assert "cannot be converted without a price index of USD for 2031: Diesel" in text_of(page)


def test_a_workbook_is_imported_and_undone_as_a_whole_on_a_worker(desk):
    User.objects.update(language="fr")
    rows = [line.split(",") for line in (HEADINGS + DIESEL + "duty,,5,USD,2025,Tariff").split("\n")]
    assert "obligatoire" in text_of(desk.preview(write_xlsx({"P": [*rows, ["labour"]]})))
    desk.take(write_xlsx({"P": rows}), "remove")
    assert {row.item for row in desk.draft.prices.all()} == {"diesel-fuel", "duty"}
    page = undo_page(desk.client)
    assert "Pompe solaire" in text_of(page)
    press(desk.client, page, "undo")
    assert desk.changes() == []
    assert "Undid the import of “p.csv”" in str(desk.draft.book.changes.first())


def test_undoing_names_and_keeps_a_row_that_was_edited_since(desk):
    desk.take(HEADINGS + DIESEL + "duty,,5,USD,2025,Tariff")
    early = undo_page(desk.client)
    submit(desk.client, reverse("price", args=[desk.row("diesel-fuel").code]), rate="9")
    again = press(desk.client, early, "undo")
    assert again.context["outdated"]
    assert "“Diesel fuel” was edited after the import" in text_of(again)
    press(desk.client, again, "undo")
    assert [(change.row.item, change.after.rate) for change in desk.changes()] == [
        ("diesel-fuel", 9)
    ]


def test_columns_may_have_the_labels_of_the_first_release():
    labels = (
        'Life,Life in running hours,Upkeep each year,"Upkeep each year, as a share of the '
        'investment",Upkeep for 1000 running hours'
    )
    content = f"item,price,per,currency,date,source,{labels}\ndiesel,2,kW,USD,2025,P,9,8000,7,6,5"
    (row,) = read_prices(content.encode()).rows
    assert (row.life_years, row.life_hours, row.maintenance_per_year) == (9, 8000, 7)
    assert (row.maintenance_percent, row.maintenance_per_1000_hours) == (6, 5)
