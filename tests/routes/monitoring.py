from monitoring.logbooks import logbook
from tests.monitoring import pumps
from tests.routes import (
    ADMINISTRATORS,
    EDIT,
    LOG,
    OPEN_LOGBOOK,
    SIGNED_IN,
    VIEW,
    Route,
    organisation,
    project,
    scenario,
)

US_METERS = {"wind_run_unit": "mi", "water_unit": "gal"}


def pump(world):
    return [pumps.install(world, **US_METERS).code]


def reading(world):
    entry = pumps.reading(0, pumped_m3=1)
    return [logbook.add_readings(pumps.install(world, **US_METERS), [entry], None)[0].code]


def happening(world):
    return [
        logbook.add_happening(pumps.install(world, **US_METERS), pumps.event(0, "note"), None).code
    ]


ROUTES = {
    # The field role is sent on from here to its logbooks, and sees nothing of the page.
    "project": Route(OPEN_LOGBOOK, project),
    "fleet": Route(VIEW, project),
    "fleet-values": Route(ADMINISTRATORS, organisation),
    "installation": Route(VIEW, scenario, post=EDIT),
    "installation-edit": Route(EDIT, scenario),
    "logbooks": Route(SIGNED_IN),
    "logbook": Route(OPEN_LOGBOOK, pump),
    "blank-sheets": Route(OPEN_LOGBOOK, pump),
    "reading-new": Route(LOG, pump),
    "happening-new": Route(LOG, pump),
    "readings-import": Route(LOG, pump),
    "readings-export": Route(VIEW, pump),
    "long-test": Route(VIEW, pump),
    "short-test": Route(VIEW, pump),
    "corrections": Route(VIEW, pump),
    "calibration": Route(VIEW, pump, post=EDIT),
    "reading-correct": Route(EDIT, reading),
    "happening-correct": Route(EDIT, happening),
}
