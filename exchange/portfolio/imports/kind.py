"""Importing a spreadsheet of sites into a project."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from common.engine import limits
from common.engine.messages import Message, gettext_noop
from common.spreadsheets import read_headings, read_table
from exchange.engine.register_columns import usual_day_first
from exchange.engine.register_rows import as_water_points
from exchange.engine.site_columns import COLUMNS, FIELDS
from exchange.engine.site_rows import SiteRow, Units, read_rows
from exchange.portfolio.imports import nearby, previewing, undoing
from exchange.portfolio.imports.forms import MatchForm
from exchange.portfolio.imports.importing import carry_out
from exchange.portfolio.imports.planning import make_plan
from exchange.portfolio.jobs import Appraise, ImportSites
from projects.imports.kinds import ImportKind, ImportPlan, Reversal
from projects.models import Project
from projects.models.imports import Import

Headings = list[tuple[str, str]]


@dataclass(frozen=True)
class SiteSheet:
    """A spreadsheet of sites after reading: its headings, rows, units and notes."""

    headings: Headings
    """Each with the first value under it."""
    rows: list[SiteRow] | None = None
    """None until it is known how each column is read."""
    units: Units = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)


def _form(choices: Mapping[str, Any], headings: Headings) -> MatchForm:
    if "matched" in choices:
        # Release 0.1.0 queued it, and kept what the answers meant.
        return MatchForm.of_matching(dict(choices["matched"]), choices["units"], headings)
    return MatchForm(choices, headings)


def _stored(held: Import) -> dict[str, Any]:
    assert held.preview is not None
    return dict(held.preview["shown"])


class SiteImport(ImportKind):
    """The kind of import that creates and updates sites from a spreadsheet."""

    name = "sites"
    TARGET = Project
    MOST_BYTES = limits.SITE_SHEET_BYTES
    UPLOAD_ROUTE = "sites-upload"
    TEMPLATE = "exchange/portfolio/preview.html"
    SUMMARY = gettext_noop("Imported “%(file)s”. New sites: %(new)s. Updated: %(changed)s.")
    JOB = ImportSites.name

    def read(self, content: bytes, choices: Mapping[str, Any]) -> SiteSheet:
        found = read_headings(content, COLUMNS, self.MOST_BYTES)
        headings = [(heading, cell[:80]) for heading, cell in found]
        if not (form := _form(choices, headings)).is_valid():
            return SiteSheet(headings)
        day_first = usual_day_first(form.names, [cell for _heading, cell in headings])
        most = self.MOST_BYTES, limits.SITE_SHEET_ROWS
        table = read_table(content, COLUMNS, *most, form.matched, day_first)
        units = {
            heading: next(unit for unit in FIELDS[heading].units if unit.ending == ending)
            for heading, ending in form.units.items()
        }
        rows, notes = read_rows(table.rows, units)
        rows, set_aside = as_water_points(rows, form.is_wpdx, form.cleaned_data["credit"])
        # A register has dozens of columns, which "How the columns are read" lists.
        notes += [n for n in table.notes if not (form.is_wpdx and n.code == "unknown-columns")]
        return SiteSheet(headings, rows, units, set_aside + notes)

    def plan(
        self, target: Project, file: SiteSheet, choices: Mapping[str, Any], lock: bool
    ) -> ImportPlan:
        if file.rows is None:
            return ImportPlan({"headings": file.headings}, ready=False)
        plan = make_plan(target, file.rows, file.units, lock)
        groups = [] if plan.faulty else nearby.nearby_groups(target, plan)
        if choices.get("one_of_each"):
            repeated = nearby.repeated_lines(groups)
            plan = replace(plan, steps=[s for s in plan.steps if s.row.line not in repeated])
        shown: dict[str, Any] = {"headings": file.headings, "notes": file.notes + plan.notes}
        shown["nearby"] = nearby.to_store(groups)
        shown |= previewing.to_store(plan)
        return ImportPlan(shown, plan.basis, plan.counts(), ready=not plan.faulty, work=plan)

    def apply(self, target: Project, plan: ImportPlan, held: Import) -> Any:
        written = carry_out(target, plan.work, held.created_by)
        if written.scenario_ids:
            Appraise.start(target, held.created_by, written.scenario_ids)
        return undoing.record_of(written)

    def reversal(self, target: Project, record: Any, lock: bool) -> Reversal:
        return undoing.reversal_of(target, record, lock)

    def undo(self, target: Project, reversal: Reversal, held: Import) -> None:
        if scenario_ids := undoing.carry_out(reversal.work, held.undone_by):
            Appraise.start(target, held.undone_by, scenario_ids)

    def project_of(self, target: Project) -> Project:
        return target

    def choose(self, held: Import, sent: Mapping[str, Any]) -> dict[str, Any]:
        headings = _stored(held)["headings"]
        answers = MatchForm(sent, headings).answers
        return held.choices if answers == _form(held.choices, headings).answers else answers

    def context(self, target: Project, held: Import) -> dict[str, Any]:
        stored = _stored(held)
        return previewing.to_show(stored, _form(held.choices, stored["headings"]))
