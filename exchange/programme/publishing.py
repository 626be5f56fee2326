"""Publishing a programme as a revision, whose links keep showing the published figures."""

from collections.abc import Sequence

from django.db import transaction

from exchange.models.documents import PublishedProgramme
from exchange.programme.engine.programme import Programme
from exchange.shortlist.lines import ShortlistLine
from projects.models import Project, User
from projects.models.sharing import Revision
from projects.sharing import publishing


@transaction.atomic
def publish(
    project: Project,
    programme: Programme,
    lines: Sequence[ShortlistLine],
    title: str,
    note: str,
    user: User,
) -> Revision:
    """Publish a programme as a revision. `lines` are in the order of the programme's numbers."""
    sites = [(line.site.name, line.result.pk) for line in lines]
    revision = publishing.publish(project, title, note, user, sites)
    PublishedProgramme.objects.create(revision=revision, data=programme.to_json())
    return revision


def published_in(revision: Revision) -> Programme | None:
    """Return a revision's programme, or None for a revision of all the project's sites."""
    stored = PublishedProgramme.objects.filter(revision=revision).first()
    return Programme.from_json(stored.data) if stored else None
