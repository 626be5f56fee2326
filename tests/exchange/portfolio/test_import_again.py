"""An import does what its preview showed, and what a file leaves out changes nothing."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.spreadsheets import write_xlsx
from exchange.portfolio.imports.kind import SiteImport
from exchange.portfolio.jobs import ImportSites
from projects.deleting import acts
from projects.jobs import runner
from projects.jobs.kinds import JobKind
from projects.jobs.queue import cancel, submit
from projects.models import Site
from projects.models.imports import Import
from sizing.models import SiteWater
from tests.exchange.portfolio.steps import demand, edit_place, history, record_pump
from tests.exchange.portfolio.test_import import TOP, TWO, problems
from tests.imports import settled
from tests.pages import errors, text_of
from tests.portfolio import MONTHS, answer, confirm, notes_of, upload

LIGHT_OR_HEAVY = pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])


@pytest.mark.parametrize(
    "again", ["reference,people\nA,300\n", "reference,people,demand_m3_per_day\nA,300,\n"]
)
def test_people_never_replace_a_stated_demand(owner, project, bring, again):
    bring(f"people,{TOP}120,A,Alpha,20,30,5\n")
    preview = upload(owner, project, again)
    assert preview.context["replaced"] == [("Alpha", "People", "120", "300")]
    assert notes_of(preview) == ["demand-kept"]
    site = bring(again)["A"]
    assert (site.people, demand(site)) == (300, [20] * 12)
    assert "Changed People at “Alpha” from 120 to 300." in history(owner, project)


def test_people_fill_only_the_months_of_a_site_without_a_demand(bring):
    bring(f"{TOP}A,Alpha,20,30,5\n")
    sites = bring("reference,people,demand_jan_m3_per_day\nA,100,7\nB,100,7\n")
    assert demand(sites["A"]) == [7] + [20] * 11
    assert demand(sites["B"]) == [7] + [4] * 11


@LIGHT_OR_HEAVY
def test_an_edit_of_an_unchanged_site_is_shown_and_not_overwritten(owner, project, bring, encoding):
    sheet = f"people,{TOP}120,A,Alpha,20,30,5\n"
    site = bring(sheet)["A"]
    preview = upload(owner, project, f"{sheet}80,B,Beta,1,2,3\n".encode(encoding))
    assert preview.context["counts"]["unchanged"] == 1
    edit_place(owner, site, people=150)
    assert "Changed People at “Alpha” from 120 to 150." in history(owner, project)

    for _press in range(2):
        again = confirm(owner, preview)
        assert "Nothing was changed" in text_of(again)
        assert again.context["replaced"] == [("Alpha", "People", "150", "120")]
        assert project.sites.get().people == 150
    confirm(owner, again)
    assert [site.people for site in project.sites.all()] == [120, 80]


@pytest.mark.parametrize("change", ["demand", "deleted", "reference taken", "other scenario"])
def test_any_change_to_what_it_touches_gives_another_preview(owner, project, bring, change):
    site = bring(f"{TOP}A,Alpha,20,30,5\n")["A"]
    preview = upload(owner, project, TWO)
    if change == "demand":
        SiteWater.objects.filter(scenario=site.chosen).update(demand_m3_per_day=[25] * 12)
    elif change == "deleted":
        acts.delete(site, None)
    elif change == "reference taken":
        bring("reference\nb\n")
    else:
        Site.objects.filter(pk=site.pk).update(chosen=site.add_scenario("Other"))
    assert confirm(owner, preview).context["outdated"]
    assert not project.sites.filter(name="Beta").exists()


def test_an_edit_elsewhere_does_not_stop_it(owner, project, bring):
    site = bring("reference\nC\n")["C"]
    preview = upload(owner, project, TWO)
    edit_place(owner, site, people=150)
    assert "New sites: 2. Updated: 0." in text_of(confirm(owner, preview))


@LIGHT_OR_HEAVY
def test_a_second_press_or_a_second_run_imports_nothing_more(owner, project, encoding):
    content = "name,people\nUnreferenced,100\n".encode(encoding)
    preview, other_tab = upload(owner, project, content), upload(owner, project, content)
    for _press in range(2):
        assert "New sites: 1." in text_of(confirm(owner, preview))
    for job in project.jobs.filter(kind="sites-import"):
        job.status = "running"
        job.save()
        JobKind.by_name[job.kind].run(job, 0, None)
    assert "same-name" in notes_of(confirm(owner, other_tab))
    assert project.sites.count() == 1
    assert project.events.filter(message__values__file="sites.csv").count() == 1


def test_an_older_sheet_leaves_the_status_of_a_site_with_a_pump(owner, project, bring):
    sheet = "reference,status\nA,candidate\nB,candidate\n"
    sites = bring(sheet)
    record_pump(sites["A"])
    project.sites.filter(reference="B").update(status="installed")
    assert "status-kept" in notes_of(upload(owner, project, sheet))
    assert [site.status for site in bring(sheet).values()] == ["installed", "candidate"]
    assert bring("reference,status\nA,retired\n")["A"].status == "retired"
    assert "Marked “A” as “Retired”." in history(owner, project)


def test_a_restored_site_gives_up_a_reference_that_was_imported_again(world, owner, project, bring):
    first = bring(TWO)["A"]
    acts.delete(first, None)
    assert notes_of(upload(owner, project, TWO)) == ["deleted"]
    second = bring(TWO.replace("A,", "a,"))["a"]
    assert "“A (2)”" in str(acts.restore(first, world.people["owner"]))
    project.jobs.all().delete()
    sites = bring(TWO)
    assert (sites["A"], sites["A (2)"]) == (second, first)
    assert "“Beta” has this" in errors(edit_place(owner, first, reference=" b"))["reference"]


@pytest.mark.parametrize("empty", [[2], [2, 6]])
def test_an_empty_wind_cell_is_blamed_on_its_own_column(owner, project, empty):
    wind = ["" if month in empty else 5 for month in range(12)]
    rows = [["name", "demand_m3_per_day", "pumping_height_m", *MONTHS], ["A", 20, 30, *wind]]
    assert problems(upload(owner, project, rows)) == [(2, "wind_mar_m_s", "no-wind")]


def test_a_demand_for_a_month_without_stored_wind_is_blamed(owner, project, bring):
    bring("reference,wind_jan_m_s\nA,5\n")
    preview = upload(owner, project, "reference,demand_m3_per_day\nA,5\n")
    assert problems(preview) == [(2, "demand_m3_per_day", "no-wind")]


def sent(owner, project, content):
    url = reverse("sites-upload", args=[project.code])
    return owner.post(url, {"file": SimpleUploadedFile("a", content)}, follow=True)


@pytest.mark.parametrize(
    "content",
    [write_xlsx({"A": [["name"], ["A"]]}), b"name\n" + b"A\n" * 251, b"name\n" + b"A" * 60_000],
    ids=["workbook", "many rows", "many bytes"],
)
def test_no_request_reads_a_heavy_file(owner, project, monkeypatch, content):
    with monkeypatch.context() as patched:
        patched.delattr(SiteImport, "read")
        waiting = sent(owner, project, content)
    assert "Reading “a”" in text_of(waiting)
    preview = settled(owner, waiting)
    monkeypatch.delattr(SiteImport, "read")
    page = owner.post(preview.request["PATH_INFO"], {"import": "x"}, follow=True)
    assert 'id="waiting"' in page.text


def test_a_cancelled_preview_keeps_its_answers(owner, project):
    asking = upload(owner, project, "ref,Head\nA,100\n".encode("utf-16"))
    url = asking.request["PATH_INFO"]
    owner.post(url, asking.context["form"].answers | {"unit1_pumping_height": "ft"})
    cancel(project.jobs.active())
    assert "The job was cancelled." in text_of(owner.get(url))
    preview = settled(owner, owner.post(url, follow=True))
    assert preview.context["rows"][0][1][3] == "30.5"
    assert "column1" in answer(owner, preview, column1="\0other").context["form"].errors


def test_the_project_leads_back_to_an_import_that_a_worker_found_outdated(owner, project, bring):
    preview = upload(owner, project, TWO.encode("utf-16"))
    bring("reference\nA\n")
    again, link = confirm(owner, preview), f'href="{preview.request["PATH_INFO"]}"'
    assert link in owner.get(project.get_absolute_url()).text
    done = confirm(owner, again)
    assert (link in done.text, done.text.count("New sites: 1.")) == (False, 1)


def test_the_upload_page_leads_back_to_a_file_that_was_left_with_a_worker(owner, project):
    waiting, url = (
        sent(owner, project, TWO.encode("utf-16")),
        reverse("sites-upload", args=[project.code]),
    )
    assert waiting.request["PATH_INFO"] in owner.get(url).text
    confirm(owner, settled(owner, waiting))
    assert waiting.request["PATH_INFO"] not in owner.get(url).text


def test_a_worker_imports_nothing_for_somebody_who_has_lost_their_role(world, project):
    role = project.memberships.create(user=world.people["editor"], role="editor")
    editor = world.client("editor")
    preview = upload(editor, project, TWO.encode("utf-16"))
    sending = preview.context["form"].answers | {"import": preview.context["digest"]}
    editor.post(preview.request["PATH_INFO"], sending)
    role.delete()
    runner.run(Import.objects.get().job.chunks.get())
    assert not project.sites.exists()
    assert Import.objects.get().job.problems[0]["code"] == "no-longer-permitted"


def test_an_import_that_release_0_1_0_queued_is_carried_out(world, project):
    asked = {"matched": [[0, "name"], [2, "pumping_height_m"]], "units": {"pumping_height_m": "ft"}}
    sender, places = world.people["owner"], {"project": project}
    job = submit(ImportSites, sender, organisation=project.organisation, parameters=asked, **places)
    content = b"Lieu,people,Fond\nWell,9,100\n"
    held = {"content": content, "choices": asked, "job": job, "created_by": sender, **places}
    Import.objects.create(kind="sites", target_id=project.pk, **held)
    runner.run(job.chunks.get())
    site = project.sites.get()
    assert (site.name, site.people) == ("Well", None)
    assert site.chosen.sitewater.pumping_height_m == [30.48] * 12
