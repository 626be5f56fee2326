"""A study read back from its job, a few blocks at a time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from common.charts import GREY, PALETTE
from common.engine.arrays import Floats
from common.engine.messages import InputError, Message
from common.text import quantities
from common.text.default_names import named
from economics.engine.studies.blocks import Block
from economics.engine.studies.cautions import study_cautions
from economics.engine.studies.keys import find_key
from economics.engine.studies.outputs import NO_OPTION, Output, options_of, system_name
from economics.engine.studies.plan import Span, StudyPlan
from economics.models.studies import Study
from economics.studies.words import QUESTIONS, QuantityLabel, input_wording, result_wording
from economics.systems.colours import system_colours
from economics.systems.results import read_snapshot

_BLOCKS_A_QUERY = 50


@dataclass(frozen=True)
class InputColumn:
    """A varied input's column in a study's table, with its label and base value."""

    place: int
    words: QuantityLabel
    base: float | None
    span: Span

    @property
    def range(self) -> str:
        span, show = self.span, self.words.show
        low, high = (min(span.values), max(span.values)) if span.values else (span.low, span.high)
        words = {"input": self.words.label, "low": show(low), "high": show(high)}
        if self.base is None:
            return _("%(input)s: from %(low)s to %(high)s.") % words
        words["base"] = show(self.base)
        return _("%(input)s: from %(low)s to %(high)s; today %(base)s.") % words


@dataclass(frozen=True)
class ResultColumn:
    """A result's column in a study's table, with its label and base value."""

    place: int
    words: QuantityLabel
    base: float | None
    output: Output


class StoredStudy:
    """A finished study, read from its job."""

    def __init__(self, study: Study) -> None:
        self.study, self.job = study, study.job
        assert self.job.snapshot is not None
        self.site = site = read_snapshot(self.job.snapshot)
        self.plan = plan = StudyPlan(**self.job.parameters["plan"])
        self.points: int = self.job.parameters["points"]
        self.summary: dict[str, Any] = self.job.result or {}

        def base(name: str, number: int) -> float | None:
            return self.summary[name][number] if self.summary else None

        self.inputs = [
            InputColumn(n, self._words(s), base("base_inputs", n), s)
            for n, s in enumerate(plan.spans)
        ]
        self.results = {
            str(output): ResultColumn(
                len(plan.spans) + n, result_wording(site, output), base("base_results", n), output
            )
            for n, output in enumerate(map(Output.parse, plan.outputs))
        }

    def _words(self, span: Span) -> QuantityLabel:
        words = input_wording(self.site, find_key(self.site, span.key))
        return replace(words, step=span.least_step) if self.plan.kind == "sweep" else words

    @property
    def cautions(self) -> list[Message]:
        keys = (find_key(self.site, span.key) for span in self.plan.spans)
        return list(study_cautions(self.site, keys))

    def blocks(self, indices: Sequence[int] | None = None) -> Iterator[Block]:
        if indices is None:
            indices = range(-(-self.points // self.job.parameters["block_size"]))
        for first in range(0, len(indices), _BLOCKS_A_QUERY):
            chunks = self.job.chunks.filter(index__in=indices[first : first + _BLOCKS_A_QUERY])
            for packed in chunks.values_list("arrays", flat=True):
                yield Block.from_bytes(bytes(packed or b""))

    def rows(self, points: np.ndarray) -> Floats:
        """Return the rows of these points in the array's shape, reading only their blocks."""
        index, row = np.divmod(points, self.job.parameters["block_size"])
        found = np.empty((*points.shape, len(self.inputs) + len(self.results)))
        needed = np.unique(index).tolist()
        for number, block in zip(needed, self.blocks(needed), strict=True):
            found[index == number] = block.table[row[index == number]]
        return found

    def columns(self, wanted: Sequence[ResultColumn]) -> dict[ResultColumn, Floats]:
        """Return the values of these results at every possible point."""
        places = [column.place for column in wanted]
        parts = [np.delete(b.table[:, places], list(b.problems), axis=0) for b in self.blocks()]
        return dict(zip(wanted, np.vstack(parts).T, strict=True))

    def alike(self, column: ResultColumn) -> list[ResultColumn]:
        """Return the same result for every option that has it in the same unit."""
        same = column.output.name, column.words.unit
        return [c for c in self.results.values() if (c.output.name, c.words.unit) == same]

    def option_name(self, value: float | None) -> str:
        if value is None or np.isnan(value):
            return quantities.UNKNOWN
        return _("None") if value == NO_OPTION else named(system_name(self.site, int(value)))

    def colour(self, option: int | None) -> str:
        if option is None or option == NO_OPTION:
            return PALETTE[0] if option is None else "#C9D2DA"
        return self._colours.get(option, GREY)

    @cached_property
    def _colours(self) -> dict[int, str]:
        """Assign colours to the systems, the cheapest first in case the colours run out."""
        costs = {
            c.output.option: c.base for c in self.results.values() if c.output.name == "unit_cost"
        }
        followed = {code for code in costs if code is not None} | {*range(len(self.site.option))}
        codes = sorted(followed, key=lambda code: (costs.get(code) or math.inf, code))
        kinds = [[self.site.option[n].technology for n in options_of(code)] for code in codes]
        return dict(zip(codes, system_colours(kinds), strict=True))

    def of_option(self, name: str, option: int | None) -> ResultColumn | None:
        return self.results.get(str(Output(name, option)))

    @property
    def question(self) -> str:
        """Return the question that a study of systems asks, or nothing for another method."""
        sizing = "held" if self.plan.sizing == "held" else "resized"
        return str(QUESTIONS[sizing]) if self.plan.method == "systems" else ""

    def name_of(self, column: ResultColumn) -> str:
        option = column.output.option
        return column.words.label if option is None else self.option_name(option)

    def reason(self, problem: dict[str, Any]) -> str:
        """Return a stored problem as text, with its input's label in place of the key."""
        try:
            words = input_wording(self.site, find_key(self.site, problem["paths"][0]))
        except (InputError, IndexError):
            words = None
        text = quantities.say(problem["message"], words.quantity if words else None)
        for path in problem["paths"]:
            for column in self.inputs:
                if f"{column.span.key}.".startswith(f"{path.rstrip('.0123456789')}."):
                    return f"{column.words.label}: {text}"
        return f"{words.label}: {text}" if words else text


def known(values: Floats) -> list[Any]:
    """Return the values as a list for a chart, with None where there is no value."""
    return list(np.where(np.isfinite(values), values, np.array(None)).tolist())


def shortened(label: str, letters: int = 34) -> str:
    return label if len(label) <= letters else f"{label[: letters - 1].rstrip()}…"
