"""The list of wind records, a record's page, and what is done with a stored record."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.engine.messages import InputError
from common.text import quantities
from common.text.searching import search
from projects.access import Request, needs
from projects.deleting.acts import deleted_of, page_of
from projects.deleting.views import delete_page
from projects.models import Installation, Organisation, Scenario
from projects.models.scope import Action
from projects.sites.editing import posted
from sizing.engine.analysis import long_term
from sizing.engine.record import Kind
from sizing.engine.site_wind import LEAST_DAYS_IN_MONTH
from sizing.models.grids import ClimateGrid
from sizing.models.records import WindRecord, WindUpload
from sizing.records import charts
from sizing.records.arrival import NextPage, use_at_site
from sizing.records.forms import ChooseRecordForm, CorrectionForm, add_refusal
from sizing.records.stored import readings_of, store_record, summary_of

RECORDS_A_PAGE = 25


def go_on(request: Request, onward: NextPage) -> HttpResponse:
    for said, level in ((onward.news, messages.SUCCESS), (onward.cautions, messages.WARNING)):
        if said:
            messages.add_message(request, level, " ".join(map(quantities.say, said)))
    return redirect(onward.url)


def show_form(
    request: Request, form: Any, template: str = "projects/form.html", **context: Any
) -> HttpResponse:
    return render(request, template, {"forms": [form], "has_errors": bool(form.errors), **context})


def site_context(scenario: Scenario) -> dict[str, Any]:
    """The breadcrumbs, and the way back to the site's wind."""
    site, back = scenario.site, reverse("wind", args=[scenario.code])
    return {"scenario": scenario, "site": site, "project": site.project, "back": back}


def usable_at(request: Request, scenario: Scenario) -> QuerySet[WindRecord]:
    organisation = scenario.site.project.organisation_id
    return WindRecord.objects.permitted(request.user).filter(organisation=organisation)


@login_required
@require_safe
def records(request: Request) -> HttpResponse:
    found = WindRecord.objects.permitted(request.user).select_related("organisation")
    if sought := request.GET.get("q", "").replace("\0", "").strip()[:200]:
        found = search(found, sought, "name")
    deleted = deleted_of(WindRecord, request.user) + deleted_of(ClimateGrid, request.user)
    context = {
        "page": Paginator(found, RECORDS_A_PAGE).get_page(request.GET.get("page")),
        "sought": sought,
        "deleted": page_of(deleted, request.GET.get("deleted")),
        "organisations": Organisation.objects.permitted(request.user, Action.EDIT),
        "uploads": WindUpload.objects.permitted(request.user).order_by("pk"),
        "fetching": Installation.get().fetching_enabled,
    }
    return render(request, "sizing/records/list.html", context)


@needs(Action.VIEW, WindRecord)
@require_safe
def record(request: Request, record: WindRecord) -> HttpResponse:
    summary = summary_of(record)
    heights = dict(enumerate(summary["heights"], 1))
    number = next((n for n in heights if str(n) == request.GET.get("height")), 1)
    shown = heights[number]
    parents = WindRecord.objects.permitted(request.user).in_bulk(
        filter(None, (record.short_parent_id, record.long_parent_id))
    )
    scenarios = Scenario.objects.permitted(request.user).filter(sitewind__record=record)
    context = {
        "record": record,
        "summary": summary,
        "heights": heights,
        "number": number,
        "shown": shown,
        "flags": summary["flags"] + shown["flags"],
        "months": _month_rows(record, summary, shown),
        "lacking": quantities.month_names(m["month"] for m in shown["months"] if not m["enough"]),
        "least_days": LEAST_DAYS_IN_MONTH,
        "charts": charts.of_height(record, shown),
        "short_parent": parents.get(record.short_parent_id),
        "long_parent": parents.get(record.long_parent_id),
        "scenarios": Paginator(scenarios.select_related("site__project"), RECORDS_A_PAGE).page(1),
    }
    return render(request, "sizing/records/record.html", context)


def _month_rows(record: WindRecord, summary: Any, shown: Any) -> list[dict[str, Any]]:
    nothing = [None] * 12
    sunshine = record.horizontal_kwh_m2_per_day or nothing
    rows = zip(shown["months"], sunshine, summary["temperature_celsius"] or nothing, strict=True)
    return [row | {"sun_kwh_m2_per_day": sun, "air_celsius": air} for row, sun, air in rows]


@needs(Action.MANAGE, WindRecord)
def record_delete(request: Request, record: WindRecord) -> HttpResponse:
    return delete_page(request, record, reverse("records"), record.get_absolute_url())


def _stations_for(request: Request, record: WindRecord) -> QuerySet[WindRecord]:
    others = WindRecord.objects.permitted(request.user).exclude(pk=record.pk)
    if not record.is_dated_series:
        return others.none()
    return others.filter(
        organisation=record.organisation_id,
        kind=Kind.TIME_SERIES,
        first_day__lte=record.last_day,
        last_day__gte=record.first_day,
    )


@needs(Action.EDIT, WindRecord)
def record_correct(request: Request, record: WindRecord) -> HttpResponse:
    stations = _stations_for(request, record)
    form = CorrectionForm(posted(request), record, stations)
    if form.is_valid():
        station = form.cleaned_data["station"]
        try:
            data, link = long_term.correct(readings_of(record), readings_of(station))
        except InputError as error:
            add_refusal(form, "station", error)
        else:
            return redirect(
                store_record(
                    record.organisation_id,
                    form.cleaned_data["name"],
                    data,
                    created_by=request.user,
                    short_parent=record,
                    long_parent=station,
                    overlap_days=link.overlap_days,
                    correlation=link.correlation,
                )
            )
    return show_form(
        request,
        form,
        "sizing/records/correct.html",
        title=_("Correct “%(name)s” to the long term") % {"name": record.name},
        button=_("Make the corrected record"),
        back=record.get_absolute_url(),
        has_stations=stations.exists(),
        least_days=long_term.LEAST_OVERLAP_DAYS,
        least_correlation=long_term.LEAST_CORRELATION,
    )


@needs(Action.EDIT, Scenario)
def wind_record(request: Request, scenario: Scenario) -> HttpResponse:
    stored = usable_at(request, scenario)
    form = ChooseRecordForm(posted(request), stored)
    if form.is_valid():
        chosen, with_sunshine = form.cleaned_data["record"], form.cleaned_data["with_sunshine"]
        try:
            return go_on(request, use_at_site(scenario, chosen, request.user, with_sunshine))
        except InputError as error:
            add_refusal(form, "record", error)
    return show_form(
        request,
        form,
        "sizing/records/choose.html",
        has_records=stored.exists(),
        title=_("Use a stored wind record"),
        intro=_(
            "The record replaces the site's monthly means with its own, from the height nearest "
            "to the hub. A record that has only an annual distribution scales the site's monthly "
            "means to match its mean."
        ),
        button=_("Use this record"),
        **site_context(scenario),
    )
