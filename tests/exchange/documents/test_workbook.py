import pytest
from django.urls import reverse

from economics.engine.appraisal import appraise
from exchange.documents.sheets import Book
from exchange.engine.sitefile import read_example
from exchange.sites.loading import load_scenario
from tests.economics.books.shelf import own_book, pin, price_from_book
from tests.exchange.documents.reading import book_of, calculated
from tests.exchange.documents.systems import as_released
from tests.sites import flamengos, priced


def download(world, site=None, **edition):
    if site:
        load_scenario(world.scenario, site, None)
    as_released()
    url = reverse("workbook", args=[world.scenario.code])
    return world.client("viewer").get(url, edition).content


def cell(sheet, name, heading):
    """The cell under a heading, in the first row of that name below it."""
    column = None
    for row in sheet.iter_rows():
        if column and row[0].value == name:
            return row[column - 1]
        column = next((one.column for one in row if one.value == heading), column)
    raise KeyError((name, heading))


def live(sheet, name, heading):
    return calculated(sheet, cell(sheet, name, heading).coordinate)


def assert_formulas_give_the_stored_values(content):
    sheet, stored = book_of(content)["Costs"], book_of(content, True)["Costs"]
    formulas = [one.coordinate for row in sheet.iter_rows() for one in row if one.data_type == "f"]
    assert len(formulas) >= 12
    for address in formulas:
        assert calculated(sheet, address) == pytest.approx(stored[address].value), address


def test_the_formulas_give_the_handbooks_costs(world):
    sheet = book_of(download(world))["Costs"]
    # Van Meel and Smulders (1989), Table 5.1, at 10% and at 15%.
    for rate, published in ((0.10, (0.36, 0.42, 0.42)), (0.15, (0.43, 0.51, 0.46))):
        sheet["B3"] = rate
        names = ("Wind pump", "Solar pump", "Diesel pump")
        costs = [live(sheet, name, "Cost of water (USD/m³)") for name in names]
        assert costs == pytest.approx(published, rel=0.03)


TABLE = {"name": "Bank", "entry": [{"interest_percent": 10, "life_years": 10, "factor": 0.2}]}
NOMINAL = {"real_interest_percent": None, "nominal_interest_percent": 21, "inflation_percent": 10}
UPKEEP = {
    "maintenance_per_year": 7,
    "maintenance_percent": 2,
    "maintenance_per_1000_hours": 100,
    "maintenance_percent_of_fuel": 10,
}


@pytest.mark.parametrize(
    ("money", "component", "by_hand"),
    [
        ({"real_interest_percent": 0}, {}, 100),
        ({"real_interest_percent": 0}, {"salvage_percent": 30}, 70),
        ({"real_interest_percent": 0}, {"life_years": None, "life_hours": 2920}, 500),
        ({"real_interest_percent": 0}, {"life_years": 1, "life_hours": 2920}, 1000),
        ({"real_interest_percent": 0}, UPKEEP, 100 + 7 + 20 + 146 + 36.5),
        ({"real_interest_percent": -10}, {"life_years": 1}, 900),
        ({"real_interest_percent": -10}, {"life_years": 1, "salvage_percent": 50}, 900 - 450),
        ({}, {"life_years": 2, "salvage_percent": 50}, (1000 * 1.21 - 500) / 2.1),
        (NOMINAL, {"life_years": 1}, 1100),
        ({"annuity_table": TABLE}, {}, 200),
        ({"annuity_table": TABLE}, {"life_years": 1}, 1100),
    ],
)
def test_a_cost_follows_from_its_formulas(world, money, component, by_hand):
    # It runs for 1,460 hours a year, and burns fuel for 365.
    engine = {"flow_m3_per_hour": 3.75, "fuel_l_per_hour": 0.5, "fuel_price": 0.5}
    site = flamengos(money=money, option=[priced("diesel", component=component, **engine)])
    content = download(world, site)
    assert live(book_of(content)["Costs"], "diesel", "Annual cost") == pytest.approx(by_hand + 365)
    assert_formulas_give_the_stored_values(content)


def test_each_of_several_mills_has_its_fixed_price_and_upkeep(world):
    mill = priced("wind", component={"maintenance_per_year": 50}, count=3)
    content = download(world, flamengos(money={"real_interest_percent": 0}, option=[mill]))
    assert live(book_of(content)["Costs"], "wind", "Annual cost") == pytest.approx(3 * (100 + 50))
    assert_formulas_give_the_stored_values(content)


def test_another_rate_leaves_the_official_factor(world):
    site = flamengos(money={"annuity_table": TABLE}, option=[priced("wind")])
    sheet = book_of(download(world, site))["Costs"]
    sheet["B3"] = 0
    assert live(sheet, "wind", "Annual cost") == pytest.approx(100)


def test_all_eight_options_with_a_marked_up_price(world):
    price_from_book(world)
    imported = {"item": "diesel", "rate": 200, "fixed": 100, "terms": "imported", "life_years": 10}
    pin(world, own_book(world, imported, {"item": "duty", "rate": 10}))
    content = download(world)
    assert_formulas_give_the_stored_values(content)
    sheet = book_of(content)["Costs"]
    (row,) = (row for row in sheet.iter_rows() if "Ex factory 200 USD" in str(row[-1].value))
    # The smallest diesel has 2.5 kW. Freight adds 37.5%, duty 10% and installation 15%.
    assert calculated(sheet, row[1].coordinate) == pytest.approx((100 + 200 * 2.5) * 1.625)


def test_a_workbook_in_us_units_costs_the_same(world):
    price_from_book(world)
    metric, content = book_of(download(world))["Costs"], download(world, units="us")
    assert_formulas_give_the_stored_values(content)
    book = book_of(content)
    costs, gallon_l = book["Costs"], 3.785411784
    for name in ("Wind pump", "Diesel pump", "Grid electric pump", "Hand pump"):
        assert live(costs, name, "Cost of water (USD/1000 gal)") == pytest.approx(
            live(metric, name, "Cost of water (USD/m³)") * gallon_l
        )
    for name, column, factor in (
        ("Diesel pump", "Energy price", gallon_l),
        ("Grid electric pump", "Energy price", 1),
        ("Windmill and pump", "Unit rate", 0.3048**2),
        ("Pipe", "Unit rate", 0.3048),
    ):
        assert live(costs, name, column) == pytest.approx(live(metric, name, column) * factor)
    # 30 m³ of tank.
    assert live(costs, "Tank", "Quantity") == pytest.approx(7.92516)
    assert cell(costs, "Tank", "Unit of the energy price").value == "USD/1000 gal"
    assert cell(book["Months"], "August", "Total head (ft)").value == pytest.approx(78.74016)
    means = next(row for row in book["Inputs"].values if row[1] == "wind.monthly_mean_m_s")
    assert means[2:4] == ("mph", pytest.approx(11.18468))


def test_a_tariff_is_for_1000_gallons_in_a_translated_workbook(world):
    metric = book_of(download(world, flamengos(tariff={"households": 80})))["Village tariff"]
    price = cell(metric, "Wind pump", "Full cost: Tariff (USD/m³)").value
    book = book_of(download(world, language="fr", units="us"))
    assert "Coûts" in book.sheetnames
    rows = [row for row in book.worksheets[-1].values if row[0] == "Éolienne de pompage"]
    assert pytest.approx(price * 3.785411784) in rows[0]


def test_a_sheets_name_is_made_one_that_excel_takes():
    book = Book()
    for name in ("Coût [a/b]: ?", "x" * 40, "X" * 35):
        book.sheet(name, [])
    assert book_of(book.close()).sheetnames == ["Coût  a b", "x" * 31, "X" * 28 + " 3"]


def test_a_changed_fuel_price_gives_what_the_engine_would(world):
    sheet = book_of(download(world))["Costs"]
    cell(sheet, "Diesel pump", "Energy price").value = 2
    options = flamengos().model_dump(exclude_unset=True)["option"]
    options[2]["fuel_price"] = 2
    expected = appraise(flamengos(option=options)).options[2].unit_cost
    assert live(sheet, "Diesel pump", "Cost of water (USD/m³)") == pytest.approx(expected)


@pytest.mark.parametrize("name", ["=1+1", "{=SUM(A1)}", "<r><t>a&</t></r>", "https://a.example"])
def test_a_users_text_stays_text(world, name):
    option = priced("wind", name=name, component={"name": name, "source": name})
    book = book_of(download(world, flamengos(option=[option])))
    cells = [one for sheet in book for row in sheet.iter_rows() for one in row]
    named = [one for one in cells if str(one.value).strip() == name]
    assert len(named) >= 5
    assert {(one.data_type, one.hyperlink) for one in named} == {("s", None)}


def test_inputs_months_and_the_farm_have_their_sheets(world):
    book = book_of(download(world), True)
    means = next(r for r in book["Inputs"].values if r[1] == "wind.monthly_mean_m_s")
    assert (means[2], means[3], means[10]) == ("m/s", 5.0, 3.4)
    assert cell(book["Months"], "August", "Hydraulic power (W)").value == pytest.approx(40.875)
    site = read_example("farm-equal-benefits")
    farm = book_of(download(world, site), True)["Farm"]
    # Mueller (1984), 4.1.
    cost = cell(farm, site.option[0].name, "Average annual cost (LKR)").value
    assert cost == pytest.approx(3851, rel=0.01)
