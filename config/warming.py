"""What a server loads once before it forks, so that no process's first pages wait for it."""

from contextlib import suppress
from importlib import import_module
from pathlib import Path

from celery import current_app
from django.conf import settings
from django.template.loader import get_template
from django.urls import reverse
from django.utils import translation
from pydantic import ValidationError

from common.engine import spelling
from common.text.default_names import named
from economics.engine.brief import Brief, read_appraisal
from economics.engine.findings import Findings
from economics.engine.systems.results import Recommendation
from exchange.help import glossary


def warm() -> None:
    """Load the templates, routes, libraries and tables of the busiest pages. It makes no query."""
    folder = Path(settings.ASSETS_DIR, "templates")
    for path in folder.rglob("*.html"):
        # Documents have an engine of their own.
        if "documents" not in path.parts[len(folder.parts) :]:
            get_template(path.relative_to(folder).as_posix())
    with translation.override(settings.LANGUAGE_CODE):
        reverse("home")
        named("")
        glossary.used_in("")
    spelling.pattern("a")
    for library in ("matplotlib.ft2font", "typst"):
        import_module(library)
    # This loads the broker's library, and doesn't connect.
    current_app.connection_for_write().release()
    for read in (Brief.from_json, Findings.from_json, Recommendation.from_json, read_appraisal):
        with suppress(ValidationError):
            read({"appraisal": {}})
