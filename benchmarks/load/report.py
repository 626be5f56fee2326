"""What a run measured, as Markdown."""

import math
from collections import defaultdict
from dataclasses import dataclass

from tabulate import tabulate

AIM_MS = 300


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

    def markdown(self) -> str:
        by_page = defaultdict(list)
        for label, seconds in sorted(self.timings):
            by_page[label].append(seconds)
        everything = [seconds for _, seconds in self.timings]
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
        cpu = ", ".join(f"{name} {seconds:.0f} s" for name, seconds in self.cpu_seconds.items())
        facts = [
            f"{self.users} users on {self.sites:,} sites for {self.seconds:.0f} s, thinking for "
            f"{self.think_seconds:g} s on average: {len(everything) / self.seconds:.1f} requests a "
            "second.",
            f"95th percentile: {percentile_ms(everything, 95)} ms (aim: {AIM_MS} ms).",
            f"Saves: {self.acknowledged} acknowledged, {self.refused} refused as conflicts.",
            f"Errors: {len(self.errors)}. Lost writes: {len(self.lost)}.",
            f"The study worked out {self.study_points:,} cases meanwhile.",
            f"Processor time: {cpu}.",
        ]
        return "\n".join([table, "", *(f"- {fact}" for fact in facts)])
