"""Made-up spreadsheets of sites, and importing them as a browser would."""

import calendar
import random

from django.urls import reverse

from common.spreadsheets import write_csv
from projects.imports import steps
from projects.models.imports import Import
from tests.imports import send, settled

MONTHS = [f"wind_{month.lower()}_m_s" for month in calendar.month_abbr[1:]]
HEADINGS = ["reference", "name", "latitude_deg", "longitude_deg", "people", "pumping_height_m"]


def made_up_rows(count, west_deg=34.5, south_deg=-8):
    """Villages in a square of six degrees, each with its own demand, head and wind."""
    draw = random.Random(count)
    yield [*HEADINGS, *MONTHS]
    for number in range(1, count + 1):
        longitude = (west_deg + draw.uniform(0, 6) + 180) % 360 - 180
        place = [round(south_deg + draw.uniform(0, 6), 4), round(longitude, 4)]
        mean_m_s = draw.uniform(2.5, 8)
        wind = [round(mean_m_s * draw.uniform(0.85, 1.15), 1) for _ in MONTHS]
        water = [draw.randrange(50, 1500), draw.randrange(5, 80)]
        yield [f"V-{number:05}", f"Village {number:05}", *place, *water, *wind]


def upload(client, project, content, name="sites.csv"):
    """The preview of a file, which is bytes, text or rows."""
    if not isinstance(content, bytes):
        content = content.encode() if isinstance(content, str) else write_csv(content)
    return send(client, reverse("sites-upload", args=[project.code]), content, name)


def answer(client, preview, **changes):
    """Send a preview's form, with some of its choices changed. Gives the page that follows."""
    sent = preview.context["form"].answers | changes
    return settled(client, client.post(preview.request["PATH_INFO"], sent, follow=True))


def confirm(client, preview):
    """Press Import on a preview."""
    return answer(client, preview, **{"import": preview.context["digest"]})


def plan_of(preview):
    held = Import.objects.get(pk=preview.context["held"].pk)
    return steps.plan(held, held.target, steps.read(held)).work


def notes_of(preview):
    return [note["code"] for note in preview.context["shown"]["notes"]]
