"""Two people edit one row."""

from decimal import Decimal

from django.urls import reverse

from economics.models import CostComponent, SiteMoney
from projects.deleting import acts
from projects.models import Site, User
from projects.sites import changes
from projects.sites.forms import PlaceForm
from sizing.models import SiteWater, SiteWell
from tests.pages import Tab, errors, text_of


def tabs(world, route, code=None):
    url = reverse(route, args=[code or world.scenario.code])
    return Tab(world.client("owner"), url), Tab(world.client("editor"), url)


def water(world):
    row = SiteWater.of(world.scenario)
    return row.pipe_length_m, row.head_loss_percent, row.max_unmet_percent


def test_edits_to_different_fields_merge(world):
    mine, theirs = tabs(world, "water")
    theirs.send(pipe_length_m="120", yield_m3_per_hour="9")
    assert mine.send(head_loss_percent="7", max_unmet_percent="3").status_code == 302
    assert water(world) == (120, 7, 3)
    assert SiteWell.of(world.scenario).yield_m3_per_hour == 9


def test_a_conflict_is_told_once_with_both_values_and_saving_again_reverts_nothing(world):
    mine, theirs = tabs(world, "water")
    theirs.send(pipe_length_m="120", head_loss_percent="6", yield_m3_per_hour="9")
    refused = mine.send(pipe_length_m="80", max_unmet_percent="3")
    (notice,) = errors(refused).values()
    assert "Their value: “120 m”. Yours: “80 m”." in notice
    assert str(SiteWater._meta.get_field("pipe_length_m").verbose_name) in notice
    assert text_of(refused).count("Somebody else") == 1
    assert water(world)[:2] == (120, 6)

    again = mine.after(refused)
    Tab(theirs.client, theirs.url).send(head_loss_percent="8")
    assert again.send().status_code == 302
    assert water(world) == (80, 8, 3)
    assert SiteWell.of(world.scenario).yield_m3_per_hour == 9


def test_the_same_change_by_both_is_no_conflict(world):
    mine, theirs = tabs(world, "water")
    theirs.send(pipe_length_m="120")
    assert mine.send(pipe_length_m="120.0").status_code == 302


def test_their_number_stays_exact_under_other_units_and_a_change_of_language(world):
    me = User.objects.filter(pk=world.people["owner"].pk)
    me.update(units="us", language="fr")
    mine, theirs = tabs(world, "water")
    theirs.send(pipe_length_m="123.456")
    me.update(units="metric", language="en")
    assert mine.send(head_loss_percent="7,5").status_code == 302
    assert water(world)[:2] == (123.456, 7.5)


def test_after_back_ones_own_save_can_be_corrected_and_typed_back(world):
    mine, _theirs = tabs(world, "water")
    (shown,) = mine.values[mine.name("head_loss_percent")]
    before = water(world)
    for typed in ("6", "7"):
        assert mine.send(head_loss_percent=typed).status_code == 302
        assert water(world)[1] == float(typed)
    mine.send(head_loss_percent=shown)
    assert water(world) == before


def test_a_save_that_loses_a_race_is_merged_unasked(world, monkeypatch):
    mine, _theirs = tabs(world, "site-edit", world.site.code)
    check, stored = PlaceForm.check, Site.objects.filter(pk=world.site.pk)

    def overtaken(form):
        stored.exclude(people=300).update(people=300, version=form.instance.version + 1)
        check(form)

    monkeypatch.setattr(PlaceForm, "check", overtaken)
    assert mine.send(name="Fonte").status_code == 302
    assert stored.values_list("name", "people").get() == ("Fonte", 300)


def test_a_rate_is_not_merged_with_another_persons_change_of_its_unit(world):
    row = CostComponent.objects.filter(option__scenario=world.scenario, option__technology="wind")[
        0
    ]
    mine, theirs = tabs(world, "component", row.code)
    assert errors(theirs.send(per="tank_m3", rate="5")) == {}
    assert "rate" in errors(mine.send(rate="777"))
    row.refresh_from_db()
    assert row.rate == Decimal(5)


def test_an_amount_typed_while_the_currency_changed_is_asked_for_again(world):
    option = world.scenario.options.get(technology="diesel")
    mine, _theirs = tabs(world, "option", option.code)
    SiteMoney.objects.filter(scenario=world.scenario).update(currency="EUR")
    refused = mine.send(operation_per_year="77")
    assert "changed from USD to EUR" in errors(refused)["operation_per_year"]
    assert mine.after(refused).send(operation_per_year="70").status_code == 302


def test_a_deleted_site_says_so_and_the_form_can_be_sent_once_it_is_back(world):
    mine, _theirs = tabs(world, "water")
    changes.delete_site(world.site)
    refused = mine.send(pipe_length_m="80")
    assert "This site has been deleted" in text_of(refused)
    assert "deleted" not in text_of(world.client("stranger").get(mine.url))
    acts.restore(world.site, world.people["owner"])
    assert mine.after(refused).send().status_code == 302
    assert water(world)[0] == 80


def test_a_restore_merges_into_a_table_and_says_that_it_replaced_a_row(world):
    first, before = world.scenario.result.snapshot, water(world)
    _mine, theirs = tabs(world, "water")
    theirs.send(head_loss_percent="6")
    mine, _theirs = tabs(world, "water")
    pump, _theirs = tabs(world, "option", world.scenario.options.get(technology="diesel").code)
    theirs.client.post(reverse("restore", args=[first.code]))

    assert mine.send(pipe_length_m="80").status_code == 302
    assert water(world) == (80, *before[1:])
    told = text_of(pump.send(name="Old Lister"))
    assert "replaced when earlier inputs were restored" in told
    assert "Old Lister" in told


def test_staff_who_edit_a_user_revert_neither_a_bar_nor_a_role(world):
    user = world.people["colleague"]
    tab = Tab(world.client("staff"), reverse("admin:projects_user_change", args=[user.pk]))
    User.objects.filter(pk=user.pk).update(is_active=False)
    user.memberships.update(role="administrator")
    assert tab.send(name="Ana").status_code == 302
    user.refresh_from_db()
    assert (user.name, user.is_active) == ("Ana", False)
    assert user.memberships.get().role == "administrator"
