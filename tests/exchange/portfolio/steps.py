"""What people do to sites between an import's steps."""

from django.urls import reverse

from monitoring.engine.description import Built
from monitoring.logbooks import logbook
from projects.models import Site
from sizing.models import SiteWater
from tests.monitoring.pumps import BUILT
from tests.pages import text_of


def demand(site):
    return SiteWater.of(site.chosen).demand_m3_per_day


def edit_place(client, site, **changes):
    stored = Site.objects.values("name", "reference", "people").get(pk=site.pk)
    typed = {key: value for key, value in (stored | changes).items() if value is not None}
    return client.post(reverse("site-edit", args=[site.code]), typed)


def history(client, project):
    return text_of(client.get(reverse("activity", args=[project.code])))


def record_pump(site):
    logbook.install(site, Built(**BUILT), None, None)
