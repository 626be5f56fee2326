"""The views that import and export readings, and that print blank logbook sheets."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.engine import limits
from common.spreadsheets import CSV_TYPE, write_csv
from common.text.quantities import symbol
from common.web.downloads import download
from monitoring.engine import columns
from monitoring.engine.description import ENGINE_METERS, METERS
from monitoring.engine.files import as_sheet
from monitoring.logbooks.forms import ReadingsFileForm
from monitoring.logbooks.importing import ReadingsImport
from monitoring.models import Happening, InstalledPump, Reading
from projects.access import Request, needs
from projects.imports.views import upload_page
from projects.models.scope import Action
from projects.sites.editing import posted


@needs(Action.LOG, InstalledPump)
def import_readings(request: Request, pump: InstalledPump) -> HttpResponse:
    return upload_page(
        request,
        ReadingsImport,
        pump,
        ReadingsFileForm(posted(request), request.FILES or None, pump),
        "monitoring/import.html",
        title=_("Import readings"),
        button=_("Preview"),
        pump=pump,
        columns=[columns.names_for(column.key) for column in columns.columns_of(pump.built)[1:]],
        example=next(as_sheet((), pump.built, symbol("m")))[:4],
        most_rows=limits.LOGBOOK_SHEET_ROWS,
    )


@needs(Action.VIEW, InstalledPump)
@require_safe
def export_readings(request: Request, pump: InstalledPump) -> HttpResponse:
    rows = as_sheet((row.part for row in pump.readings.alive()), pump.built, symbol("m"))
    name = _("%(site)s readings") % {"site": pump.site.name}
    return download(write_csv(rows), CSV_TYPE, name, "csv")


@needs(Action.OPEN_LOGBOOK, InstalledPump)
@require_safe
def blank_sheets(request: Request, pump: InstalledPump) -> HttpResponse:
    def heading(model: Any, key: str) -> str:
        unit = pump.meter_symbol(key) if key in METERS else symbol(key)
        return f"{model._meta.get_field(key).verbose_name} ({unit})"

    def readings(*keys: str) -> list[str]:
        return [heading(Reading, key) for key in keys if built.has(key)]

    built, day, by = pump.built, _("Date"), _("Initials")
    events = _("Breakdowns, repairs, maintenance and furling")
    sheets = {
        _("Meter readings"): [
            *(day, _("Time"), *readings(*METERS, *ENGINE_METERS, "fuel_l", "water_level_m")),
            *(_("Meter that passed through zero, or is new"), by),
        ],
        events if built.has("furled") else _("Breakdowns, repairs and maintenance"): [
            *(day, _("Time"), *([_("Which pump")] if built.second_technology else [])),
            _("What happened, and why"),
            *(heading(Happening, key) for key in ("stopped_hours", "work_hours")),
            *(_("Cost (%(currency)s)") % {"currency": pump.currency}, _("Spent on"), by),
        ],
    }
    if built.has("short_test"):
        sheets[_("Short-term test: one line every ten minutes")] = [
            *(day, _("Time, with seconds"), *readings("wind_run_km", "pumped_m3")),
            *(_("Rotor's turn counter"), *readings("water_level_m", "discharge_head_m"), by),
        ]
    context = {"pump": pump, "sheets": sheets.items(), "lines": range(27)}
    return render(request, "monitoring/blank_sheets.html", context)
