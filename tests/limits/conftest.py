import sys
from importlib import import_module

import pytest
from django.template.loader import get_template
from django.urls import reverse


@pytest.fixture(scope="session", autouse=True)
def _loaded_once():
    """Each capped process would otherwise import these again."""
    if sys.platform != "linux":
        pytest.skip("Capping a process's memory needs Linux.")
    reverse("home")
    get_template("projects/form.html")
    for name in ("openpyxl", "pandas", "exchange.archive.reading"):
        import_module(name)
