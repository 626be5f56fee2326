"""What a run measured, as Markdown."""

import math
from collections import defaultdict
from dataclasses import dataclass

from tabulate import tabulate

AIM_MS = 300
WEB_SERVER, DATABASE = "gunicorn", "PostgreSQL"


def percentile_ms(seconds: list[float], percent: int) -> int:
    """By nearest rank, so it is a time that some request took."""
    return round(1000 * sorted(seconds)[math.ceil(len(seconds) * percent / 100) - 1])


@dataclass(frozen=True)
class Report:
    users: int
    sites: int
    seconds: float
    think_seconds: float
    timings: list[tuple[str, float]]
    empty_idle: list[float]
    empty_loaded: list[float]
    acknowledged: int
    refused: int
    study_points: int
    cpu_seconds: dict[str, float]
    errors: list[str]
    lost: list[str]

    @property
    def times(self) -> list[float]:
        return [seconds for _, seconds in self.timings]

    def cpu_ms_a_request(self, *parts: str) -> float:
        return 1000 * sum(self.cpu_seconds[part] for part in parts) / len(self.timings)

    def markdown(self) -> str:
        by_page = defaultdict(list)
        for label, seconds in sorted(self.timings):
            by_page[label].append(seconds)
        everything = self.times
        rows = {
            "**All requests**": everything,
            "Empty view, under the same load": self.empty_loaded,
            "Empty view, before the load": self.empty_idle,
            **by_page,
        }
        table = tabulate(
            [
                [label, len(times), *(percentile_ms(times, p) for p in (50, 95, 100))]
                for label, times in rows.items()
            ],
            ["Page", "Requests", "Median, ms", "95th percentile, ms", "Longest, ms"],
            tablefmt="github",
        )
        cpu = ", ".join(f"{part} {self.cpu_ms_a_request(part):.1f} ms" for part in self.cpu_seconds)
        facts = [
            f"{self.users} users on {self.sites:,} sites for {self.seconds:.0f} s, thinking for "
            f"{self.think_seconds:g} s on average: {len(everything) / self.seconds:.1f} requests a "
            "second.",
            f"95th percentile: {percentile_ms(everything, 95)} ms (aim: {AIM_MS} ms).",
            f"Saves: {self.acknowledged} acknowledged, {self.refused} refused as conflicts.",
            f"Errors: {len(self.errors)}. Lost writes: {len(self.lost)}.",
            f"The study worked out {self.study_points:,} cases meanwhile.",
            f"Processor time a request: {cpu}.",
        ]
        return "\n".join([table, "", *(f"- {fact}" for fact in facts)])


def comparison(earlier: Report, name: str, now: Report) -> str:
    """Two runs side by side. A worker has only the time that pages leave, so its own may rise."""

    def cpu(*parts: str) -> list[float]:
        return [report.cpu_ms_a_request(*parts) for report in (earlier, now)]

    rows = {"Requests": [len(report.timings) for report in (earlier, now)]}
    rows |= {f"Processor ms a request: {part}": cpu(part) for part in now.cpu_seconds}
    if DATABASE in now.cpu_seconds:
        rows[f"Processor ms a request: {WEB_SERVER} and {DATABASE}"] = cpu(WEB_SERVER, DATABASE)
    for label, percent in (("Median", 50), ("95th percentile", 95), ("99th percentile", 99)):
        rows[f"{label}, ms"] = [percentile_ms(report.times, percent) for report in (earlier, now)]
    return tabulate(
        [[label, old, new, new / old if old else None] for label, (old, new) in rows.items()],
        ["Measure", name, "This checkout", "Ratio"],
        tablefmt="github",
        floatfmt=("", ".1f", ".1f", ".2f"),
    )
