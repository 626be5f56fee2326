"""Studies on real workers, against their four targets: `python -m benchmarks.studies`.

It makes an installation of its own, on the embedded database and broker unless given scratch
ones. Memory is read from /proc, so it needs Linux.
"""

import argparse
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.installation import Owner, add_service_flags, installation, workers
from benchmarks.pysam import residential_run, seconds_each

PYSAM_RUNS = 150
POLL_SECONDS = 1
"""How often a study's page asks whether it is done."""
WIND = "wind.monthly_mean_m_s.mean"
SECOND_INPUTS = {
    "wind × fuel price": "option.3.fuel_price",
    "wind × demand, a new design at every point": "water.demand_m3_per_day.mean",
}


class Bench(Owner):
    """The owner of Flamengos."""

    def __init__(self, folder: Path) -> None:
        from exchange.engine.sitefile import read_example
        from exchange.loading import load_site

        super().__init__(folder.name)
        self.scenario = load_site(self.new_project(), read_example("flamengos"), self.user).chosen
        self.folder = folder

    @contextmanager
    def workers(self, count: int) -> Iterator[list[int]]:
        """Warm pool processes, as `serve` starts them. Yields their ids."""
        with workers(self.folder, count) as worker:
            for _ in range(2):
                self.hourly(100 * count)
            children = Path(f"/proc/{worker.pid}/task/{worker.pid}/children")
            yield [int(pid) for pid in children.read_text().split()]

    def study(self, kind: str, form: dict[str, Any]) -> Any:
        """Start a study from its form, and wait as its page does."""
        from django.urls import reverse

        started = self.client.post(reverse(f"study-{kind}", args=[self.scenario.code]), form)
        assert started.status_code == 302
        study = self.scenario.studies.first()
        self.client.get(started.url)
        progress = reverse("job-progress", args=[study.job.code])
        while True:
            time.sleep(POLL_SECONDS)
            if "HX-Refresh" in self.client.get(progress).headers:
                break
        assert b"data-figure" in self.client.get(started.url).content
        study.job.refresh_from_db()
        return study

    def sweep(self, second_input: str, wind_steps: int = 100) -> Any:
        form = {"input1": WIND, "steps1": wind_steps, "input2": second_input, "steps2": 100}
        return self.study("sweep", form | {"sizing": "resized"})

    def hourly(self, cases: int) -> Any:
        form = {"input1": WIND, "input2": "option.3.fuel_price", "cases": cases}
        return self.study("risk", form | {"method": "hourly"})


def queued_seconds(study: Any) -> float:
    """From the job's submission to the storing of its last chunk."""
    return (study.job.ended_at - study.job.created_at).total_seconds()


def bare_engine(study: Any) -> Callable[[], object]:
    """The same points in this process, with no queue and nothing stored."""
    from economics.engine.studies.model import Model
    from economics.studies.stored import Stored

    stored = Stored(study)
    points = stored.plan.inputs(0, stored.points).tolist()
    Model(stored.site, stored.plan).base()

    def work() -> object:
        model = Model(stored.site, stored.plan)
        return [model.at(values).results for values in points]

    return work


def peak_mb(pid: int) -> float:
    return int(re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1024


def measure(bench: Bench, rounds: int, cases: int) -> None:
    residential_run()
    with bench.workers(2):
        for name, key in SECOND_INPUTS.items():
            works = (lambda key=key: bench.sweep(key), 1), (residential_run, PYSAM_RUNS // 5)
            times = [[seconds_each(*work) for work in works] for _ in range(rounds)]
            ours, one_run = map(median, zip(*times, strict=True))
            print(
                f"10,000 points of {name}: {ours:.1f} s from click to chart, the time of "
                f"{ours / one_run:.0f} PySAM runs of {1e3 * one_run:.0f} ms (target: under 150)"
            )
        on_two = median(queued_seconds(bench.hourly(cases)) for _ in range(rounds))

    with bench.workers(1) as (pid,):
        studies = (bench.hourly(cases) for _ in range(rounds))
        times = [[queued_seconds(s), seconds_each(bare_engine(s))] for s in studies]
        on_one, bare = map(median, zip(*times, strict=True))
        print(
            f"{cases:,} hourly cases: {on_one:.1f} s on one worker, {bare:.1f} s bare, "
            f"{100 * (on_one / bare - 1):+.0f}% (target: at most +25%)"
        )
        print(f"On two workers: {on_two:.1f} s, {on_one / on_two:.2f} times one (target: 1.7)")
        # Forget the peak of the hourly runs, which would hide any growth below it.
        Path(f"/proc/{pid}/clear_refs").write_text("5")
        for wind_steps in (100, 1000):
            bench.sweep(SECOND_INPUTS["wind × fuel price"], wind_steps)
            print(f"The worker's peak after {100 * wind_steps:,} points: {peak_mb(pid):.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="each time is the median of these")
    parser.add_argument("--hourly-cases", type=int, default=1000)
    add_service_flags(parser)
    asked = parser.parse_args()
    with installation(asked) as folder:
        measure(Bench(folder), asked.rounds, asked.hourly_cases)


if __name__ == "__main__":
    main()
