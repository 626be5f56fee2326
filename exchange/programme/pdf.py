"""The programme's sections as a PDF."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from exchange.documents.paper import Letterhead, make_pdf
from exchange.programme.engine.programme import Programme
from exchange.programme.sections import sections_of


def programme_pdf(programme: Programme, head: Letterhead, note: str = "") -> bytes:
    context = {"sections": sections_of(programme), "note": note}
    return make_pdf("programme.html", context, _("Water supply programme"), head, _names(programme))


def _names(programme: Programme) -> Sequence[Sequence[str]]:
    """Return the text that users entered, which may be written from right to left."""
    return [(p.name, p.district, p.country) for p in (line.place for line in programme.lines)]
