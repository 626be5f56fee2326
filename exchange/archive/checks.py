"""Checks that a single row of an archive can be shown by the pages that read it.

Each check reads the row back as its pages would, and fails in whatever way that reading does.
"""

import re
import zlib
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any
from zipfile import ZIP_DEFLATED

from pydantic import Field, TypeAdapter, ValidationError

from common.engine import limits
from common.engine.messages import Message
from common.engine.validation import validate
from common.spreadsheets.zips import Zip
from common.text.quantities import say
from economics.engine.annuity import OfficialFactors, TableCell
from economics.engine.assumable import assumable_keys
from economics.engine.brief import Brief
from economics.engine.description import FORMAT, SiteDescription
from economics.engine.findings import Findings
from economics.engine.systems.results import Recommendation
from economics.models.prices import PriceRow
from economics.prices.books.differences import Difference
from economics.prices.forms import PriceForm, check_money
from economics.systems.results import read_snapshot
from exchange.archive.contents import JOB_KINDS
from exchange.programme.engine.programme import Programme
from exchange.programme.parts import ProgrammeTable
from exchange.programme.sections import sections_of
from monitoring.offline.photos import check_stored
from projects.models import Job
from projects.models.assumed import Marks
from projects.models.inputs import InputRow
from sizing.engine.record_bytes import MAGIC

_PLACEHOLDER = re.compile(r"%%|%\(\w+\)s")
_MESSAGE_KEYS = {"code", "text", "values"}
_WHOLE_PARTS = ("exchange", "monitoring")
"""The apps whose rows are never partly filled in, and are trusted when they are read."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise ValueError(otherwise)


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def must_be(kind: Any, value: Any) -> None:
    _adapter(kind).validate_python(value)


def check_messages(value: Any) -> None:
    """Check that every stored message within `value` can be rendered as text."""
    if isinstance(value, dict):
        if value.keys() == _MESSAGE_KEYS:
            require("%" not in _PLACEHOLDER.sub("", value["text"]), "a message has a stray %")
            say(value)
        value = value.values()
    for inner in value:
        if isinstance(inner, dict | list):
            check_messages(inner)


def _inputs(row: InputRow) -> None:
    """Check that each value of an input row is within its limits. The row may be incomplete."""
    if row._meta.app_label in _WHOLE_PARTS:
        validate(row.PART, row.as_table())
        return
    try:
        row.PART.model_validate(InputRow.as_table(row))
    except ValidationError as error:
        for fault in error.errors():
            if fault["loc"] and (fault["type"] != "missing" or len(fault["loc"]) > 1):
                raise ValueError(f"{fault['loc'][0]}: {fault['msg']}") from None


def _price(row: PriceRow) -> None:
    form = PriceForm.checking(row.stated())
    for name, texts in form.errors.items():
        raise ValueError(f"{name}: {texts[0]}")


def _version(row: Any) -> None:
    require(row.published_at, "it isn't published")
    check_money(row.currency, row.price_year)


def _annuities(row: Any) -> None:
    require(row.published_at, "it isn't published")
    validate(OfficialFactors, row.as_table())
    must_be(
        Annotated[list[float], Field(max_length=limits.ANNUITY_RATES, strict=True)],
        row.rates_percent,
    )
    must_be(
        Annotated[list[float], Field(max_length=limits.ANNUITY_LIVES, strict=True)], row.lives_years
    )
    for rate in row.rates_percent:
        for life in row.lives_years:
            TableCell.model_validate({"interest_percent": rate, "life_years": life}, strict=True)


def _readings(row: Any) -> None:
    unpacker, rest, size = zlib.decompressobj(), row.data[len(MAGIC) + 1 :], 0
    while rest and not unpacker.eof:
        size += len(unpacker.decompress(rest, 1 << 24))
        rest = unpacker.unconsumed_tail
        require(
            size <= limits.ARCHIVE_RECORD_BYTES,
            f"the readings unpack to more than {limits.ARCHIVE_RECORD_BYTES // limits.MB} MB",
        )


def _snapshot(row: Any) -> None:
    require(row.format <= FORMAT, "a newer version of Windwell made it")
    must_be(dict[str, str], row.origins)
    read_snapshot(row)


def _result(row: Any) -> None:
    appraisal = (Brief if Brief.is_stored(row.data) else Findings).from_json(row.data).appraisal
    require(len(appraisal.outputs) == len(appraisal.design.months) == 12, "not twelve months")
    if "recommendation" in row.data:
        require(not row.pending, "a first estimate has an answer")
        Recommendation.from_json(row.data["recommendation"])
    must_be(dict[str, str | float | bool | None], row.estimate)
    check_messages(row.data)


def _job(row: Job) -> None:
    require(row.kind in JOB_KINDS and row.status == Job.Status.DONE, "not a finished calculation")
    require(row.problems == [] and isinstance(row.parameters, dict), "not a finished calculation")
    check_messages([row.result])


def _chunk(row: Any) -> None:
    if row.arrays:
        most = limits.ARCHIVE_ROW_BYTES
        with Zip(row.arrays) as arrays:
            require(all(e.compress_type == ZIP_DEFLATED for e in arrays.infolist()), "not deflated")
            require(arrays.unpacked_bytes <= most, f"its arrays are over {most // limits.MB} MB")


def _event(row: Any) -> None:
    must_be(Message, row.message)
    require(row.message.keys() == _MESSAGE_KEYS, "not a message")
    check_messages(row.message)


def _price_change(row: Any) -> None:
    _event(row)
    must_be(list[Difference], row.differences)


def _correction(row: Any) -> None:
    must_be(tuple[dict[str, Any], dict[str, Any] | None], (row.before, row.after))


def _assumed(row: Any) -> None:
    known = set(assumable_keys(SiteDescription))
    must_be(tuple[Marks | None, list[str]], (row.marks, row.confirmed))
    for key, mark in (row.marks or {}).items():
        must_be(tuple[dict[str, Any], int], (mark.get("was", {}), mark.get("people", 0)))
        require({key, *mark.get("was", ())} <= known, f"{key} can't be assumed")
        require("value" in mark, f"{key} has no value")
    validate(row.PART, row.as_table())


def _programme(row: Any) -> None:
    check_messages(row.data)
    for section in sections_of(Programme.from_json(row.data)):
        for table in (part for part in section.parts if isinstance(part, ProgrammeTable)):
            list(table.page_rows)


_CHECKS: dict[str, Callable[[Any], None]] = {
    "projects.siteassumed": _assumed,
    "economics.pricebookversion": _version,
    "economics.annuitytable": _annuities,
    "economics.pricechange": _price_change,
    "sizing.sitesun": lambda row: must_be(dict[str, Any] | None, row.from_cell),
    "sizing.windrecordcontent": _readings,
    "projects.snapshot": _snapshot,
    "projects.result": _result,
    "projects.job": _job,
    "projects.chunk": _chunk,
    "projects.event": _event,
    "exchange.publishedprogramme": _programme,
    "monitoring.correction": _correction,
    "monitoring.photo": lambda row: check_stored(row.jpeg),
}


def check_row(row: Any) -> None:
    """Check one row on its own, before it is stored or linked."""
    if isinstance(row, PriceRow):
        _price(row)
    elif isinstance(row, InputRow):
        _inputs(row)
    if check := _CHECKS.get(row._meta.label_lower):
        check(row)
