"""The copy of a user's pumps that a phone keeps, sent in parts so that only changes are resent."""

from typing import Any

from django.db.models import Count, Max, Prefetch, QuerySet, Sum
from django.template.loader import get_template

from common.text.preferences import current_system
from common.web.tokens import digest
from monitoring.models import Happening, InstalledPump, Reading
from monitoring.offline import app
from monitoring.offline.entries import EVENT, READING, SHORT_TEST, new_entry_form, shape_of
from projects.models import Site, User
from projects.models.scope import Action

PUMPS_A_PART = 25
LAST_READINGS, LAST_EVENTS = 3, 2
_KINDS = ("", "breakdown", "repair", "maintenance")
"""Those of the buttons in templates/monitoring/_log_buttons.html."""


def pumps_in_use(user: User, action: Action = Action.OPEN_LOGBOOK) -> QuerySet[InstalledPump]:
    return InstalledPump.objects.permitted(user, action).filter(site__status=Site.Status.INSTALLED)


def _edition() -> str:
    """Return a version that changes with the app, and with the reader's language and units."""
    return f"{app.version_of(app.offline_page())}-{current_system()}"


def _writable(user: User) -> set[int]:
    return set(pumps_in_use(user, Action.LOG).values_list("pk", flat=True))


def stamps(user: User) -> list[str]:
    """Return a stamp for each part, which changes with the part but is cheaper to calculate."""
    pumps, writable, edition = pumps_in_use(user), _writable(user), _edition()
    counted = [
        {
            pump: rest
            for pump, *rest in model.objects.filter(pump__in=pumps, deleted_at=None)
            .order_by()
            .values_list("pump")
            .annotate(Count("pk"), Max("pk"), Sum("version"))
        }
        for model in (Reading, Happening)
    ]
    shown = ("version", "site__name", "site__reference", "site__project__name")
    facts = [
        (pk, rest, pk in writable, [each.get(pk) for each in counted])
        for pk, *rest in pumps.order_by("pk").values_list("pk", *shown)
    ]
    starts = range(0, len(facts), PUMPS_A_PART)
    return [digest(repr((edition, facts[at : at + PUMPS_A_PART])))[:12] for at in starts]


def _last(model: Any, name: str, count: int) -> Any:
    rows = model.objects.filter(deleted_at=None).order_by("-at", "-pk")
    return Prefetch(name, rows[:count], to_attr=f"last_{name}")


def part(user: User, number: int) -> list[dict[str, Any]]:
    """Return one part's pumps, with their last entries as the field role sees them."""
    pumps: Any = (
        pumps_in_use(user)
        .select_related("site__project")
        .prefetch_related(
            _last(Reading, "readings", LAST_READINGS), _last(Happening, "happenings", LAST_EVENTS)
        )
        .order_by("pk")[number * PUMPS_A_PART : (number + 1) * PUMPS_A_PART]
    )
    writable, edition, line = _writable(user), _edition(), get_template("monitoring/_entry.html")

    def last_entries(pump: Any) -> str:
        entries = sorted([*pump.last_readings, *pump.last_happenings], key=lambda row: row.at)
        return "".join(line.render({"entry": entry, "pump": pump}) for entry in reversed(entries))

    return [
        {
            "code": pump.code,
            "name": pump.site.name,
            "reference": pump.site.reference,
            "project": pump.site.project.name,
            "people": pump.people,
            "entries": last_entries(pump),
            "forms": f"{shape_of(pump)}-{edition}" if pump.pk in writable else None,
        }
        for pump in pumps
    ]


def blank_forms(pump: InstalledPump) -> dict[str, dict[str, str]]:
    """Return the blank forms by name, for every pump of this shape. The phone sets their time."""
    names = [READING, *(f"{EVENT}-{kind}" for kind in _KINDS)]
    names += [SHORT_TEST] if pump.built.has("short_test") else []
    forms = (new_entry_form(pump, name) for name in names)
    return {form.name: {"title": form.title, "fields": form.as_html()} for form in forms}
