"""A site's inputs and results as a workbook."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.text.default_names import named
from common.text.quantities import depends_on_units, month_names, say, symbol
from economics.engine.priced_by import energy_price_quantity
from economics.prices.shipped import reference_in_words
from economics.systems.results import StoredResult
from exchange.assumptions.marks import assumed_inputs
from exchange.documents.answer_sheets import write_answer
from exchange.documents.cost_sheet import write_costs
from exchange.documents.inputs import input_groups
from exchange.documents.names import with_translated_names
from exchange.documents.order_sheet import write_order
from exchange.documents.paper import Letterhead
from exchange.documents.report import money_answers
from exchange.documents.sheets import Book, Sheet, heading, in_units
from exchange.documents.subject import system_of
from exchange.documents.system_sheets import write_system_costs, write_systems
from exchange.sites.input_words import join_headings
from sizing.engine.hourly.summary import Summary


def workbook(shown: StoredResult, head: Letterhead) -> bytes:
    book = Book()
    if shown.is_handbook_estimate:
        _of_answer(book, shown, head)
    else:
        _of_handbook(book, with_translated_names(shown), head)
    return book.close()


def _of_answer(book: Book, shown: StoredResult, head: Letterhead) -> None:
    """Write the workbook of a recommendation. A first estimate has only its inputs."""
    sheet, found, system = _summary_sheet(book, head), shown.recommendation, system_of(shown)
    if found:
        write_systems(sheet, found, system, shown.currency)
    else:
        sheet.add(_("The answer is being calculated."))
        sheet.add(_("The documents contain no figures until the answer is ready."))
    _origin(sheet, shown)
    _inputs(book, with_translated_names(shown))
    if system and system.costs:
        write_order(book, shown.site, system, shown.currency)
    if found and system and shown.site.money:
        write_system_costs(book, shown.site, shown.site.money, found, system)
    if system and system.summary:
        _hours(book, {named(system.name): system.summary})
    for answer in money_answers(shown):
        write_answer(book, answer, shown.currency, named)


def _of_handbook(book: Book, shown: StoredResult, head: Letterhead) -> None:
    _summary(book, shown, head)
    _inputs(book, shown)
    _months(book, shown)
    if shown.site.money and shown.site.option:
        write_costs(book, shown, shown.site.money)
    if simulated := shown.findings.simulated:
        _hours(book, {_("The wind pump"): simulated.wind, **simulated.solar})
    for answer in money_answers(shown):
        write_answer(book, answer, shown.currency)


def _lines(sheet: Sheet, holder: Any, labels: Mapping[str, str]) -> None:
    for name, label in labels.items():
        sheet.add(heading(label, name), in_units(name, getattr(holder, name)))


def _summary_sheet(book: Book, head: Letterhead) -> Sheet:
    sheet = book.sheet(_("Summary"), [38, *[16] * 7])
    sheet.title(head.name)
    sheet.add(" · ".join(filter(None, (head.organisation, head.project))))
    return sheet


def _summary(book: Book, shown: StoredResult, head: Letterhead) -> None:
    appraisal, verdict = shown.findings.appraisal, shown.findings.verdict
    sheet = _summary_sheet(book, head)
    for message in (verdict.headline, *verdict.details):
        sheet.add(say(message))
    sheet.skip()
    _options(sheet, shown)
    _design(sheet, shown)
    sheet.skip()
    for message in verdict.method:
        sheet.add(say(message))
    for doubt in verdict.doubts:
        sheet.add(join_headings(_("Screening only"), say(doubt)))
    quotes = (quote for option in appraisal.options for quote in option.outdated_quotes)
    for warning in (*appraisal.warnings, *quotes):
        sheet.add(f"{_('Warning.')} {say(warning)}")
    sheet.add(
        _(
            "These are the stored results. Only the sheet of costs contains formulas that "
            "recalculate."
        )
    )
    _origin(sheet, shown)


def _origin(sheet: Sheet, shown: StoredResult) -> None:
    result = shown.result
    sheet.skip()
    for given in assumed_inputs(shown.site):
        sheet.add(join_headings(_("Assumed"), given.label), given.value)
    sheet.add(_("Price year"), result.price_year)
    sheet.add(
        _("Price book"), reference_in_words(result.snapshot.origins.get("price_book") or "") or None
    )
    sheet.add(_("Calculated on"), date_format(result.created_at))
    sheet.add(_("Version of the method"), result.engine_version)


def _options(sheet: Sheet, shown: StoredResult) -> None:
    appraisal, currency = shown.findings.appraisal, shown.currency
    if not appraisal.options:
        return
    sheet.headings(
        _("Pump"),
        heading(_("Cost of water"), "cost_per_m3", currency),
        heading(_("Annual cost"), "", currency),
        heading(_("Investment"), "", currency),
        heading(_("Water"), "m3_per_year"),
        heading(_("Unmet demand"), "percent"),
        _("Break-even energy price"),
        _("Unit"),
        _("Reason for not ranking"),
    )
    for option in (*appraisal.ranking, *(o for o in appraisal.options if not o.ranked)):
        price, per = option.break_even_energy_price, energy_price_quantity(option.technology)
        sheet.add(
            option.name,
            in_units("cost_per_m3", option.unit_cost),
            option.annual_cost,
            option.costs and option.costs.investment,
            in_units("m3_per_year", option.water_m3),
            option.unmet_percent,
            in_units(per, price),
            None if price is None else symbol(per, currency),
            " ".join(map(say, option.reasons)),
        )
    sheet.skip()


def _design(sheet: Sheet, shown: StoredResult) -> None:
    design = shown.findings.appraisal.design
    if not design.has_mill:
        return
    sheet.headings(_("The wind pump"), None)
    sheet.add(_("Design month"), month_names([design.design_month]))
    sizes = {
        "required_rotor_diameter_m": _("Required rotor diameter"),
        "rotor_diameter_m": _("Rotor chosen"),
        "design_wind_speed_m_s": _("Design wind speed"),
        "tank_m3": _("Tank"),
    }
    _lines(sheet, design, sizes)
    if design.piston:
        _lines(sheet, design.piston, {"cylinder_mm": _("Cylinder"), "stroke_mm": _("Stroke")})
    _lines(sheet, design.pipe, {"bore_mm": _("Pipe bore"), "length_m": _("Pipe length")})


def _inputs(book: Book, shown: StoredResult) -> None:
    sheet = book.sheet(_("Inputs"), [42, 36, 12, 16])
    sheet.title(_("Inputs"))
    sheet.add(
        _(
            "A list of twelve values is monthly, from January to December. The components are on "
            "the sheet of costs."
        )
    )
    if depends_on_units("m"):
        sheet.add(_("A site file contains these values in metric units."))
    for group in input_groups(shown.site):
        sheet.skip()
        sheet.headings(group.title, _("Key in the site file"), _("Unit"), _("Value"))
        for given in group.inputs:
            label = join_headings(_("Assumed"), given.label) if given.is_assumed else given.label
            sheet.add(label, str(given.key), given.unit, *given.values)


def _by_month(sheet: Sheet, *parts: tuple[Sequence[Any], Mapping[str, str]]) -> None:
    """Write a table by month. Each part is twelve rows, with the labels of its columns."""
    columns = [(rows, name, label) for rows, labels in parts for name, label in labels.items()]
    sheet.headings(_("Month"), *(heading(label, name) for _rows, name, label in columns))
    for index in range(12):
        figures = (
            in_units(name, getattr(rows[index], name, None)) for rows, name, _label in columns
        )
        sheet.add(month_names([index + 1]), *figures)


def _months(book: Book, shown: StoredResult) -> None:
    appraisal = shown.findings.appraisal
    sheet = book.sheet(_("Months"), [14] * 12)
    sheet.title(_("The wind pump, month by month"))
    needs = {
        "demand_m3_per_day": _("Demand"),
        "pumping_height_m": _("Pumping height"),
        "total_head_m": _("Total head"),
        "hydraulic_power_w": _("Hydraulic power"),
        "measured_wind_m_s": _("Measured wind"),
        "hub_wind_m_s": _("Wind at the hub"),
        "wind_power_w_m2": _("Wind power"),
        "reference_area_m2": _("Reference area"),
    }
    gives = {"output_m3_per_day": _("Output"), "availability_percent": _("Availability")}
    _by_month(sheet, (appraisal.design.months, needs), (appraisal.outputs, gives))


def _hours(book: Book, summaries: Mapping[str, Summary]) -> None:
    sheet = book.sheet(_("Hour by hour"), [32, *[14] * 5])
    volumes = {
        "required_m3": _("Demand"),
        "pumped_m3": _("Pumped"),
        "spilled_m3": _("Overflow"),
        "unmet_m3": _("Unmet demand"),
        "unmet_percent": _("Unmet demand"),
    }
    spells = {
        "dry_days": _("Days without water"),
        "longest_dry_hours": _("Longest dry spell"),
        "no_shortfall_tank_m3": _("Tank needed to meet all demand"),
    }
    for name, summary in summaries.items():
        sheet.title(name)
        _by_month(sheet, (summary.months, volumes))
        sheet.add(_("Year"), *(in_units(key, getattr(summary, key)) for key in volumes))
        _lines(sheet, summary, spells)
        sheet.skip()
