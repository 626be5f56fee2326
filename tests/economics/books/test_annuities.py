import pytest
from django.urls import reverse

from economics.engine.annuity import OfficialFactor
from economics.engine.interest import unit_costs_at
from economics.models import SiteMoney
from economics.models.annuities import AnnuityTable
from economics.models.published import AlreadyPublished
from exchange.engine.sitefile import parse_site, write_site
from exchange.sites.loading import load_site
from tests.economics.books.shelf import annuity_table, option, pin, price_from_book, shown, starter
from tests.pages import errors, submit, text_of

# The first row of the table in the Sudanese thesis, which prints 1.300 for 1.0300.
TYPED = {
    "name": "Lender",
    "rates_percent": "2; 3",
    "lives_years": "1; 2",
    "factors": "1\t1.0200\t1.300",
}


def create(world, **changes):
    url = reverse("annuity-table-new", args=[world.organisation.code])
    return submit(world.client("administrator"), url, **TYPED | changes)


def test_a_misprint_is_warned_of_and_a_published_table_is_fixed(world):
    client, url = world.client("administrator"), create(world).url
    page, table = text_of(client.get(url)), world.organisation.annuity_tables.get()
    assert "the entered factor 1.3 differs by 26% from the formula's value of 1.03" in page
    assert page.count("typing error") == 1
    assert "0.52261" in page  # Van Meel and Smulders (1989), Table C.1
    edit = reverse("annuity-table-edit", args=[table.code])
    assert errors(submit(client, edit)) == {}
    client.post(reverse("annuity-table-publish", args=[table.code]), {"seen_version": 2})
    assert client.post(edit, TYPED).url == url
    with pytest.raises(AlreadyPublished):
        table.save()
    exported = client.get(reverse("annuity-table-export", args=[table.code, "csv"])).content
    assert b"life_years,2%,3%\r\n1,1.02,1.3\r\n2,0.51505,0.522611" in exported


@pytest.mark.parametrize(("factor", "doubtful"), [(1.0403, False), (1.0404, True), (1.0196, True)])
def test_the_warning_starts_beyond_one_percent(factor, doubtful):
    assert OfficialFactor(interest_percent=3, life_years=1, factor=factor).doubtful == doubtful


def test_bad_tables_are_refused_by_cause(world):
    for field, text, words in (
        ("rates_percent", "2; 2", "twice"),
        ("lives_years", "0; 1", "at least 0.01"),
        ("factors", "7; 1; 1", "Line 1: Start the line with one of the service lives"),
        ("factors", "1; 1.02", "each of the 2 interest rates"),
        ("factors", "1; 0; –", "at least"),
    ):
        assert words in errors(create(world, **{field: text}))[field]


def test_a_pinned_table_gives_its_factors_and_the_formula_the_rest(world, owner):
    price_from_book(world)
    pin(world, starter(), annuity_table(world))
    array, tank, _ = option(world, "solar")[1].costs.components
    assert (array.annuity_factor, array.factor_is_official) == (0.14, True)
    assert array.capital_cost == pytest.approx(0.14 * array.investment)
    assert (round(tank.annuity_factor, 5), tank.factor_is_official) == (0.11746, False)
    page = text_of(owner.get(reverse("handbook", args=[world.scenario.code])))
    assert "0.1400From the table" in page
    assert "0.1175By the formula" in page
    now = shown(world)
    assert unit_costs_at(now.site, 10) == [o.unit_cost for o in now.findings.appraisal.options]

    pin(world, starter())
    assert round(option(world, "solar")[1].costs.components[0].annuity_factor, 5) == 0.13147
    imported = load_site(world.project, parse_site(write_site(now.site).encode()), None)
    scenario = imported.scenarios.get()
    assert scenario.result.snapshot.data["money"] == now.result.snapshot.data["money"]
    submit(owner, reverse("money", args=[scenario.code]))
    assert SiteMoney.of(scenario).annuity_table["name"] == "The bank's"
    submit(owner, reverse("money", args=[scenario.code]), keep_table=None)
    assert SiteMoney.of(scenario).annuity_table is None


def test_staff_keep_the_installations_tables_in_the_admin(world):
    staff = world.client("staff")
    saved = staff.post(reverse("admin:economics_annuitytable_add"), TYPED, follow=True)
    assert "typing error" in text_of(saved)
    table = AnnuityTable.objects.get(name="Lender")
    url = reverse("admin:economics_annuitytable_change", args=[table.pk])
    assert "1; 1.02; 1.3" in text_of(staff.get(url))
    assert "annuity_table" in errors(pin(world, starter(), table))
    staff.post(url, TYPED | {"_publish": "1"})
    assert "View and print" in text_of(staff.get(url))
    assert staff.post(url, TYPED).status_code == 403
    assert pin(world, starter(), table).status_code == 302
