"""The programme as a PDF, a workbook and a shared page."""

import re
from dataclasses import asdict, replace

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from economics.engine.systems.order import OrderItem
from exchange.models.shortlist import AssumptionCheck, ShortlistPin
from exchange.programme.engine.orders import MergedItem
from exchange.programme.publishing import published_in
from exchange.programme.sections.order import order
from exchange.shortlist.choosing import shortlist_of
from exchange.shortlist.engine import outcomes
from projects.models import Result, Site, Snapshot
from projects.models.sharing import Revision, RevisionSite, ShareLink
from projects.sharing import publishing
from projects.sites import changes
from sizing.models import SiteSun
from sizing.records.stored import store_record
from tests.exchange import test_archive as archives
from tests.exchange.documents.reading import book_of, pdf_text
from tests.exchange.documents.systems import solar
from tests.exchange.programme.shortlisted import CREDIT, mill, programme, shortlisted, two_countries
from tests.pages import text_of
from tests.wind import series

HOSTILE = '=1+1 <b>#panic("x")</b> $x$ %(n)s'


def url(world, name):
    return reverse(name, args=[world.project.code])


def published(world, owner, downloads=True, **typed):
    """The token of a link to the programme."""
    owner.post(url(world, "programme-share"), {"title": "Wells for the north"} | typed)
    link = ShareLink(revision=Revision.objects.first(), label="Donor", allows_downloads=downloads)
    return publishing.issue(link, world.people["owner"])


def shared(world, token, name="shared", *more, **query):
    return world.client("anonymous").get(reverse(name, args=[token, *more]), query)


def rows_of(content, sheet):
    return list(book_of(content)[sheet].values)


def workbook_text(content):
    cells = (cell for sheet in book_of(content) for row in sheet.values for cell in row)
    return " ".join(str(cell) for cell in cells if cell is not None)


def three_forms(world, token):
    texts = (
        text_of(shared(world, token)),
        pdf_text(shared(world, token, "shared-programme-pdf").content),
        workbook_text(shared(world, token, "shared-programme-xlsx").content),
    )
    return [" ".join(text.split()) for text in texts]


def table_of(response, key):
    table = BeautifulSoup(response.content, "html.parser").find(id=key)
    return [[" ".join(c.get_text().split()) for c in row("td")] for row in table.tbody("tr")]


def with_record(project, sites, **fields):
    record = store_record(project.organisation_id, "Cell", series([5.0, 6.0] * 24, **fields))
    for snapshot in Snapshot.objects.filter(scenario__site__in=sites):
        snapshot.data["wind"]["record_sha256"] = record.sha256
        Snapshot.objects.filter(pk=snapshot.pk).update(data=snapshot.data)
    return record


def test_all_three_forms_have_the_shortlists_figures_its_limits_and_its_credits(world, owner):
    sites = two_countries(world.project)
    for site, source, speed in ((sites[1], "NASA POWER", 1), (sites[4], "ERA5", 2)):
        record = with_record(world.project, [site], utc_offset_hours=speed)
        type(record).objects.filter(pk=record.pk).update(format=source)
    totals = shortlist_of(world.project).totals
    token = published(world, owner)
    for text in three_forms(world, token):
        assert f"requests {totals.investment:,.0f} USD for the pumping systems of 5 sites" in text
        assert f"serve {totals.people_newly_served:,} more people" in text
        assert f"are equal to {totals.annual_cost:,.0f} USD a year. This is the sum of the" in text
        assert "At 2 of the 5 sites, the wind is modelled" in text
        assert "The true mean speed may be 25% lower or higher" in text
        assert "At 5 of the 5 sites, the last visit was more than 5 years ago." in text
        assert "Prices that were not entered by hand come from “Ours”" in text
        assert "Model-estimated: a guess." in text
        assert "30.48 m³/h" in text
        assert "such as drilling, cost a further 6,000 USD" in text
        assert "for 2 crews" in text
        assert "Sets a year: 2, or up to 4" in text
        assert CREDIT in text
        assert "POWER Project" in text
        assert "Copernicus Climate Change" in text

    book = shared(world, token, "shared-programme-xlsx").content
    facts = dict(row[:2] for row in rows_of(book, "Summary"))
    assert facts["Investment for each person (USD)"] == pytest.approx(
        float(totals.investment_per_person)
    )
    lines = {row[1]: row for row in rows_of(book, "Sites") if isinstance(row[0], int)}
    on_page = table_of(shared(world, token), "programme-sites")
    for line in shortlist_of(world.project).lines:
        number, _name, system, _sizes, people, to_buy, _to_run, annual = lines[line.site.name][:8]
        result = line.result
        assert (system, people) == (result.cheapest, line.people_newly_served)
        assert (to_buy, annual) == pytest.approx(
            (float(result.investment), float(result.annual_cost))
        )
        assert on_page[number - 1][4] == f"{result.investment:,.0f}"
        assert RevisionSite.objects.get(number=number).result == result
    order = rows_of(book, "Order list")
    end = [row[0] for row in order].index("Investment")
    prices = [row[4] for row in order[:end] if isinstance(row[4], int | float)]
    assert sum(prices) == pytest.approx(order[end][4]) == float(totals.investment)


def test_data_that_no_site_uses_is_not_credited(world):
    with_record(world.project, shortlisted(world.project, [solar()], credit=""))
    assert programme(world.project).credits == ()


def test_a_models_sunshine_is_credited_until_somebody_types_their_own(world):
    (site,) = shortlisted(world.project, [solar()], credit="")
    record = with_record(world.project, [])
    type(record).objects.update(format="NASA POWER")
    key, months = "irradiation_kwh_m2_per_day", [5.4] * 12
    given = {key: months, f"{key}.record": record.sha256}
    SiteSun.objects.create(scenario=site.chosen, from_cell=given, **{key: months})
    assert [credit.message.code for credit in programme(world.project).credits] == ["nasa-power"]
    SiteSun.objects.update(**{key: [6] * 12})
    assert programme(world.project).credits == ()


def test_marks_and_what_to_measure_first(world, owner):
    _sure, checked, _waiting = shortlisted(world.project, [solar(), mill(), mill()])
    key = "well.yield_m3_per_hour"
    trial = outcomes.Trial({key: 0.5}, True, "Solar pump", 7000)
    AssumptionCheck.objects.create(
        result=checked.chosen.result,
        version=outcomes.VERSION,
        data=asdict(outcomes.Check(5000, (trial,))),
    )
    assert "1 site have not been checked" in text_of(owner.get(url(world, "programme-share")))
    page = shared(world, published(world, owner))
    rows = {row[1].split(" Longido")[0]: row for row in table_of(page, "programme-sites")}
    marks = ("Assumed", "Could change", "Not checked")
    found = [[m for m in marks if m in rows[f"Village {n}"][2]] for n in (1, 2, 3)]
    assert found == [[], ["Assumed", "Could change"], ["Assumed", "Not checked"]]
    ((advice, _stake, numbers),) = table_of(page, "measure-first")
    assert "yield" in advice
    assert numbers == rows["Village 2"][0]


def test_the_donor_is_told_what_nobody_gave_or_assumed(world, owner):
    _whole, bare = shortlisted(world.project, [mill(), solar()])
    snapshot = bare.chosen.result.snapshot
    water = {k: v for k, v in snapshot.data["water"].items() if k != "pumping_height_m"}
    gaps = {
        "water": water | {"static_level_m": 20},
        "wind": {"monthly_mean_m_s": [None] * 12},
        "sun": {"irradiation_kwh_m2_per_day": 5},
    }
    Snapshot.objects.filter(pk=snapshot.pk).update(data=snapshot.data | gaps)
    page = shared(world, published(world, owner))
    assert "At 1 of the 2 sites, there is no wind data" in text_of(page)
    (number,) = (row[0] for row in table_of(page, "programme-sites") if bare.name in row[1])
    limits = table_of(page, "programme-limits")
    for words in ("no wind data", "default of 5", "No lift", "No drawdown"):
        assert [sites for text, _count, sites in limits if words in text] == [number], words


def test_a_district_that_is_spelt_in_two_ways_is_one_line(world, owner):
    shortlisted(world.project, [mill()] * 3, district=["Baki", "baki ", "Zeila"].__getitem__)
    rows = table_of(shared(world, published(world, owner)), "districts")
    assert [row[:2] for row in rows] == [["Baki (Tanzania)", "2"], ["Zeila (Tanzania)", "1"]]


def test_each_part_stands_under_the_price_that_includes_it(world):
    shortlisted(world.project, [solar()])
    items = (
        OrderItem("Pump set", price=900),
        OrderItem("Helical", included_in="Pump set"),
        OrderItem("Riser", price=100),
        OrderItem("Centrifugal", included_in="Pump set"),
    )
    merged = tuple(MergedItem("solar", item, (1,)) for item in items)
    table = order(replace(programme(world.project), order=merged)).parts[1]
    names = [row.cells[0].text for row in table.rows[1:-1]]
    assert names == ["Pump set", "Helical", "Centrifugal", "Riser"]


def test_a_link_goes_on_showing_what_was_published_and_no_other_site(world, owner):
    sites = shortlisted(world.project, [solar(), mill(), mill()])
    ShortlistPin.objects.create(site=sites[2], is_in=False)
    ShortlistPin.objects.create(site=world.site, is_in=True)
    token = published(world, owner)
    before = three_forms(world, token)
    assert not any(name in text for text in before for name in ("Village 3", "Flamengos"))
    assert shared(world, token, "shared-site", 3).status_code == 404

    Site.objects.update(name="Renamed", people=1, works="partly", credit="", latitude_deg=50)
    ShortlistPin.objects.all().delete()
    changes.delete_site(sites[0], world.people["owner"])
    assert three_forms(world, token) == before
    assert "Renamed" in workbook_text(owner.get(url(world, "programme-xlsx")).content)


def test_an_archive_brings_a_published_programme_back_or_is_refused(world, owner):
    shortlisted(world.project, [mill()])
    published(world, owner)
    content = archives.export(owner, world.project)
    copy = archives.imported(world, content).revisions.get()
    assert published_in(copy) == programme(world.project)
    rows = archives.unpacked(content)
    rows["exchange.publishedprogramme"][0]["data"]["fleet"]["kinds"][0]["kind"] = "steam"
    archives.send(world, archives.repacked(rows))
    archives.work()
    assert Revision.objects.count() == 2


def test_downloads_need_a_link_that_allows_them_and_has_a_programme(world, owner):
    shortlisted(world.project, [solar()])
    token = published(world, owner, downloads=False)
    assert "Programme (PDF)" not in text_of(shared(world, token))
    whole = publishing.publish(world.project, "All", "", world.people["owner"])
    other = publishing.issue(
        ShareLink(revision=whole, allows_downloads=True), world.people["owner"]
    )
    for each in (token, other):
        assert shared(world, each, "shared-programme-pdf").status_code == 404
    assert "Flamengos" in text_of(shared(world, other))


def test_a_published_programme_is_in_its_readers_language_and_units(world, owner):
    shortlisted(world.project, [mill()])
    token = published(world, owner)
    query = {"language": "fr", "units": "us"}
    book = shared(world, token, "shared-programme-xlsx", **query).content
    (line,) = (row for row in rows_of(book, "Sites") if row[0] == 1)
    assert line[9] == pytest.approx(mill().result.water_m3 * 264.172)
    text = workbook_text(book)
    # 30.48 m³ an hour is 134.2 gallons a minute, and 150 km are 93.2 miles.
    assert re.search(r"134,(2|19)\d*\sgal/min", text)
    assert "93,2\xa0mi" in text
    assert "m³" not in text
    assert "5 janvier 2008" in text
    assert "Wind pump" not in text


def test_users_text_stays_text(world, owner):
    words = dict.fromkeys(("name", "district", "country", "credit", "reference"), HOSTILE)
    shortlisted(world.project, [solar()], **words)
    token = published(world, owner, title=HOSTILE, note=HOSTILE)
    assert all(HOSTILE in text for text in three_forms(world, token))
    assert b"<b>#panic" not in shared(world, token).content
    book = book_of(shared(world, token, "shared-programme-xlsx").content)
    assert {c.data_type for sheet in book for row in sheet for c in row} == {"s", "n"}


def test_sites_without_coordinates_or_new_people_still_have_a_programme(world, owner):
    unknown = {"latitude_deg": None, "longitude_deg": None, "district": "", "country": ""}
    (site,) = shortlisted(world.project, [solar()], works="yes", seen_on=None, **unknown)
    ShortlistPin.objects.create(site=site, is_in=True)
    text = pdf_text(owner.get(url(world, "programme-pdf")).content)
    assert "are not on the map: 1." in text
    assert (
        f"These sites account for {solar().result.investment:,.0f} USD of the investment." in text
    )
    assert "more people" not in text
    assert "the date of the last visit is not known" in text


def test_a_shortlist_that_can_have_no_programme_says_why(world, owner):
    def why(name):
        return text_of(owner.get(url(world, name), follow=True))

    assert "The shortlist has no sites." in why("programme-pdf")
    shortlisted(world.project, [solar()])
    Result.objects.update(estimate={})
    assert "results from an earlier method" in why("programme-share")
