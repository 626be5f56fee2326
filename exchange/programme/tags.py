"""Template tags that show a published programme on a revision's pages."""

from django import template

from exchange.programme.parts import ProgrammeSection
from exchange.programme.publishing import published_in
from exchange.programme.sections import sections_of
from projects.models.sharing import Revision

register = template.Library()


@register.simple_tag
def programme_sections(revision: Revision) -> list[ProgrammeSection]:
    """Return the sections of a revision's programme, or none if it has no programme."""
    programme = published_in(revision)
    return sections_of(programme) if programme else []
