"""Every point of a study as a file, made a block at a time.

A workbook is in the reader's units. A CSV file is for programs, and so is metric.
"""

import codecs
from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from common.spreadsheets import write_csv, write_xlsx
from common.text import quantities
from common.text.preferences import units
from economics.engine.studies.blocks import Block
from economics.studies.stored import InputColumn, ResultColumn, StoredStudy
from economics.studies.words import KINDS, METHODS, SIZINGS


def csv_parts(stored: StoredStudy) -> Iterator[bytes]:
    yield _csv(_headings(stored))
    for block in stored.blocks():
        yield _csv(_rows(stored, block)).removeprefix(codecs.BOM_UTF8)


@units("metric")
def _csv(rows: Iterator[list[Any]]) -> bytes:
    return write_csv(rows)


def workbook(stored: StoredStudy) -> bytes:
    def points() -> Iterator[list[Any]]:
        yield from _headings(stored)
        for block in stored.blocks():
            yield from _rows(stored, block)

    return write_xlsx({_("Points"): points(), _("Study"): _about(stored)})


def _headings(stored: StoredStudy) -> Iterator[list[Any]]:
    titles = [column.words.title for column in stored.inputs]
    yield [
        *titles,
        *(c.words.title for c in stored.results.values()),
        _("Why the point is impossible"),
    ]


def _rows(stored: StoredStudy, block: Block) -> Iterator[list[Any]]:
    naming = [c.place for c in stored.results.values() if c.output.names_an_option]
    columns: list[InputColumn | ResultColumn] = [*stored.inputs, *stored.results.values()]
    scales = {
        column.place: quantities.scale(column.words.quantity)
        for column in columns
        if quantities.depends_on_units(column.words.quantity)
    }
    for number, row in enumerate(block.table.tolist()):
        for place, scale in scales.items():
            row[place] = scale(row[place])
        for place in naming:
            row[place] = None if np.isnan(row[place]) else stored.option_name(row[place])
        yield [*row, " ".join(map(stored.reason, block.problems.get(number, ())))]


def _about(stored: StoredStudy) -> Iterator[list[Any]]:
    plan, money = stored.plan, stored.site.money
    yield [_("Study"), stored.study.name]
    yield [_("Site"), stored.site.name]
    yield [_("Kind"), str(KINDS[plan.kind])]
    yield [_("Started (UTC)"), stored.study.created_at]
    yield [_("Method"), str(METHODS[plan.method])]
    yield [_("Design"), str(stored.question or SIZINGS[plan.sizing])]
    yield [_("Price year"), money and money.price_year]
    yield [_("Version of the method"), stored.summary["engine_version"]]
    if plan.kind == "risk":
        yield [_("Seed"), plan.seed]
    for caution in stored.cautions:
        yield [_("Caution"), quantities.say(caution)]
    yield []
    yield [_("Base case")]
    for column in stored.inputs:
        yield [column.words.title, _base(column)]
    for result in stored.results.values():
        naming = result.output.names_an_option
        yield [result.words.title, stored.option_name(result.base) if naming else _base(result)]


def _base(column: InputColumn | ResultColumn) -> float | None:
    return None if column.base is None else quantities.shown(column.words.quantity, column.base)
