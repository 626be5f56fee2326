"""What a server loads once before it forks, so that no process's first pages wait for it."""

from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.template.loader import get_template
from django.urls import reverse
from django.utils import translation
from pydantic import ValidationError

from economics.engine.brief import read_appraisal
from economics.engine.findings import Findings
from economics.engine.systems.results import Recommendation


def warm() -> None:
    """Load the templates, the routes and the readers of stored results. It makes no query."""
    folder = Path(settings.ASSETS_DIR, "templates")
    for path in folder.rglob("*.html"):
        # Documents have an engine of their own.
        if "documents" not in path.parts[len(folder.parts) :]:
            get_template(path.relative_to(folder).as_posix())
    with translation.override(settings.LANGUAGE_CODE):
        reverse("home")
    for read in (Findings.from_json, Recommendation.from_json, read_appraisal):
        with suppress(ValidationError):
            read({"appraisal": {}})
