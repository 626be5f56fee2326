"""What a revision's pages take from the programme document."""

from django import template

from exchange.programme.parts import ProgrammeSection
from exchange.programme.publishing import published_in
from exchange.programme.sections import sections_of
from projects.models.sharing import Revision

register = template.Library()


@register.simple_tag
def programme_sections(revision: Revision) -> list[ProgrammeSection]:
    """Empty for a revision that wasn't published from the shortlist."""
    programme = published_in(revision)
    return sections_of(programme) if programme else []
