import pytest

from monitoring.logbooks import logbook
from tests.monitoring import pumps


@pytest.fixture
def pump(world):
    installed = pumps.install(world)
    logbook.add_readings(installed, [pumps.reading(0, pumped_m3=950)], None)
    return installed
