"""Imports a file of windmills into an organisation's catalogue, and undoes the import."""

from collections.abc import Mapping
from copy import copy
from decimal import Decimal
from typing import Any

from django.urls import reverse
from pydantic import TypeAdapter

from common.engine import limits
from common.engine.messages import InputError, Message, gettext_noop, refusal
from common.engine.numbers import MONEY_DECIMALS
from common.spreadsheets import Table
from common.text import quantities
from economics.models import OwnMill
from economics.prices.catalogue import files
from economics.prices.catalogue.files import FileMill, WindmillRowFault
from economics.prices.catalogue.forms import check_price
from projects.imports.kinds import ImportKind, ImportPlan, Reversal, as_json
from projects.models import Organisation
from projects.models.imports import Import
from projects.models.scope import Action
from sizing.models.catalogue import CataloguePump

MOST_FAULTS_SHOWN = 100
State = dict[str, Any]
"""A windmill's fields, as JSON."""
_FAULTS = TypeAdapter(list[WindmillRowFault])
_REMOVED = gettext_noop("“%(row)s” will be removed.")
_AS_BEFORE = gettext_noop("“%(row)s” will return to its state before the import.")
_LATER = gettext_noop("“%(row)s” was edited after the import, so it will not be changed.")


class MillImport(ImportKind):
    """The import of a file of windmills.

    A value that the file leaves out stays as it is in the organisation's catalogue, or else in the
    installation's.
    """

    name = "mills"
    TARGET = Organisation
    ACTION = UNDOING = Action.MANAGE
    MOST_BYTES = limits.PRICE_SHEET_BYTES
    UPLOAD_ROUTE = "mills-import"
    TEMPLATE = "economics/catalogue/import_preview.html"
    SUMMARY = gettext_noop("Imported “%(file)s”. New windmills: %(added)s. Changed: %(changed)s.")

    def read(self, content: bytes, choices: Mapping[str, Any]) -> tuple[Table, list[FileMill]]:
        table = files.read_sheet(content)
        mills = files.read_mills(table)
        _refuse_too_many(len(mills))
        return table, mills

    def plan(
        self, target: Organisation, file: Any, choices: Mapping[str, Any], lock: bool
    ) -> ImportPlan:
        table, stated = file
        own = {mill.name.casefold(): mill for mill in _mills(target)}
        common = {row.name.casefold(): row for row in CataloguePump.objects.alive()}
        faults: list[Any] = []
        steps = []
        for each in stated:
            key = each.values.get("name", "").casefold()
            mill = copy(own.get(key)) or OwnMill(organisation=target)
            if key in common and key not in own:
                _fill(mill, OwnMill.values_from(common[key].entry))
            faults += each.faults or _take(mill, each)
            steps.append((mill, _state(own[key]) if key in own else None))
        if faults:
            shown = {"notes": table.notes, "errors": faults[:MOST_FAULTS_SHOWN]}
            return ImportPlan(shown | {"faults": len(faults)}, ready=False)
        added = sum(before is None for _mill, before in steps)
        _refuse_too_many(len(own) + added)
        states = [{"before": before, "after": _state(mill)} for mill, before in steps]
        changes = [state for state in states if state["before"] != state["after"]]
        counts = {"added": added, "changed": len(changes) - added}
        work = [(mill, before) for mill, before in steps if before != _state(mill)]
        return ImportPlan({"notes": table.notes, "changes": changes}, states, counts, work=work)

    def apply(self, target: Organisation, plan: ImportPlan, held: Import) -> Any:
        for mill, _before in plan.work:
            mill.version += 1
            mill.save()
        return [{"pk": m.pk, "before": before, "after": _state(m)} for m, before in plan.work]

    def reversal(self, target: Organisation, record: Any, lock: bool) -> Reversal:
        """Plan how to undo the import, leaving any windmill that was edited since."""
        present = {mill.pk: mill for mill in _mills(target)}
        undone, later, back = [], [], []
        for change in (change for change in record if change["pk"] in present):
            mill = present[change["pk"]]
            if _state(mill) == change["after"]:
                text = _AS_BEFORE if change["before"] else _REMOVED
                undone.append(Message("undone", text, {"row": mill.name}))
                back.append((mill, change["before"]))
            elif _state(mill) != change["before"]:
                later.append(Message("later", _LATER, {"row": mill.name}))
        return Reversal(undone, later, work=back)

    def undo(self, target: Organisation, reversal: Reversal, held: Import) -> None:
        for mill, before in reversal.work:
            if before is None:
                mill.soft_delete()
            else:
                _fill(mill, before).version += 1
                mill.save()

    def organisation_id_of(self, target: Organisation) -> int | None:
        return target.pk

    def home_url(self, target: Organisation) -> str:
        return reverse("catalogue")

    def context(self, target: Organisation, held: Import) -> dict[str, Any]:
        shown = (held.preview or {})["shown"]
        errors = [
            {"line": f.line, "column": f.column, "text": quantities.say(f.message, f.about)}
            for f in _FAULTS.validate_python(shown.get("errors", []))
        ]
        changes = [
            {"mill": _fill(OwnMill(), change["after"]), "labels": _changed(**change)}
            for change in shown.get("changes", [])
        ]
        return {"errors": errors, "changes": changes}


def _mills(organisation: Organisation) -> list[OwnMill]:
    return list(OwnMill.objects.alive().filter(organisation=organisation))


def _state(mill: OwnMill) -> State:
    price = None if mill.price is None else f"{mill.price:.{MONEY_DECIMALS}f}"
    values = {key: getattr(mill, key) for key in OwnMill.stated_keys()}
    state: State = as_json(values | {"price": price})
    return state


def _fill(mill: OwnMill, values: Mapping[str, Any]) -> OwnMill:
    for key, value in values.items():
        field: Any = OwnMill._meta.get_field(key)
        setattr(mill, key, value if isinstance(value, Decimal) else field.to_python(value))
    return mill


def _take(mill: OwnMill, stated: FileMill) -> list[WindmillRowFault]:
    """Apply the file's values to the windmill, and return the errors of the result."""
    # A new price has its own date, and mustn't pass for one in the old currency.
    unknown = {"currency": "", "priced_on": None} if "price" in stated.values else {}
    _fill(mill, unknown | stated.values)
    try:
        mill.entry  # noqa: B018
        check_price(mill)
    except InputError as error:
        paths = (problem.paths[0] if problem.paths else "" for problem in error.problems)
        return [
            WindmillRowFault(
                stated.line, files.column_of(path.partition(".")[0]), p.message, _about(path)
            )
            for p, path in zip(error.problems, paths, strict=True)
        ]
    return []


def _about(path: str) -> str:
    """Return the name of the quantity at a problem's path."""
    name, *places = path.split(".")
    columns = {
        "pumping_table": ("cylinder_mm", "stroke_mm", "lift_m", "flow_m3_per_hour"),
        "curve": ("wind_m_s", "flow_m3_per_hour"),
    }
    return columns[name][int(places[1]) - 1] if name in columns and len(places) > 1 else name


def _changed(before: State | None, after: State) -> list[Any]:
    keys = [key for key in after if before and before[key] != after[key]]
    fields: list[Any] = [OwnMill._meta.get_field(key) for key in keys]
    return [field.verbose_name for field in fields]


def _refuse_too_many(mills: int) -> None:
    if mills > limits.CATALOGUE_ENTRIES:
        text = gettext_noop(
            "The catalogue would then have more than the limit of %(most)s windmills."
        )
        raise refusal("catalogue-full", text, most=limits.CATALOGUE_ENTRIES)
