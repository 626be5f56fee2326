"""Imports a price file into a draft, and undoes the import."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.utils import translation

from common.engine import limits
from common.engine.messages import Message, gettext_noop, refusal
from common.spreadsheets import Table
from economics.models import PriceBookVersion
from economics.models.prices import PriceRow
from economics.prices.books import drafts, files
from economics.prices.books.differences import (
    DIFFERENCES,
    Difference,
    PriceRowValues,
    as_stored_json,
    compare,
)
from economics.prices.catalogue import importing  # noqa: F401  (it registers the import of mills)
from projects.imports.kinds import ImportKind, ImportPlan, Reversal
from projects.models.imports import Import
from projects.models.scope import Action

MOST_ERRORS_SHOWN = 100
_UNDONE = {
    "added": gettext_noop("“%(row)s” will be removed."),
    "changed": gettext_noop("“%(row)s” will return to its state before the import."),
    "removed": gettext_noop("“%(row)s” will be restored."),
}
_LATER = gettext_noop("“%(row)s” was edited after the import, so it will not be changed.")


class PriceImport(ImportKind):
    """The import of a price file into a draft.

    Its choices are `others` (keep or remove the other rows), and the `language` of the errors.
    """

    name = "prices"
    TARGET = PriceBookVersion
    ACTION = UNDOING = Action.MANAGE
    MOST_BYTES = limits.PRICE_SHEET_BYTES
    UPLOAD_ROUTE = "price-version-import"
    TEMPLATE = "economics/books/import_preview.html"
    SUMMARY = gettext_noop(
        "Imported “%(file)s”. New rows: %(added)s. Changed: %(changed)s. Removed: %(removed)s."
    )

    def read(self, content: bytes, choices: Mapping[str, Any]) -> Table:
        return files.read_sheet(content)

    def plan(
        self, target: PriceBookVersion, file: Table, choices: Mapping[str, Any], lock: bool
    ) -> ImportPlan:
        present = _rows_of_draft(target)
        # The row's own form checks each row, and gives its faults as finished text.
        with translation.override(choices["language"]):
            found = files.read_prices(file, present)
        shown = {"notes": found.notes, "cautions": found.cautions, "rows": len(found.rows)}
        if found.errors:
            errors = [asdict(error) for error in found.errors[:MOST_ERRORS_SHOWN]]
            return ImportPlan(shown | {"errors": errors, "faults": len(found.errors)}, ready=False)
        kept = [] if choices.get("others") == "remove" else present
        rows = {row.key: row for row in (*kept, *found.rows)}
        _refuse_too_many(len(rows))
        differences = compare(present, rows.values())
        shown["differences"] = as_stored_json(differences)
        counts = {kind: sum(d.kind == kind for d in differences) for kind in _UNDONE}
        basis = drafts.state_of(target), shown["differences"]
        return ImportPlan(shown, basis, counts, work=differences)

    def apply(self, target: PriceBookVersion, plan: ImportPlan, held: Import) -> Any:
        summary = gettext_noop("Imported “%(file)s” into version %(number)s.")
        drafts.change_rows(target, plan.work, held.created_by, summary, file=held.name)
        return as_stored_json(plan.work)

    def reversal(self, target: PriceBookVersion, record: Any, lock: bool) -> Reversal:
        """Plan how to undo the import, leaving any row that was edited since."""
        present = {row.key: PriceRowValues(**row.stated()) for row in _rows_of_draft(target)}
        undone, later, back, kept = [], [], [], []
        for change in DIFFERENCES.validate_python(record):
            now, named = present.get(change.row.key), {"row": str(change.row)}
            if now == change.after:
                undone.append(Message("undone", _UNDONE[change.kind], named))
                back.append(Difference(before=change.after, after=change.before))
            elif now != change.before:
                later.append(Message("later", _LATER, named))
                kept.append(change.row.key)
        _refuse_too_many(len(present) + sum(bool(d.after) - bool(d.before) for d in back))
        return Reversal(undone, later, work=back, basis=(as_stored_json(back), kept))

    def undo(self, target: PriceBookVersion, reversal: Reversal, held: Import) -> None:
        summary = gettext_noop("Undid the import of “%(file)s” into version %(number)s.")
        drafts.change_rows(target, reversal.work, held.undone_by, summary, file=held.name)

    def organisation_id_of(self, target: PriceBookVersion) -> int | None:
        return target.book.organisation_id

    def context(self, target: PriceBookVersion, held: Import) -> dict[str, Any]:
        stored = (held.preview or {})["shown"].get("differences", [])
        return {"version": target, "differences": DIFFERENCES.validate_python(stored)}


def _rows_of_draft(version: PriceBookVersion) -> list[PriceRow]:
    if version.published_at:
        text = gettext_noop(
            "This has been published, so it cannot be changed. Edit a copy instead."
        )
        raise refusal("published", text)
    return list(version.prices.all())


def _refuse_too_many(rows: int) -> None:
    if rows > limits.PRICE_ROWS:
        text = gettext_noop(
            "Together with the rows of the draft, there would be more than the limit of %(most)s "
            "rows."
        )
        raise refusal("too-many-rows", text, most=limits.PRICE_ROWS)
