"""Which of a project's sites can be chosen, and how their people are counted."""

from datetime import date

from exchange.models.shortlist import ShortlistPin
from exchange.shortlist import choosing
from exchange.shortlist.choosing import shortlist_of
from projects.models import Site


def names(project):
    return [line.site.name for line in shortlist_of(project).lines]


def left_out(project):
    return {
        group.reason: sorted(site.name for site in Site.objects.filter(pk__in=group.site_ids))
        for group in shortlist_of(project).left_out
    }


def notices(project):
    return " ".join(map(str, shortlist_of(project).notices))


def pin(site, is_in=True):
    ShortlistPin.objects.create(site=site, is_in=is_in)


def test_each_site_is_chosen_or_left_out_for_one_reason(project, add, ask):
    add("Broken", works="no")
    add("Dear", 9000)
    add("Works", works="yes")
    add("Spring", works="yes", present_technology="Gravity scheme")
    add("Roof", water_source="Rainwater Harvesting")
    add("Built", status="installed")
    add("Dry", None)
    add("Waiting", None, result={"pending": True})
    add("Shillings", result={"currency": "TZS"})
    add("Last year", result={"price_year": 2024})
    add("Field", people=0)
    pin(add("Refused", 1), False)
    project.sites.create(name="Bare").add_scenario()
    add("Deleted", 1).soft_delete()
    ask(count=1)
    assert names(project) == ["Broken"]
    assert left_out(project) == {
        "not_chosen": ["Dear"],
        "working": ["Works"],
        "gravity": ["Spring"],
        "rainwater": ["Roof"],
        "incomplete": ["Bare"],
        "pending": ["Waiting"],
        "no_system": ["Dry"],
        "other_money": ["Last year", "Shillings"],
        "serves_nobody": ["Field"],
        "built": ["Built"],
        "pinned_out": ["Refused"],
    }
    assert "may still change" in notices(project)
    ask(count=20, with_gravity=True, with_rainwater=True)
    assert names(project) == ["Broken", "Roof", "Dear"]
    ask(count=20, with_gravity=True, with_working=True)
    assert names(project) == ["Broken", "Dear", "Spring", "Works"]


def test_people_are_newly_served_by_the_points_condition(project, add, ask):
    for works in ("no", "", "partly", "yes"):
        add(works or "unknown", 1000, 200, {"water_m3": 900}, works=works)
    ask(count=4, with_working=True)
    found = shortlist_of(project)
    newly = {line.site.name: line.people_newly_served for line in found.lines}
    assert newly == {"no": 180, "unknown": 180, "partly": 90, "yes": 0}
    totals = found.totals
    assert (totals.people_newly_served, totals.people_served, totals.investment) == (450, 720, 4000)
    assert round(float(totals.investment_per_person), 2) == 8.89


def at(north_m):
    return {"latitude_deg": -6 + north_m / 111_195, "longitude_deg": 35}


def test_points_11_m_apart_are_funded_once_unless_pinned(project, add, ask):
    small, large = add("Small", people=100, **at(0)), add("Large", people=150, **at(11))
    add("Further", people=90, **at(80))
    for name in ("Unplaced 1", "Unplaced 2"):
        add(name, people=10, latitude_deg=0, longitude_deg=0)
    ask(count=9)
    assert left_out(project) == {"same_place": ["Small"]}
    assert shortlist_of(project).totals.people_newly_served == 260
    pin(small)
    assert left_out(project) == {"same_place": ["Large"]}
    pin(large)
    assert left_out(project) == {}


def test_a_point_beside_one_that_works_is_left_out_unless_seen_broken_later(project, add, ask):
    add("Works", works="yes", seen_on=date(2020, 1, 1), **at(0))
    broken = add("Broken", works="no", seen_on=date(2020, 1, 1), **at(11))
    ask(count=9, within="works=no")
    assert left_out(project) == {"same_place": ["Broken"], "filtered_out": ["Works"]}
    Site.objects.filter(pk=broken.pk).update(seen_on=date(2023, 1, 1))
    assert names(project) == ["Broken"]


def test_a_districts_name_in_two_countries_is_two_districts(project, add, ask):
    add("K1", 1000, country="Kenya", district="Central")
    add("K2", 1100, country="Kenya", district="central ")
    add("U1", 9000, country="Uganda", district="Central")
    add("U2", country="Uganda", district="West", works="yes")
    ask(count=2, least_per_district=1)
    assert names(project) == ["K1", "U1"]
    assert "(districts: 1): West (Uganda)." in notices(project)
    ask(count=2, least_per_district=1, within="country=Kenya")
    assert (names(project), notices(project)) == (["K1", "K2"], "")
    assert "“Country: Kenya”" in str(shortlist_of(project).criteria[-1])


def test_a_pin_overrules_the_rules_but_cannot_add_other_money(project, add, ask):
    add("Cheap", 10)
    pin(add("Works", 5000, works="yes"))
    pin(add("Shillings", result={"currency": "TZS"}))
    ask(count=1)
    assert names(project) == ["Works"]
    assert (
        "Shillings is marked as always included, but it cannot be chosen: “Costed in another"
        in notices(project)
    )


def test_a_budget_keeps_its_money_when_the_sites_are_repriced(project, add, ask):
    add("Shillings", result={"currency": "TZS"})
    ask(budget=5000, money="USD-2025")
    assert left_out(project) == {"other_money": ["Shillings"]}
    ask(count=1, money="USD-2025")
    assert (names(project), shortlist_of(project).money_label) == (["Shillings"], "TZS of 2025")


def test_water_can_be_the_aim_for_sites_without_people(project, add, ask):
    add("Village", people=500)
    add("Farm", people=0, result={"water_m3": 9000})
    ask(count=1, aim="water_m3")
    assert names(project) == ["Farm"]


def test_a_budget_is_solved_once_until_a_figure_changes(project, add, ask, monkeypatch):
    solved, select = [], choosing.select
    monkeypatch.setattr(choosing, "select", lambda *given: solved.append(1) or select(*given))
    add("A", 600), add("B", 700)
    ask(budget=1000, money="USD-2025")
    assert (names(project), names(project), len(solved)) == (["A"], ["A"], 1)
    add("C", 300)
    assert (sorted(names(project)), len(solved)) == (["A", "C"], 2)
