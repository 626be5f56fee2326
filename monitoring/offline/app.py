"""The web app that a phone installs: its manifest, its one page and its service worker."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from common.version import __version__

_WORKER_SCRIPTS = ("store", "outbox", "worker")
_PAGES = r"^/(logbooks/|pumps/[0-9a-f-]{36}/(reading/|event/)?)?$"
"""The addresses at which the kept page stands in."""


def manifest() -> dict[str, Any]:
    icon = {"type": "image/png", "purpose": "any maskable"}
    return {
        "id": reverse("logbooks"),
        "name": _("Windwell logbook"),
        "short_name": "Windwell",
        "start_url": reverse("logbooks"),
        "scope": reverse("home"),
        "display": "standalone",
        "theme_color": "#10344b",
        "background_color": "#f4f6f8",
        "icons": [
            icon | {"src": static(f"icons/logbook-{side}.png"), "sizes": f"{side}x{side}"}
            for side in (192, 512)
        ],
    }


def offline_page() -> str:
    """Render the offline page without a request, so that it contains no personal data."""
    return render_to_string("monitoring/offline/page.html", {"offline_page": True})


def _files_of(page: str) -> list[str]:
    return sorted(set(re.findall(rf' (?:href|src)="({settings.STATIC_URL}[^"]+)"', page)))


def _worker_scripts() -> list[str]:
    return [static(f"js/logbook/{name}.js") for name in _WORKER_SCRIPTS]


def version_of(page: str) -> str:
    """Return a version that changes with the release, the language, the page and its files."""
    version = hashlib.sha256(f"{__version__} {_worker_scripts()} {page}".encode())
    for address in (*_files_of(page), *_worker_scripts()):
        # A collected file has its content's hash in its name, under which none is found.
        if path := finders.find(address.removeprefix(settings.STATIC_URL)):
            version.update(Path(path).read_bytes())
    return version.hexdigest()[:16]


def service_worker() -> str:
    """Return the service worker's script, which a browser reinstalls whenever it changes."""
    page = offline_page()
    app = {
        "version": version_of(page),
        "page": f"{reverse('offline-page')}?language={get_language()}",
        "files": _files_of(page),
        "pages": _PAGES,
        "home": reverse("home"),
        "outbox": reverse("outbox"),
    }
    return f"const APP = {json.dumps(app)};\nimportScripts(...{json.dumps(_worker_scripts())});\n"
