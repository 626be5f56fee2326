"""The Annex's two sheets, as a project for each new organisation."""

from typing import Any

from django.utils.translation import gettext as _

from monitoring.engine import annex
from monitoring.logbooks import logbook
from projects.models import Organisation, Project, User
from projects.sites.changes import create_project, start_scenario


def add_annex_example(organisation: Organisation, user: User, **unused: Any) -> None:
    project = Project(
        organisation=organisation,
        name=_("Example: two pumps in the field"),
        description=_(
            "Open a site, and then its tab “In the field”. The readings are from the Annex to Van "
            "Meel and Smulders (1989). The Annex states no design, cost, type or tower for these "
            "pumps, and no date for the short-term test, so the type, the tower and the dates are "
            "assumed."
        ),
    )
    create_project(project, user)
    sheets = {
        _("Short-term test (sheet 4.1)"): annex.short_test(),
        _("Half a year's readings (sheet 5.1)"): annex.long_test(),
    }
    for name, sheet in sheets.items():
        site = start_scenario(project.sites.create(name=name)).site
        logbook.add_readings(logbook.install(site, sheet.built, None, user), sheet.readings, None)
