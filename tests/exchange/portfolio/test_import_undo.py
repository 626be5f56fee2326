from dataclasses import replace

import pytest
from django.urls import reverse

from common.text import quantities
from economics.models import CostComponent, SiteMoney
from exchange.portfolio.imports import undoing
from projects.deleting import acts
from projects.imports import running
from projects.jobs.queue import cancel
from projects.models import User
from projects.models.imports import Import
from projects.sites.changes import changing
from sizing.engine.record import Channel
from sizing.models import SiteWater, SiteWind
from sizing.records.stored import store_record
from sizing.records.using import use_record
from tests.exchange.portfolio.steps import demand, edit_place, history, record_pump
from tests.exchange.portfolio.test_import import TOP, TWO
from tests.hourly_sites import gusty_wind
from tests.imports import press, settled, undo_page
from tests.pages import text_of


def said(page, part):
    return [quantities.say(line) for line in page.context[part]]


def undo(client, held=None):
    return press(client, undo_page(client, held), "undo")


def change(model, site, **values):
    model.objects.filter(scenario=site.chosen).update(**values)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_undoing_names_all_that_goes_and_gives_back_the_former_result(
    owner, project, bring, encoding
):
    first = bring(f"people,{TOP}120,A,Alpha,20,30,5\n")["A"].chosen.result
    bring(f"people,{TOP}300,A,Renamed,25,30,5\n1,B,Beta,1,2,3\n".encode(encoding))
    url = reverse("import-undo", args=[Import.objects.latest("pk").code])
    assert url in owner.get(reverse("activity", args=[project.code])).text
    page = undo_page(owner)
    assert sorted(said(page, "undone")) == [
        "The new site “Beta” is deleted.",
        "“Renamed”: Demand in the design year (m³/day) goes back from 25 to 20.",
        "“Renamed”: Name goes back from Renamed to Alpha.",
        "“Renamed”: People goes back from 300 to 120.",
    ]
    assert said(page, "later") == []
    for _press in range(2):
        assert "Undid the import of “sites.csv”." in text_of(press(owner, page, "undo"))
    (site,) = bring("reference\nA\n").values()
    assert (site.people, site.chosen.result.snapshot.data) == (120, first.snapshot.data)
    assert project.events.filter(message__text__startswith="Undid").count() == 1
    assert "Changed People at “Alpha” from 300 to 120." in history(owner, project)
    assert url not in owner.get(reverse("activity", args=[project.code])).text


def test_a_later_edit_stays_and_is_named(owner, bring):
    bring(TWO)
    site = bring(f"{TOP}A,,25,40,\n")["A"]
    before_the_edit = undo_page(owner)
    change(SiteWater, site, demand_m3_per_day=[33] * 12)
    page = press(owner, before_the_edit, "undo")
    assert "Nothing was changed" in text_of(page)
    assert "Nothing was changed" not in text_of(undo_page(owner))
    assert said(page, "later") == [
        "“Alpha”: Demand in the design year (m³/day) stays at 33. Before the import: 20."
    ]
    press(owner, page, "undo")
    assert (demand(site), SiteWater.of(site.chosen).pumping_height_m) == ([33] * 12, [30] * 12)


def test_new_sites_that_were_worked_on_stay(owner, project, bring):
    sites = bring(TOP + "".join(f"{key},{key},20,30,5\n" for key in "ABCDEFGH"))
    edit_place(owner, sites["A"], people=3)
    change(SiteWater, sites["B"], area_ha=2)
    sites["C"].comments.create(text="Dry in May")
    record_pump(sites["D"])
    CostComponent.objects.filter(option__scenario=sites["E"].chosen).first().soft_delete()
    sites["F"].add_scenario("Taller")
    # Neither a move to another price book nor a look at a site is work on it.
    change(SiteMoney, sites["G"], currency="KES", version=9)
    for route in ("scenario", "tender", "finance", "demand", "documents"):
        owner.get(reverse(route, args=[sites["H"].chosen.code]))
    assert len(undo_page(owner).context["later"]) == 6
    undo(owner)
    assert [site.name for site in project.sites.alive()] == list("ABCDEF")


def test_imports_can_be_undone_one_after_another(owner, project, bring):
    site = bring("reference\nA\n", answered=True)["A"]
    bring(f"use,real_interest_percent,{TOP}irrigation,3,A,Alpha,20,30,5\n", answered=True)
    bring("reference,status,wind_jan_m_s\nA,designed,9\n")
    third, second, first = Import.objects.order_by("-pk")
    undo(owner, third)
    undo(owner, second)
    assert (SiteWater.of(site.chosen), SiteWind.of(site.chosen)) == (None, None)
    undo(owner, first)
    assert not project.sites.alive().exists()


def test_a_wind_record_comes_back_unless_the_wind_was_edited(owner, project, bring):
    sites, hours = bring(TWO), gusty_wind()
    mast = replace(hours, channels=(Channel("Speed", 50, hours.channels[0].speed_m_s),))
    record = store_record(project.organisation_id, "Mast", mast)
    for site in sites.values():
        with changing(site.chosen, None):
            measured = use_record(site.chosen, record).as_table()
    project.jobs.all().delete()
    bring(TWO)
    change(SiteWind, sites["B"], measured_height_m=2)
    assert "“Alpha”: Wind record goes back from – to Mast." in said(undo_page(owner), "undone")
    undo(owner)
    assert SiteWind.of(sites["A"].chosen).as_table() == measured
    kept = SiteWind.of(sites["B"].chosen)
    assert (kept.monthly_mean_m_s, kept.measured_height_m, kept.record) == ([5] * 12, 2, None)


def test_old_values_that_no_longer_fit_do_not_come_back(owner, bring):
    bring(TWO)
    sites = bring("reference,status,pumping_height_m\nA,,60\nB,installed,\n")
    change(SiteWater, sites["A"], static_level_m=[50] * 12)
    record_pump(sites["B"])
    page = undo_page(owner)
    assert (said(page, "undone"), len(said(page, "later"))) == ([], 2)
    undo(owner)
    assert SiteWater.of(sites["A"].chosen).pumping_height_m == [60] * 12
    assert bring("reference\nB\n")["B"].status == "installed"


def test_a_site_that_was_deleted_since_is_left_alone(owner, bring):
    bring(TWO)
    for site in bring(f"{TOP}A,,25,,\nC,Gamma,1,2,3\n").values():
        acts.delete(site, None)
    page = undo_page(owner)
    assert said(page, "undone") == []
    assert said(page, "later") == ["“Alpha” has been deleted, and keeps the imported values."]


def test_a_worker_lists_and_undoes_a_large_import(owner, project, bring, monkeypatch):
    monkeypatch.setattr(running, "LIGHT_LINES", 0)
    bring(TWO)
    site = bring(f"{TOP}A,,,30.48,\n")["A"]
    url = reverse("import-undo", args=[Import.objects.latest("pk").code])
    with monkeypatch.context() as patched:
        patched.delattr(undoing, "reversal_of")
        assert "Finding what has changed" in text_of(owner.get(url, follow=True))
        cancel(project.jobs.active())
        assert "The job was cancelled." in text_of(owner.get(url))
    assert "from 30.48 to 30." in text_of(settled(owner, owner.post(url, follow=True)))

    User.objects.update(language="fr", units="us")
    page = undo_page(owner)
    assert page.context["undone"][0]["values"]["now"] == "100"
    change(SiteWater, site, pumping_height_m=[15.24] * 12)
    page = press(owner, page, "undo")
    assert page.context["outdated"]
    assert page.context["later"][0]["values"]["now"] == "50"
    change(SiteWater, site, pumping_height_m=[30.48] * 12)
    press(owner, press(owner, page, "undo"), "undo")
    assert SiteWater.of(site.chosen).pumping_height_m == [30] * 12


def test_every_site_of_a_long_list_is_named(owner, bring):
    names = [f"Well {number:02}" for number in range(40)]
    bring("\n".join(["name", *names]))
    page = text_of(undo_page(owner))
    assert all(name in page for name in names)
