import pytest

from common.engine.messages import InputError
from sizing.readers import Choices, read_wind
from tests.grids import grids_in_process  # noqa: F401


@pytest.fixture
def path(tmp_path):
    return tmp_path / "era5.nc"


@pytest.fixture
def read(grids_in_process):  # noqa: F811
    def read(path, north=-6.25, east=35.75):
        return read_wind(path, Choices(latitude_deg=north, longitude_deg=east))

    return read


@pytest.fixture
def refused(read):
    def refused(*arguments):
        with pytest.raises(InputError) as caught:
            read(*arguments)
        return str(caught.value)

    return refused
