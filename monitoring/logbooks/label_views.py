"""Printable labels whose QR code opens a pump's logbook."""

from collections.abc import Iterable
from typing import Any

import qrcode
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import render
from django.views.decorators.http import require_safe
from qrcode.image.svg import SvgPathImage

from monitoring.models import InstalledPump
from monitoring.offline.pack import pumps_in_use
from projects.access import Request, needs
from projects.models import Project
from projects.models.scope import Action

LABELS_A_PAGE = 24
_ONLY_HERE = ("localhost", "127.0.0.1", "[::1]")


def _qr_code(address: str) -> str:
    """Return a QR code as SVG, which stays readable with a quarter of it damaged."""
    level = qrcode.constants.ERROR_CORRECT_Q
    image = qrcode.make(address, image_factory=SvgPathImage, error_correction=level)
    return str(image.to_string(encoding="unicode"))


def _labels(request: Request, pumps: Iterable[InstalledPump], **context: Any) -> HttpResponse:
    addresses = ((pump, request.build_absolute_uri(pump.get_absolute_url())) for pump in pumps)
    context["labels"] = [(pump, address, _qr_code(address)) for pump, address in addresses]
    context["only_here"] = split_domain_port(request.get_host())[0] in _ONLY_HERE
    return render(request, "monitoring/labels.html", context)


@needs(Action.OPEN_LOGBOOK, InstalledPump)
@require_safe
def pump_label(request: Request, pump: InstalledPump) -> HttpResponse:
    return _labels(request, [pump], pump=pump)


@needs(Action.OPEN_LOGBOOK, Project)
@require_safe
def project_labels(request: Request, project: Project) -> HttpResponse:
    pumps = pumps_in_use(request.user).filter(site__project=project)
    listed = pumps.select_related("site__project").order_by("site__name", "pk")
    page = Paginator(listed, LABELS_A_PAGE).get_page(request.GET.get("page"))
    return _labels(request, page, page=page)
