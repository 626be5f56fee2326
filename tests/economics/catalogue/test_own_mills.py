"""An organisation's mills: its page, its form and its files."""

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from economics.models import OwnMill
from projects.models import User
from sizing.engine.catalogue import shipped_catalogue
from tests.economics.catalogue.mills import PRICE, of_ours, own_mill
from tests.imports import press, send, undo_page
from tests.pages import Tab, errors, text_of
from tests.sizing.test_catalogue_pages import TESTED

IN_FEET = """Model,Make,Rotor diameter (ft),Tower (ft),Cylinder (in),Stroke (in),\
Greatest lift (ft),Flow (gal per hour),Price,Currency,Date,Source
Heron 10,Heron,10,30,2,10,200,100,"$4,500.50",USD,2025-03-01,Its sheet
,,,40,3,10,100,,,,,
"""


@pytest.fixture
def keeper(world):
    return world.client("administrator")


def listed(client, **asked):
    page = BeautifulSoup(client.get(reverse("catalogue"), asked).content, "html.parser")
    return [" ".join(one.get_text().split()) for one in page.select("section details > summary")]


def imported(world, client, content, name="mills.csv"):
    return press(client, send(client, of_ours(world, "mills-import"), content, name), "import")


def test_the_page_filters_by_make_and_labels_the_prototypes_that_are_asked_for(world, owner):
    own_mill(world, **PRICE)
    assert len(listed(owner)) == 9
    (ours,) = listed(owner, make="kestrel")
    assert ours.startswith("Kestrel 5")
    assert "1,234" in ours
    assert sum("Prototype" in line for line in listed(owner, prototypes=1)) == 8


@pytest.mark.parametrize("who", ["stranger", "editor", "staff"])
def test_nobody_outside_the_organisation_sees_its_mills(world, keeper, who):
    imported(world, keeper, IN_FEET, "Heron.csv")
    own_mill(world, name="Heron 2").soft_delete()
    assert "Heron" not in world.client(who).get(reverse("catalogue"), {"prototypes": 1}).text


def test_a_shipped_mill_is_priced_from_a_copy_of_it(world, keeper):
    url = of_ours(world, "mill-new") + "?like=Aermotor 8 ft"
    assert Tab(keeper, url).send(**PRICE | {"currency": "usd"}).status_code == 302
    mill = OwnMill.objects.get()
    assert (mill.entry, mill.price, mill.currency) == (shipped_catalogue()[1], 1234, "USD")


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        ({"currency": ""}, "currency", "Enter the currency"),
        ({"priced_on": ""}, "priced_on", "the date"),
        ({"priced_on": "0025-01-01"}, "priced_on", "at least"),
        ({"currency": "U$"}, "currency", "three-letter"),
        ({"price": "-1"}, "price", "at least 0"),
        ({"name": "KESTREL 5"}, "name", "Another entry"),
        ({"pumping_table": "50; 200; 30"}, "pumping_table", "four numbers"),
    ],
)
def test_the_form_names_what_is_wrong(world, keeper, typed, field, words):
    own_mill(world)
    sent = TESTED | PRICE | {"terms": "installed"} | typed
    assert words in errors(keeper.post(of_ours(world, "mill-new"), sent))[field]
    assert OwnMill.objects.count() == 1


def test_a_mill_isnt_restored_beside_another_of_its_name(world, keeper):
    gone = own_mill(world)
    gone.soft_delete()
    own_mill(world)
    response = keeper.post(reverse("undelete", args=["ownmill", gone.code]), follow=True)
    assert "Nothing was restored" in text_of(response)


def test_a_makers_table_in_feet_is_previewed_and_stored_metric(world, keeper):
    preview = send(keeper, of_ours(world, "mills-import"), IN_FEET)
    assert "New windmills: 1. Changed: 0." in text_of(preview)
    assert not OwnMill.objects.exists()
    assert "Imported “file.csv”" in text_of(press(keeper, preview, "import"))
    mill = OwnMill.objects.get(organisation=world.organisation)
    assert (mill.rotor_diameter_m, mill.towers_m, mill.price) == (3.048, [9.144, 12.192], 4500.5)
    assert mill.pumping_table == [[50.8, 254, 60.96, 0.3785411784], [76.2, 254, 30.48, 0]]


@pytest.mark.parametrize(("units", "ending"), [("metric", "csv"), ("us", "csv"), ("us", "xlsx")])
def test_the_template_imports_and_its_export_then_changes_nothing(world, keeper, units, ending):
    User.objects.update(units=units)

    def download():
        return keeper.get(of_ours(world, "mills-export", ending)).getvalue()

    imported(world, keeper, download(), f"mills.{ending}")
    assert OwnMill.objects.get().entry == shipped_catalogue()[0]
    own_mill(world, curve=[[3, 0.5], [8, 2]], curve_head_m=20, prototype=True, **PRICE)
    preview = send(keeper, of_ours(world, "mills-import"), download(), f"mills.{ending}")
    assert "New windmills: 0. Changed: 0." in text_of(preview)


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (",,,40,3,10,100", ",,12,40,3,10,100", "3rotor_diameterAn earlier row"),
        (",,,40,3,10,100", ",,,40,3,,100", "3strokeEach row of the pumping table needs"),
        ("10,30,2,10", "10,30,50 mm,10", "2cylinder_inThe unit “mm” does not match"),
        ("10,30,2,10", "10,300,2,10", "2towerMust be at most 60"),
        ("USD,2025-03-01", "USD,", "2dateEnter the currency and the date"),
        ("USD,2025", "EUR,2025", "2priceThe unit “$” does not match"),
        ("Its sheet", "", "2source"),
        ("Heron 10,", ",", "2name"),
    ],
)
def test_a_files_fault_is_named_by_row_and_column(world, keeper, before, after, words):
    preview = send(keeper, of_ours(world, "mills-import"), IN_FEET.replace(before, after))
    assert words in text_of(preview)
    assert 'name="import"' not in preview.text


def test_a_list_of_prices_is_enough_and_undoing_it_spares_later_edits(world, keeper):
    kept, edited = own_mill(world, **PRICE), own_mill(world, name="Kestrel 6")
    lines = (f"{name};900,5;USD;2025-06-30" for name in (kept, edited, "Aermotor 8 ft"))
    done = imported(world, keeper, "\n".join(["name;price;currency;date", *lines]))
    assert "New windmills: 1. Changed: 2." in text_of(done)
    assert {mill.price for mill in OwnMill.objects.all()} == {900.5}
    assert OwnMill.objects.get(name="Aermotor 8 ft").entry == shipped_catalogue()[1]

    OwnMill.objects.filter(pk=edited.pk).update(price=950)
    asked = undo_page(keeper)
    assert "“Kestrel 6” was edited after the import" in text_of(asked)
    press(keeper, asked, "undo")
    left = {mill.name: mill.price for mill in OwnMill.objects.alive()}
    assert left == {"Kestrel 5": 1234, "Kestrel 6": 950}
