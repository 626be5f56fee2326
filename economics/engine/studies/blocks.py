"""Divides a study into blocks of points, which are calculated and stored separately."""

import io
import json
import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from common.engine.arrays import Floats
from economics.engine.studies import tornado
from economics.engine.studies.model import Point, StudyModel
from economics.engine.studies.system_model import SystemsModel

MONTHLY_POINTS_A_BLOCK = 250
SIMULATIONS_A_BLOCK = 20
MOST_BLOCKS = 4000


@dataclass(frozen=True, eq=False)
class Block:
    """The inputs, results and problems of one block of a study's points."""

    table: Floats
    """A row for each point: its inputs, then its results. NaN is no value."""
    problems: dict[int, list[dict[str, Any]]]
    """By row: why the point is impossible, as each problem's `message` and `paths`."""

    def to_bytes(self) -> bytes:
        problems = np.frombuffer(json.dumps(self.problems).encode(), np.uint8)
        packed = io.BytesIO()
        # By column, where values repeat and so compress.
        np.savez_compressed(packed, columns=np.ascontiguousarray(self.table.T), problems=problems)
        return packed.getvalue()

    @classmethod
    def from_bytes(cls, packed: bytes) -> "Block":
        with np.load(io.BytesIO(packed)) as arrays:
            problems = json.loads(arrays["problems"].tobytes())
            return cls(arrays["columns"].T, {int(row): why for row, why in problems.items()})


def count_points(model: StudyModel) -> int:
    plan = model.plan
    return tornado.ROWS * len(plan.spans) if plan.kind == "tornado" else plan.points


def block_size(model: StudyModel) -> int:
    """Return the number of points in a block: quick to finish, but worth queueing."""
    plan = model.plan
    if plan.kind == "tornado":
        return tornado.ROWS
    size = MONTHLY_POINTS_A_BLOCK
    if isinstance(model, SystemsModel):
        size = model.points_a_block
    elif plan.method == "hourly":
        physical = [n for n, v in zip(plan.counts, model.variables, strict=True) if v.physical]
        simulations = plan.points if plan.kind == "risk" and physical else math.prod(physical)
        size = min(size, SIMULATIONS_A_BLOCK * plan.points // simulations)
    return max(size, math.ceil(plan.points / MOST_BLOCKS))


def run_block(
    model: StudyModel, index: int, size: int, progress: Callable[[float], None] = lambda share: None
) -> Block:
    rows: list[list[float | None]] = []
    problems = {}
    for values, point in block_points(model, index, size, lambda: progress(len(rows) / size)):
        if point.problems:
            problems[len(rows)] = [asdict(problem) for problem in point.problems]
        rows.append([*values, *point.results])
    return Block(np.array(rows, dtype=float), problems)


def block_points(
    model: StudyModel, index: int, size: int, tick: Callable[[], None] = lambda: None
) -> Iterator[tuple[list[float | None], Point]]:
    """Yield the inputs and outcome of each point in a block, calling `tick` before each."""
    if model.plan.kind == "tornado":
        for value, point in tornado.tornado_points(model, index, tick):
            yield [value if n == index else v.base for n, v in enumerate(model.variables)], point
        return
    first = index * size
    points = model.plan.inputs(first, min(first + size, model.plan.points)).tolist()
    yield from zip(points, model.each(points, tick), strict=True)
