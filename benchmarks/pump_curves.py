"""Fit the generic pump curves on half of the makers' tables, and give their error on the rest.

    python benchmarks/pump_curves.py FOLDER [--csv exchange/engine/published/pump-years.csv]

FOLDER holds the files of `pvpumpingsystem/data/pump_files` in tylunel/pvpumpingsystem. They have
no helical pump, so its two diaphragm pumps stand in, which also move a fixed volume each turn.
"""

import argparse
import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares
from tabulate import tabulate

from common.engine.arrays import Floats
from exchange.engine.published.pump_year import years_water_m3
from sizing.engine.kinds.pump_curves import Centrifugal, GenericCurve, Helical, TabulatedCurve

FITTED = {
    Centrifugal: ("BEST_EFFICIENCY", "HALVING_M3_PER_HOUR", "THRESHOLD", "BEND"),
    Helical: ("BEST_EFFICIENCY", "FRICTION_HEAD_M", "THRESHOLD"),
}
HEAD_SHARES = (0.7, 0.85, 1.0)
"""Of the head that a centrifugal pump is chosen for, as the water rises with the season."""
HELICAL_HEADS_M = (24.4, 42.7, 61.0)


@dataclass(frozen=True)
class Case:
    """One maker's pump at one head."""

    pump: str
    rated_w: float
    chosen_for_m: float
    head_m: float
    points: Floats
    """Rows of power and flow, by rising power."""

    def error(self, kind: type[GenericCurve]) -> float:
        generic = kind(self.rated_w, self.chosen_for_m)
        return years_water_m3(generic, self.rated_w, self.head_m) / self.tabled_m3 - 1

    def error_at_full_speed(self, kind: type[GenericCurve]) -> float:
        power_w, flow = self.points[-1]
        generic = kind(self.rated_w, self.chosen_for_m)
        return float(generic.flow_at(power_w, np.array([self.head_m]))[0] / flow - 1)

    @property
    def tabled_m3(self) -> float:
        table = TabulatedCurve(tuple((self.head_m, power_w, flow) for power_w, flow in self.points))
        return years_water_m3(table, self.rated_w, self.head_m)


def read(path: Path) -> list[Floats]:
    """For each voltage, its rows of head in m, power in W and flow in m³/h."""
    lines = [line.split()[:5] for line in path.read_text().splitlines() if line[:1].isdigit()]
    volts, head_m, amps, l_per_minute, power_w = np.array(lines, float).T
    rows = np.column_stack([head_m, np.where(power_w > 0, power_w, volts * amps), l_per_minute])
    starts = np.flatnonzero(np.diff(head_m, prepend=np.inf) < 0)
    # One file lists a third speed under the voltage of the second, so its power is unknown.
    first = np.unique(volts[starts], return_index=True)[1]
    return [np.split(rows * [1, 1, 0.06], starts[1:])[n] for n in first]


def points_at(speeds: list[Floats], head_m: float) -> list[list[float]]:
    reaching = (rows for rows in speeds if rows[-1, 0] > head_m)
    return [[np.interp(head_m, rows[:, 0], rows[:, n]) for n in (1, 2)] for rows in reaching]


def centrifugal_cases(path: Path) -> Iterator[Case]:
    """It is chosen for the head at which it is most efficient at full speed."""
    speeds = read(path)
    best_m, rated_w, _ = max(speeds[-1], key=lambda row: row[0] * row[2] / row[1])
    for head_m in (round(share * best_m, 1) for share in HEAD_SHARES):
        # Below the slowest speed that reaches this head, the affinity laws slow its rows down.
        slowest = next(rows for rows in speeds if rows[-1, 0] > head_m)
        slowed = [
            [power_w * (head_m / row_m) ** 1.5, flow * (head_m / row_m) ** 0.5]
            for row_m, power_w, flow in slowest
            if row_m > head_m
        ]
        points = [*slowed, *points_at(speeds, head_m)]
        yield Case(path.stem, rated_w, best_m, head_m, np.array(sorted(points)))


def helical_cases(path: Path) -> Iterator[Case]:
    """The line through its two speeds is carried on down to no flow."""
    for head_m in HELICAL_HEADS_M:
        slow, fast = points_at(read(path), head_m)
        start_w = max(0, slow[0] - slow[1] * (fast[0] - slow[0]) / (fast[1] - slow[1]))
        points = np.array([[start_w, 0], slow, fast])
        yield Case(path.stem, round(fast[0], 1), head_m, head_m, points)


def fit(kind: type[GenericCurve], cases: list[Case]) -> dict[str, float]:
    """By least squares on each year's water and each flow at full speed."""

    def misses(values: Floats) -> Floats:
        trial = type("Trial", (kind,), dict(zip(FITTED[kind], values, strict=True)))
        return np.ravel([(c.error(trial), c.error_at_full_speed(trial)) for c in cases])

    found = least_squares(misses, [getattr(kind, name) for name in FITTED[kind]], bounds=(0, 100))
    return dict(zip(FITTED[kind], found.x.round(3).tolist(), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--csv", type=Path, help="write the held-out pumps' years of water")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.txt"), key=lambda path: path.name.lower())
    pumps = {
        Centrifugal: [list(centrifugal_cases(p)) for p in paths if p.name.startswith("SC")],
        Helical: [list(helical_cases(p)) for p in paths if not p.name.startswith("SC")],
    }
    held_out = []
    for kind, each in pumps.items():
        # In order of name, every other pump is fitted.
        fitted, rest = ([case for cases in each[n::2] for case in cases] for n in (0, 1))
        print(kind.TYPE, "fits as", fit(kind, fitted))
        print("and is shipped as", {name: getattr(kind, name) for name in FITTED[kind]})
        for title, cases in (("fitted", fitted), ("held out", rest)):
            errors = 100 * np.array([case.error(kind) for case in cases])
            rows = [(c.pump, c.head_m, error) for c, error in zip(cases, errors, strict=True)]
            print(tabulate(rows, (title, "head, m", "error in a year, %"), floatfmt=".1f"))
            print(f"mean {errors.mean():.1f}%, mean size {np.abs(errors).mean():.1f}%\n")
        held_out += [
            (c.pump, kind.TYPE, c.rated_w, c.chosen_for_m, c.head_m, round(c.tabled_m3))
            for c in rest
        ]
    if arguments.csv:
        with arguments.csv.open("w", newline="") as file:
            heading = ("pump", "type", "rated_w", "chosen_for_m", "head_m", "years_water_m3")
            csv.writer(file, lineterminator="\n").writerows([heading, *held_out])


if __name__ == "__main__":
    main()
