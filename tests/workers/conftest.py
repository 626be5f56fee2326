from contextlib import ExitStack

import pytest

from tests import services
from tests.workers.installation import Composed, Embedded

KINDS = {"embedded": Embedded, "postgresql-redis": Composed}


@pytest.fixture(scope="module")
def installed(request, tmp_path_factory):
    services.needs_linux("finding and pausing workers")
    with ExitStack() as stack:
        yield KINDS[request.param](tmp_path_factory.mktemp("workers"), stack).open()


@pytest.fixture
def installation(installed):
    if installed.parent.poll() is not None:
        installed.start_workers()
    yield installed
    installed.release("*")


def pytest_generate_tests(metafunc):
    """The tests of `serve` share the first installation, and so run before the second starts."""
    if "installed" in metafunc.fixturenames:
        kinds = ["embedded"] if metafunc.function.__name__.startswith("test_serve_") else KINDS
        metafunc.parametrize("installed", kinds, indirect=True, scope="module")
