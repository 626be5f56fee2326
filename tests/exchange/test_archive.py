import io
import json
import re
import zipfile
from pathlib import Path

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import TestCase
from django.urls import reverse

from economics.models import PriceBook
from economics.models.annuities import AnnuityTable
from economics.models.prices import PriceOverride
from economics.studies.interest_job import InterestSweep
from economics.systems.batches import appraise_all
from economics.systems.jobs import RecommendAll
from economics.systems.reliability.jobs import SpeedClasses
from exchange.archive import container, writing
from exchange.archive.contents import LEFT_OUT, tables
from exchange.engine.sitefile import read_example
from exchange.models.archive import ArchiveUpload
from exchange.models.documents import Tender
from exchange.sites.loading import copy_scenario, load_site
from monitoring.models import Correction, InstalledPump
from projects.jobs.queue import cancel
from projects.models import Job, Organisation, Project, User
from projects.models.rates import Tally
from projects.models.sharing import ShareLink
from projects.sharing import publishing
from projects.sites import changes
from sizing.models import SiteWind
from sizing.models.records import WindRecord
from tests import hourly_sites
from tests.api import program, stored_record
from tests.hourly_sites import give_record, steady_wind
from tests.pages import errors, submit, text_of
from tests.routes import demand, documents, siting, studies

FORMAT_1 = Path(__file__).with_name("archive-format-1.zip")
SITE_PAGES = (
    *("scenario", "compare", "history", "comments", "speed-classes", "studies", "finance"),
    *("ranking", "demand", "water", "wind", "wind-pump", "money", "documents", "tender-terms"),
    "wind-siting",
)


def work():
    """With the cleaning up that follows a job's commit."""
    with TestCase.captureOnCommitCallbacks() as callbacks:
        hourly_sites.work()
    for callback in callbacks:
        if callback.func.__name__ == "clean_up":
            callback()
    hourly_sites.work()


def export(client, project):
    client.post(reverse("project-archive", args=[project.code]))
    work()
    response = client.get(reverse("archive-download", args=[project.code]))
    assert response.status_code == 200, Job.objects.first().problems
    return response.content


def send(world, content, who="stranger", into="Theirs"):
    organisation = Organisation.objects.get(name=into).code
    form = {"file": SimpleUploadedFile("project.zip", content), "organisation": organisation}
    return world.client(who).post(reverse("archive-import"), form)


def imported(world, content):
    response = send(world, content)
    assert not errors(response)
    work()
    page = world.client("stranger").get(response.url, follow=True)
    assert page.redirect_chain, text_of(page)
    return page.context["project"]


def unpacked(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {
            name.removesuffix(".jsonl"): list(map(json.loads, archive.read(name).splitlines()))
            for name in archive.namelist()
            if name != container.MANIFEST
        }


def repacked(rows):
    """With right checksums, as only somebody who has read the format would make it."""
    return container.pack(
        (name, (f"{json.dumps(row)}\n".encode() for row in table)) for name, table in rows.items()
    )


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def install(world):
    built = {"water_level_m": 20, "discharge_head_m": 3, "rotor_diameter_m": 3, "hub_height_m": 10}
    pump = InstalledPump.objects.create(
        site=world.site,
        prediction=world.scenario.result,
        installed_on="2024-01-01",
        air_density_kg_m3=1.2,
        **built,
    )
    for day, run_km, water_m3 in ((2, 0, 0), (9, 3000, 70)):
        at = f"2024-01-0{day}T08:00Z"
        reading = pump.readings.create(at=at, wind_run_km=run_km, pumped_m3=water_m3)
    pump.happenings.create(at="2024-01-05T08:00Z", kind="maintenance", parts_cost="12.5")
    change = {"before": {"pumped_m3": 7}, "after": {"pumped_m3": 70}}
    Correction.objects.create(pump=pump, reading=reading, reason="A slip", **change)


def fill(world, owner):
    """Some of everything that people make."""
    user, project = world.people["owner"], world.project
    User.objects.filter(pk=user.pk).update(name="Amina أمينة")
    factors = [{"interest_percent": 8, "life_years": 15, "factor": 0.12}]
    table = AnnuityTable.objects.create(
        organisation=world.organisation,
        name="The bank's",
        rates_percent=[8],
        lives_years=[15],
        factors=factors,
    )
    table.publish(user)
    project.prices.annuity_table = table
    project.prices.save()
    price = project.prices.book_version.prices.first()
    PriceOverride.objects.create(project=project, **price.stated() | {"rate": 321})

    booked = project.sites.create(name="From the book", reference="K-1")
    scenario = changes.start_scenario(booked)
    typed = {"demand_m3_per_day": "12", "pumping_height_m": "20"}
    assert not errors(submit(owner, reverse("water", args=[scenario.code]), **typed))
    assert not errors(submit(owner, reverse("wind", args=[scenario.code]), monthly_mean_m_s="5"))
    project.sites.filter(pk=booked.pk).update(altitude_m=900)
    appraise_all(project, [scenario], user)
    changes.start_scenario(project.sites.create(name="Incomplete"))
    load_site(project, read_example("farm-different-benefits"), user)
    load_site(project, read_example("alosaylat"), user)
    changes.delete_site(load_site(project, read_example("turbine-home"), user), user)

    copy_scenario(world.scenario, "Taller", user)
    publishing.issue(ShareLink(revision=publishing.publish(project, "Offer", "", user)), user)
    demand.herd(world)
    siting.obstacle(world)
    give_record(world, steady_wind())
    studies.study(world)
    InterestSweep.start(world.scenario, user)
    SpeedClasses.start(world.scenario, user, {}, {})
    work()
    documents.bid(world)
    Tender.objects.create(scenario=world.scenario, closes_on="2027-03-01", language="Português")
    install(world)
    world.site.comments.create(author=user, text="<b>Dry</b> in \\u0000 May 🌬\u2028")


def pages(client, project):
    """Each page's words, and its charts' data."""
    addresses = [reverse(name, args=[project.code]) for name in ("project", "revisions", "fleet")]
    addresses += [reverse("revision", args=[row.code]) for row in project.revisions.all()]
    for site in project.sites.alive():
        for scenario in site.scenarios.all():
            names = SITE_PAGES if site.chosen == scenario and site.comments.exists() else ()
            for name in names or ("scenario", "finance", "ranking"):
                addresses.append(reverse(name, args=[scenario.code]))
            addresses += [study.get_absolute_url() for study in scenario.studies.all()]
    pump = InstalledPump.objects.get(site__project=project)
    addresses += [reverse(name, args=[pump.code]) for name in ("long-test", "corrections")]
    addresses += [pump.get_absolute_url(), pump.site.chosen.sitewind.record.get_absolute_url()]
    for address in addresses:
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        assert "html" in response["Content-Type"], address
        yield re.sub(r"[0-9a-f-]{32,36}", "", text_of(response))


def test_a_project_comes_back_with_the_same_pages_and_the_same_archive(world, owner, monkeypatch):
    fill(world, owner)
    # One site has only its first estimate, and is to come back with just that.
    monkeypatch.setattr(RecommendAll, "for_waiting", lambda *arguments: None)
    stored_record(world)
    first = export(owner, world.project)
    rows = unpacked(first)
    assert len(rows["sizing.windrecord"]) == 1
    assert len({job["kind"] for job in rows["projects.job"]}) == 3
    assert "@" not in json.dumps([rows[name] for name in ("projects.comment", "projects.event")])
    assert ShareLink.objects.get().token_hash not in json.dumps(rows)

    copy = imported(world, first)
    ShareLink.objects.all().delete()
    theirs = world.client("stranger")
    assert copy.organisation == copy.prices.book_version.book.organisation != world.organisation
    assert copy.prices.annuity_table.organisation == copy.organisation
    assert [(m.user, m.role) for m in copy.memberships.all()] == [
        (world.people["stranger"], "owner")
    ]
    author = copy.sites.get(name=world.site.name).comments.get().author
    assert str(author) == "Amina أمينة"
    assert not author.is_active
    assert not author.has_usable_password()
    assert not ArchiveUpload.objects.exists()

    again = unpacked(export(theirs, copy))
    assert "Imported" in again["projects.event"].pop()["message"]["text"]
    assert again == rows
    ours = world.client("administrator")
    for before, after in zip(pages(ours, world.project), pages(theirs, copy), strict=True):
        assert after.replace("Theirs", "Ours") == before

    # The inputs still give the stored results, so saving them adds no snapshot.
    for site in copy.sites.alive():
        result = site.chosen.result
        with changes.changing(site.chosen, None):
            pass
        assert site.chosen.result == result


def test_every_model_of_a_project_is_archived_or_left_out_for_a_reason():
    def belongs(model, seen=()):
        links = [f.related_model for f in model._meta.concrete_fields if f.is_relation]
        return model is Project or any(
            belongs(to, (*seen, model)) for to in links if to not in seen
        )

    found = {model._meta.label_lower for model in apps.get_models() if belongs(model)}
    assert found - tables().keys() == LEFT_OUT.keys()
    for table in tables().values():
        assert set(table.links.values()) <= tables().keys(), table.name
        assert not [name for name in table.fields if "token" in name], table.name


def test_an_archive_of_the_first_format_still_opens(world):
    site = imported(world, FORMAT_1.read_bytes()).sites.get()
    page = world.client("stranger").get(site.get_absolute_url())
    assert site.chosen.result.cheapest in text_of(page)


def test_an_answer_that_was_waiting_is_worked_out_after_the_import(world, owner):
    give_record(world, steady_wind())
    cancel(Job.objects.active())
    site = imported(world, export(owner, world.project)).sites.get()
    appraisal = program(world.people["stranger"]).get(f"/sites/{site.code}/appraisal")
    assert appraisal["method"] == "record"
    assert not site.chosen.result.pending


def test_an_export_starts_again_when_the_project_changes(world):
    def add_site_once(share):
        if world.project.sites.count() == 1:
            load_site(world.project, read_example("sri-lanka"), None)

    content = writing.write_archive(world.project, world.people["owner"], add_site_once)
    assert len(unpacked(content)["projects.site"]) == 2


def put(table, path, value, line=0):
    def edit(rows):
        *steps, last = path.split(".")
        holder = rows[table][line]
        for step in steps:
            holder = holder[int(step) if step.isdigit() else step]
        holder[last] = value

    return table, edit


EDITS = [
    put("projects.site", "project", 2),
    put("projects.site", "chosen", None),
    put("projects.site", "chosen", 2),
    put("projects.site", "name", "x" * 201),
    put("projects.site", "name", "a\0b"),
    put("projects.site", "status", "lost"),
    put("projects.site", "latitude_deg", 91),
    put("projects.site", "altitude_m", float("nan")),
    put("projects.site", "created_at", "0001-01-01T00:00+05:00"),
    put("projects.project", "organisation", 1),
    put("projects.scenario", "result", 2),
    put("economics.pricebook", "is_default", True),
    put("economics.pricebookversion", "published_at", None),
    put("economics.price", "rate", "NaN"),
    put("economics.price", "currency", "$"),
    put("sizing.sitewind", "monthly_mean_m_s", {"a": 1}),
    put("sizing.sitewind", "record", 9),
    put("sizing.sitewind", "scenario", 2),
    put("projects.snapshot", "data.wind", None),
    put("projects.result", "data.verdict", {}),
    put("projects.result", "data.appraisal.options", []),
    put("projects.result", "data.verdict.headline.text", "%(gone)s"),
    put("projects.event", "message.text", "%999999999s"),
    put("projects.job", "status", "queued"),
    put("projects.job", "kind", "archive-import"),
    put("projects.job", "parameters.points", 3),
    ("projects.chunk", put("projects.chunk", "arrays", "AAAA")[1]),
    ("sizing.windrecordcontent", put("sizing.windrecord", "sha256", "0" * 64)[1]),
    ("economics.projectprices", lambda rows: rows.pop("economics.projectprices")),
]


def test_an_edited_archive_is_refused_and_leaves_nothing(world, owner):
    load_site(world.project, read_example("sri-lanka"), None)
    stored = stored_record(world)
    SiteWind.objects.update(record=stored)
    studies.study(world)
    sound = json.dumps(unpacked(export(owner, world.project)))
    counted = (Organisation, Project, PriceBook, WindRecord, User, ArchiveUpload)
    before = [model.objects.count() for model in counted]
    for number, (table, edit) in enumerate(EDITS):
        edit(rows := json.loads(sound))
        Tally.objects.all().delete()
        response = send(world, repacked(rows))
        work()
        job = Job.objects.filter(kind="archive-import").first()
        assert job.status == "failed", number
        assert job.problems[0]["values"]["place"].startswith(f"{table}.jsonl"), number
    assert "damaged or has been edited" in text_of(world.client("stranger").get(response.url))
    assert [model.objects.count() for model in counted] == before
    assert imported(world, repacked(json.loads(sound))).sites.count() == 2


def test_an_edit_by_hand_fails_the_checksum(world):
    with zipfile.ZipFile(FORMAT_1) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    files["projects.site.jsonl"] = files["projects.site.jsonl"].replace(b"Flam", b"Flim")
    response = send(world, zipped(files))
    work()
    assert "checksum" in text_of(world.client("stranger").get(response.url))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"name = 'A site file'", "is not a complete Windwell archive"),
        (lambda: FORMAT_1.read_bytes()[:-200], "is not a complete Windwell archive"),
        (lambda: zipped({"windwell.json": '{"format": 2}'}), "newer version of Windwell"),
        (lambda: zipped({"windwell.json": "[" * 100_000}), "damaged"),
    ],
)
def test_what_cannot_be_an_archive_is_refused_at_once(world, content, words):
    assert words in errors(send(world, content()))["file"]
    assert not Job.objects.exists()


@pytest.mark.parametrize("who", ["stranger", "owner"])
def test_only_its_administrator_imports_into_an_organisation(world, who):
    response = send(world, FORMAT_1.read_bytes(), who, into="Ours")
    assert "organisation" in errors(response)
    assert not Job.objects.exists()


def test_a_role_that_ends_while_the_job_waits_stops_it(world):
    send(world, FORMAT_1.read_bytes())
    world.people["stranger"].memberships.update(role="member")
    work()
    assert Job.objects.get().problems[0]["code"] == "not-permitted"
    assert Project.objects.count() == 1
