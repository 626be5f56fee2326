"""Puts something into every table of an empty installation."""

import tempfile
from pathlib import Path

from allauth.account.models import EmailAddress, EmailConfirmation
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP
from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import Group, Permission
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from common.version import __version__
from common.web.tokens import digest
from economics.engine.studies.plan import Span, StudyPlan
from economics.models.catalogue import OwnMill, SiteCatalogue
from economics.models.options import SiteOwned
from economics.models.prices import PriceOverride
from economics.models.scheme import SiteScheme
from economics.prices.project.overrides import overriding
from economics.studies.jobs import StudyJob
from exchange.archive.jobs import ImportArchive
from exchange.archive.writing import write_archive
from exchange.engine.sitefile import parse_site, read_example
from exchange.models.api import ApiKey
from exchange.models.documents import Logo, Tender
from exchange.models.shortlist import AssumptionCheck, ShortlistCriteria, ShortlistPin
from exchange.programme import publishing
from exchange.programme.gathering import programme_of, shortlist_for_programme
from exchange.sites.loading import load_site
from monitoring.models import Correction, InstalledPump
from monitoring.models.adopted import AdoptedValues
from monitoring.models.reviews import StoredReview
from monitoring.offline.photos import as_photo
from projects.imports import running
from projects.imports.kinds import ImportKind
from projects.jobs import runner
from projects.models import Installation, Organisation, Project, User, Worker
from projects.models.assumed import SiteAssumed
from projects.models.rates import Tally
from projects.models.sendings import Sending
from projects.models.sharing import ShareLink
from projects.people import invitations
from projects.sharing import publishing as sharing
from projects.sites import changes
from sizing.models.records import FetchedYear
from sizing.models.siting import SiteObstacle, SiteSiting
from sizing.records import uploads
from sizing.records.arrival import RecordDestination
from sizing.records.grids import store_grid
from sizing.records.stored import store_record
from sizing.records.using import use_record
from tests.economics.catalogue.mills import MILL, PRICE
from tests.grids import months, write_grid
from tests.hourly_sites import steady_wind, work
from tests.releases import known

SITE_FILE = Path(__file__).parent / __version__ / "site.toml"


def people():
    owner = User.objects.create_superuser(known.EMAIL, known.PASSWORD)
    EmailConfirmation.create(EmailAddress.objects.create(user=owner, email=owner.email))
    TOTP.activate(owner, known.TOTP_SECRET)
    RecoveryCodes.activate(owner)
    ApiKey.objects.create(user=owner, name="Register", token_hash=digest(known.API_KEY))
    Client().force_login(owner)
    cache.set("attempts", 1)
    Tally.objects.create(key="0" * 64, count=1, ends_at=timezone.now())
    Sending.objects.create(key="0" * 64, user=owner)

    clerk, group = User.objects.create_user("clerk@example.org"), Group.objects.create(name="Desk")
    group.permissions.add(Permission.objects.get(codename="view_organisation"))
    clerk.groups.add(group)
    clerk.user_permissions.add(Permission.objects.get(codename="change_cataloguepump"))
    LogEntry.objects.log_actions(owner.pk, [clerk], CHANGE)
    # The last key that was given out then belongs to no row.
    User.objects.create_user("gone@example.org").delete()

    organisation = Organisation.objects.create(name="Água e Vento ماء")
    organisation.memberships.create(user=owner, role="administrator")
    Logo.objects.create(organisation=organisation, png=known.LOGO)
    OwnMill.objects.create(organisation=organisation, **MILL | PRICE)
    invitations.invite(organisation, "invited@example.org", "member", owner)
    return owner, organisation


def sites(project, owner):
    site = load_site(project, parse_site(SITE_FILE.read_bytes()), owner)
    site.comments.create(author=owner, text=known.COMMENT)
    offer = {"price": "5000.125", "life_years": 10, "upkeep_per_year": 100, "rotor_diameter_m": 4}
    site.chosen.bids.create(supplier="Supplier A", currency="USD", **offer)
    Tender.objects.create(scenario=site.chosen, closes_on="2027-03-01")
    ShortlistCriteria.objects.create(project=project, count=20, within="country=Kenya")
    ShortlistPin.objects.create(site=site, is_in=True)
    AssumptionCheck.objects.create(result=site.chosen.result, version=0)
    price = project.prices.book_version.prices.first()
    with overriding(project, owner):
        PriceOverride.objects.create(project=project, **price.stated() | {"rate": 321})

    measured = load_site(project, read_example("flamengos"), owner).chosen
    with changes.changing(measured, owner):
        use_record(measured, store_record(project.organisation_id, "Mast", steady_wind()))
        SiteOwned.objects.create(scenario=measured, pipe_length_m=20)
        SiteCatalogue.objects.create(scenario=measured, follows=True, makes=["Kestrel"])
        SiteScheme.objects.create(scenario=measured, troughs=2)
        SiteAssumed.objects.create(scenario=measured, marks={"scheme.troughs": {"value": 2}})
        siting = SiteSiting.objects.create(scenario=measured, prevailing_wind_deg=45)
        SiteObstacle.objects.create(siting=siting, height_m=3, distance_m=90, direction_deg=200)
    changes.delete_site(load_site(project, read_example("sao-filipe"), owner), owner)
    work()

    project.sites.update(country="Kenya")
    made = programme_of(shortlist_for_programme(project), project)
    publishing.publish(project, *made, "Programme", "", owner)
    link = ShareLink(revision=sharing.publish(project, "Offer", "", owner), label="Client")
    sharing.issue(link, owner)
    ShareLink.objects.update(token_hash=digest(known.SHARE_TOKEN))
    return project.sites.get(pk=site.pk)


def logbook(site):
    built = {"water_level_m": 20, "discharge_head_m": 3, "rotor_diameter_m": 3, "hub_height_m": 10}
    pump = InstalledPump.objects.create(
        site=site,
        prediction=site.chosen.result,
        installed_on="2024-01-01",
        air_density_kg_m3=1.2,
        **built,
    )
    pump.readings.create(at="2024-01-02T08:00:00.123456Z", wind_run_km=0, pumped_m3=0)
    reading = pump.readings.create(at="2024-01-09T08:00Z", wind_run_km=3000, pumped_m3=70)
    pump.happenings.create(at="2024-01-05T08:00Z", kind="maintenance", parts_cost="12.5")
    change = {"before": {"pumped_m3": 7}, "after": {"pumped_m3": 70}}
    Correction.objects.create(pump=pump, reading=reading, reason="A slip", **change)
    AdoptedValues.objects.create(organisation=site.project.organisation, figures={})
    StoredReview.objects.create(pump=pump, digest="Of other readings", data={})
    pump.photos.create(reading=reading, jpeg=as_photo(known.LOGO))


def climate(organisation, owner):
    FetchedYear.objects.create(
        organisation=organisation, cell="power 15 -23.75", year=2020, packed=bytes(range(256))
    )
    with tempfile.TemporaryDirectory() as folder:
        path = write_grid(Path(folder) / "era5.nc", {"si10": 4}, months())
        with path.open("rb") as file:
            store_grid(file, "Region", organisation.pk, owner)


def unfinished(site, owner):
    """Uploads that wait for an answer or a worker, and a study whose worker has died."""
    organisation = site.project.organisation
    file = SimpleUploadedFile("mast.csv", known.WIND_FILE)
    upload = uploads.hold(file, "Second mast", RecordDestination(organisation.pk, owner, None))
    uploads.settle(upload, uploads.read(upload))
    running.start(ImportKind.by_name["sites"], site.project, owner, "", b"name\nWell\n", {})

    span = Span(key="money.real_interest_percent", values=(5, 10))
    plan = StudyPlan(kind="sweep", spans=(span,), outputs=("option.1.unit_cost",))
    StudyJob.start(site.chosen, owner, plan, "Interest")
    runner.claim().job.chunks.exclude(held_until=None).update(held_until=timezone.now())
    ImportArchive.start(organisation, owner, bytes(range(256)))
    Worker.objects.create(name="celery@worker", seen_at="2024-01-01T00:00Z")


def fill():
    call_command("migrate", verbosity=0)
    Installation.get()
    owner, organisation = people()
    project = changes.create_project(Project(organisation=organisation, name="Santiago"), owner)
    site = sites(project, owner)
    logbook(site)
    climate(organisation, owner)
    unfinished(site, owner)
    return project, owner


def fill_and_archive():
    """Fill an installation that is migrated as a user's is, and return its project's archive."""
    return write_archive(*fill(), lambda share: None)
