"""Uses a stored installation with today's code, and tells what it saw."""

import base64
import gzip
import hmac
import time
import tomllib

from django.conf import settings
from django.contrib.auth.models import Permission
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from economics.models import PriceBook
from monitoring.models import InstalledPump
from projects.models import Project, User
from projects.models.imports import Import
from projects.models.sharing import ShareLink
from projects.sharing.publishing import issue
from sizing.models.records import WindRecord, WindUpload
from tests.hourly_sites import work
from tests.pages import text_of
from tests.releases import known, losses

PROJECT_PAGES = ("project", "dashboard", "fleet", "revisions", "activity", "project-prices")
SITE_PAGES = (
    *("scenario", "water", "wind", "wind-pump", "money", "demand", "hours", "finance", "ranking"),
    *("studies", "bids", "history", "site-export"),
)


def one_time_code():
    """RFC 6238, with its default 30 seconds and six digits."""
    step = int(time.time() // 30).to_bytes(8)
    mac = hmac.digest(base64.b32decode(known.TOTP_SECRET), step, "sha1")
    return f"{(int.from_bytes(mac[mac[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def signed_in():
    client = Client()
    client.post(reverse("account_login"), {"login": known.EMAIL, "password": known.PASSWORD})
    assert client.get("/").status_code == 302, "The second factor wasn't asked for."
    client.post(reverse("mfa_authenticate"), {"code": one_time_code()})
    return client


def opened(client, name, *arguments):
    response = client.get(reverse(name, args=arguments))
    assert response.status_code == 200, f"{name} answers {response.status_code}"
    return response


def from_api(site, part):
    program = Client(headers={"Authorization": f"Bearer {known.API_KEY}"})
    return program.get(f"/api/sites/{site.code}/{part}").json()


def annual_costs(site):
    options = from_api(site, "appraisal")["options"]
    return {option["name"]: round(option["annual_cost"], 2) for option in options}


def visit():
    settings.ALLOWED_HOSTS.append("testserver")
    client, project = signed_in(), Project.objects.get(name="Santiago")
    site, measured = project.sites.alive().order_by("pk")
    for name in PROJECT_PAGES:
        opened(client, name, project.code)
    for name in SITE_PAGES:
        opened(client, name, site.chosen.code)
    opened(client, "hours", measured.chosen.code)
    opened(client, "record", WindRecord.objects.get(name="Mast").code)
    pump = InstalledPump.objects.get(site=site)
    opened(client, "logbook", pump.code)

    (waiting,) = Import.objects.all()
    opened(client, "sites-preview", waiting.code)

    study = site.chosen.studies.get()
    study_was = study.job.status
    work()
    opened(client, "study", study.code)
    assert "New sites1 " in text_of(opened(client, "sites-preview", waiting.code))
    client.post(reverse("comments", args=[site.chosen.code]), {"text": "Added later"})
    comments = text_of(opened(client, "comments", site.chosen.code))
    clerk = User.objects.get(email="clerk@example.org")
    return {
        "organisation": project.organisation.name,
        "annual costs": annual_costs(site),
        "shared page names the site": site.name
        in text_of(opened(Client(), "shared-site", known.SHARE_TOKEN, 1)),
        "comments shown": [text for text in (known.COMMENT, "Added later") if text in comments],
        "logo": opened(client, "logo-picture", project.organisation.code).content,
        "wind file": gzip.decompress(WindUpload.objects.get().packed),
        "deleted sites": [gone.name for gone in project.sites.exclude(deleted_at=None)],
        "bid": str(site.chosen.bids.get().price.normalize()),
        "first reading": pump.readings.earliest("at").at.isoformat(),
        "study": (study_was, site.chosen.studies.get().job.status),
        "clerk may": sorted(clerk.get_all_permissions()),
        "starter books": PriceBook.objects.filter(slug="starter").count(),
        "permissions to add a user": Permission.objects.filter(codename="add_user").count(),
        "key of the next user": User.objects.create_user("next@example.org").pk,
    }


def visit_additions():
    """Open what releases since 0.2.0 store, and tell what it holds."""
    settings.ALLOWED_HOSTS.append("testserver")
    client, owner = Client(), User.objects.get(email=known.EMAIL)
    client.force_login(owner)
    project = Project.objects.get(name="Santiago")
    site = project.sites.alive().earliest("pk")
    systems = from_api(site, "recommendation")["systems"]
    exported = tomllib.loads(opened(client, "site-export", site.chosen.code).content.decode())
    opened(client, "shortlist", project.code)
    programme = project.revisions.get(title="Programme")
    token = issue(ShareLink(revision=programme, label="Fund", allows_downloads=True), owner)
    photo = InstalledPump.objects.get(site=site).photos.get()
    return {
        "assumed": sorted(exported["assumed"]["inputs"]),
        "own mills of the site": [mill["name"] for mill in exported["catalogue"]["mill"]],
        "obstacles": [each["name"] for each in exported["siting"]["obstacle"]],
        "scheme": {key: exported["scheme"][key] for key in ("tap_stands", "tap_stand_price")},
        "owned pipe": exported["owned"]["pipe_length_m"],
        "pumps in the stored answer": sorted({p["option"] for s in systems for p in s["pumps"]}),
        "programme": opened(Client(), "shared-programme-xlsx", token).content[:2],
        "photo": opened(client, "photo", photo.code)["Content-Type"],
    }


def visit_release(version):
    """The additions come first, so that no worker has yet replaced the stored answer."""
    return ({} if version == "0.1.0" else visit_additions()) | visit()


def restore_and_visit(backup, version):
    call_command("restore", backup)
    return visit_release(version)


def migrate_and_visit(database, version):
    before = losses.values(database)
    call_command("migrate", verbosity=0)
    return losses.lost(before, losses.values(database)), visit_release(version)
