"""A move to another book reaches every site, whatever happens before its job does."""

import pytest
from django.apps import apps
from django.urls import reverse

from economics.models import ProjectPrices, SiteMoney
from economics.prices.project import repricing
from economics.prices.project.catching_up import sites_behind
from economics.prices.project.former_moves import work_out_standing
from economics.systems.batches import appraise_all
from economics.systems.inputs.describing import use_book_money
from exchange.sites.loading import copy_scenario
from projects.deleting import acts
from projects.jobs import runner
from projects.jobs.queue import cancel
from projects.sites import editing
from projects.sites.changes import changing
from tests.api import program
from tests.economics.books.shelf import choice, option, own_book, pin, price_from_book, starter
from tests.pages import Tab, errors, submit, text_of

STARTER_DIESEL_USD, KES_PER_USD = 1.33, 129
IN_SHILLINGS = "KES", pytest.approx(STARTER_DIESEL_USD * KES_PER_USD)


@pytest.fixture
def large(world, monkeypatch):
    """A project that is repriced by a job, with a site that takes all its prices from the book."""
    monkeypatch.setattr(repricing, "MOST_REPRICED_AT_ONCE", 0)
    price_from_book(world)
    return world


@pytest.fixture
def behind(large):
    move_and_cancel(large, own_book(large, currency="KES"))
    assert (diesel(large), sites_behind(large.project)) == (("USD", STARTER_DIESEL_USD), 1)
    return large


def repricings(world):
    return world.project.jobs.active().filter(kind="sites-reprice").order_by("pk")


def move_and_cancel(world, version):
    assert pin(world, version).status_code == 302
    cancel(repricings(world))


def run_repricings(world):
    for job in list(repricings(world)):
        runner.run(job.chunks.get())


def prices_url(world):
    return reverse("project-prices", args=[world.project.code])


def diesel(world):
    return world.scenario.result.currency, option(world, "diesel")[0].fuel_price


def finish(world):
    world.client("editor").post(prices_url(world), {"finish": "1"})
    run_repricings(world)


def move_again(world):
    pin(world, ProjectPrices.of(world.project).book_version)
    run_repricings(world)


def save(world):
    with changing(world.scenario, None):
        pass


def import_a_sheet(world):
    cancel(world.scenario.jobs.active())
    appraise_all(world.project, [world.scenario], None)


def delete_and_restore(world):
    acts.delete(world.site, None)
    finish(world)
    acts.restore(world.site, world.people["owner"])


@pytest.mark.parametrize("then", [finish, move_again, save, import_a_sheet, delete_and_restore])
def test_whatever_touches_a_site_finishes_a_cancelled_move(behind, then):
    then(behind)
    assert (diesel(behind), sites_behind(behind.project)) == (IN_SHILLINGS, 0)


def test_the_projects_pages_count_the_sites_behind_until_the_move_is_finished(behind, owner):
    dashboard = reverse("dashboard", args=[behind.project.code])
    for url in (behind.project.get_absolute_url(), dashboard, prices_url(behind)):
        assert "1 site still shows the project’s earlier prices. Finish" in text_of(owner.get(url))
    assert "Finish repricing" not in text_of(behind.client("viewer").get(dashboard))
    assert behind.client("viewer").post(prices_url(behind), {"finish": "1"}).status_code == 403
    for _press in range(2):
        owner.post(prices_url(behind), {"finish": "1"})
    assert repricings(behind).count() == 1
    run_repricings(behind)
    assert "earlier prices" not in text_of(owner.get(dashboard))


@pytest.mark.parametrize("reached", [False, True])
@pytest.mark.parametrize("chosen", ["USD", "KES"])
def test_a_move_there_and_back_ends_alike_however_far_it_got(large, reached, chosen):
    submit(large.client("owner"), reverse("money", args=[large.scenario.code]), currency=chosen)
    move_and_cancel(large, own_book(large, currency="KES"))
    if reached:
        finish(large)
    pin(large, starter())
    run_repricings(large)
    assert large.scenario.result.currency == chosen


def test_a_second_move_takes_a_site_that_the_first_never_reached(behind):
    pin(behind, own_book(behind, name="Earlier", price_year=2024))
    run_repricings(behind)
    assert (behind.scenario.result.currency, behind.scenario.result.price_year) == ("USD", 2024)


def test_a_site_that_chose_the_books_currency_takes_the_next_versions_year(large):
    submit(large.client("owner"), reverse("money", args=[large.scenario.code]), currency="KES")
    move_and_cancel(large, own_book(large, currency="KES"))
    pin(large, own_book(large, name="Next", currency="KES", price_year=2026))
    run_repricings(large)
    assert SiteMoney.of(large.scenario).price_year == 2026


def test_a_cancelled_repricing_for_an_override_is_finished_too(large, owner):
    row = starter(2).prices.get(item="diesel-fuel")
    url = reverse("price-override-for", args=[large.project.code, row.code])
    submit(owner, url, rate="2", source="Receipt")
    cancel(repricings(large))
    assert sites_behind(large.project) == 1
    finish(large)
    assert diesel(large) == ("USD", 2)


def test_a_patch_with_the_old_books_prices_is_a_conflict_and_the_site_stays_on_the_book(large):
    call, path = program(large.people["owner"]), f"/sites/{large.site.code}"

    def send_back(read):
        return call("PATCH", path, {key: read[key] for key in ("version", "description")})

    before = call.get(path)
    move_and_cancel(large, own_book(large, currency="KES"))
    assert send_back(before).status_code == 409
    assert send_back(call.get(path)).status_code == 200
    assert diesel(large) == IN_SHILLINGS
    pin(large, own_book(large, {"item": "diesel-fuel", "rate": 3}, name="Dear"))
    run_repricings(large)
    assert diesel(large) == ("USD", 3)


def test_a_copy_of_a_site_that_is_behind_follows_the_new_book(behind):
    copy = copy_scenario(behind.scenario, "Copy", behind.people["owner"])
    assert copy.result.snapshot.data == behind.scenario.result.snapshot.data
    assert diesel(behind) == IN_SHILLINGS
    assert copy.options.get(technology="diesel").fuel_price is None


@pytest.mark.parametrize("reached", ["later", "before it is sent", "while it awaits the lock"])
def test_dollars_typed_while_a_move_runs_never_become_shillings(
    behind, owner, monkeypatch, reached
):
    pump = behind.scenario.options.get(technology="diesel", deleted_at=None)
    tab, check = Tab(owner, pump.get_absolute_url()), editing.all_valid

    def check_and_be_overtaken(forms):
        valid = check(forms)
        import_a_sheet(behind)
        return valid

    if reached == "before it is sent":
        finish(behind)
    elif reached != "later":
        monkeypatch.setattr(editing, "all_valid", check_and_be_overtaken)
    page = tab.send(fuel_price="2")
    if reached != "later":
        assert "from USD to KES" in errors(page)["fuel_price"]
    assert diesel(behind) == (("USD", 2) if reached == "later" else IN_SHILLINGS)


@pytest.mark.parametrize("at_once", [0, 20])
def test_a_move_names_the_sites_that_it_leaves_without_a_model(large, owner, monkeypatch, at_once):
    monkeypatch.setattr(repricing, "MOST_REPRICED_AT_ONCE", at_once)
    wind = large.scenario.options.get(technology="wind", deleted_at=None)
    wind.components.filter(item="wind-pump").update(item="wind-modern", book_model="K9")
    version, cause = own_book(large), "The price book has no price for: Modern wind pump: K9."
    preview = reverse("project-prices-preview", args=[large.project.code])
    assert cause in text_of(owner.get(preview, choice(version)))
    owner.post(prices_url(large), choice(version))
    run_repricings(large)
    said = f"{cause} Sites affected: {large.site}." if at_once else f"{large.site}: {cause}"
    assert said in text_of(owner.get(prices_url(large)))


@pytest.mark.parametrize(
    ("state", "left_behind", "ends_in"),
    [("cancelled", 1, "KES"), ("run again", 1, "KES"), ("done", 0, "KES"), ("chose", 0, "USD")],
)
def test_a_move_that_the_first_release_left_half_done_is_found(behind, state, left_behind, ends_in):
    """That release stored neither fact. Running a move again repriced a site in its old money."""
    unknown = {"follows_book": None, "prices_revision": 0}
    ProjectPrices.objects.update(revision=0)
    SiteMoney.objects.update(**unknown)
    if state != "cancelled":
        with changing(behind.scenario, None):
            if state != "run again":
                use_book_money(behind.scenario)
    if state == "chose":
        submit(
            behind.client("owner"), reverse("money", args=[behind.scenario.code]), currency="USD"
        )
    SiteMoney.objects.update(**unknown)

    work_out_standing(apps, behind.project.pk)
    assert sites_behind(behind.project) == left_behind
    finish(behind)
    assert behind.scenario.result.currency == ends_in
