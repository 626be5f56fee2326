"""Who may read an organisation's prices: only its members.

A project member from outside the organisation sees the name of the version in use, and the prices
that each site uses.
"""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from economics.models import PriceBook, PriceBookVersion, ProjectPrices
from projects.models import Organisation, Project, User


def reads_rows(user: User, version: PriceBookVersion) -> bool:
    return PriceBook.objects.permitted(user).filter(pk=version.book_id).exists()


def require_rows(user: User, version: PriceBookVersion) -> None:
    if not reads_rows(user, version):
        raise PermissionDenied(_("Only the organisation's members may read this price book."))


def reads_history(user: User, project: Project) -> bool:
    """Return whether the user may read every price book that the project has used.

    The project's history contains rows of those books.
    """
    if Organisation.objects.permitted(user).filter(pk=project.organisation_id).exists():
        return True
    versions = PriceBookVersion.objects.open_in(project.organisation_id)
    public = {version.reference for version in versions if not version.book.organisation_id}
    public -= {version.reference for version in versions if version.book.organisation_id}
    messages = project.price_changes.values_list("message", flat=True)
    former = {message.get("values", {}).get("before") for message in messages} - {None}
    return former <= public and reads_rows(user, ProjectPrices.of(project).book_version)
