"""History events for a site's status, people and register facts, which no snapshot holds."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

from django.utils import translation

from common.engine.messages import Message, gettext_noop
from projects.engine.place import REGISTER_FACTS
from projects.models import Site, User
from projects.models.activity import Event

_STATUS = gettext_noop("Marked “%(name)s” as “%(status_text)s”.")
_PEOPLE = gettext_noop("Changed People at “%(site)s” from %(was)s to %(now)s.")
_FACT = gettext_noop("Changed %(fact_text)s at “%(site)s” from “%(was)s” to “%(now)s”.")
_CONDITION = gettext_noop("Changed Condition at “%(site)s” from “%(was_text)s” to “%(now_text)s”.")


def _event(site: Site, user: User | None, text: str, /, **values: Any) -> Event:
    message = asdict(Message("event", text, values))
    return Event(project_id=site.project_id, user=user, message=message)


def fact_events(site: Site, before: Mapping[str, Any], user: User | None) -> Iterator[Event]:
    """Yield an unsaved event for each register fact that a form has changed.

    An import has one event for all of them.
    """
    for key in REGISTER_FACTS:
        if before[key] == getattr(site, key):
            continue
        field: Any = Site._meta.get_field(key)
        with translation.override(None):
            label, words = str(field.verbose_name), dict(field.flatchoices)
            was, now = (str(words.get(v, v) or "–") for v in (before[key], getattr(site, key)))
        if key == "works":
            yield _event(site, user, _CONDITION, site=site.name, was_text=was, now_text=now)
        else:
            yield _event(site, user, _FACT, site=site.name, fact_text=label, was=was, now=now)


def site_events(site: Site, before: Mapping[str, Any], user: User | None) -> Iterator[Event]:
    """Yield unsaved events for the site's status and people, if they differ from `before`."""
    event = partial(_event, site, user)
    if before.get("status", site.status) != site.status:
        yield event(_STATUS, name=site.name, status_text=site.status.capitalize())
    if before.get("people", site.people) != site.people:
        was, now = ("–" if count is None else count for count in (before["people"], site.people))
        yield event(_PEOPLE, site=site.name, was=was, now=now)
