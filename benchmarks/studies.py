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
FUEL, CAPITAL = "option.3.fuel_price", "option.1.investment"
SWEEPS = {
    "systems: fuel price × capital cost": (FUEL, CAPITAL, "systems"),
    "systems: fuel price × interest": (FUEL, "money.real_interest_percent", "systems"),
    "monthly means: wind × fuel price": (WIND, FUEL, "monthly"),
}


class Bench(Owner):
    """The owner of Flamengos."""

    def __init__(self, folder: Path) -> None:
        from exchange.engine.sitefile import read_example
        from exchange.sites.loading import load_site

        super().__init__(folder.name)
        self.scenario = load_site(self.new_project(), read_example("flamengos"), self.user).chosen
        self.folder = folder

    @contextmanager
    def workers(self, count: int) -> Iterator[list[int]]:
        """Warm pool processes, as `serve` starts them. Yields their ids."""
        with workers(self.folder, count) as worker:
            while type(self.scenario).objects.get(pk=self.scenario.pk).result.pending:
                time.sleep(POLL_SECONDS)
            for _ in range(2):
                self.risk(20 * count)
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

    def sweep(self, first: str, second: str, method: str, first_steps: int = 100) -> Any:
        form = {"input1": first, "steps1": first_steps, "input2": second, "steps2": 100}
        return self.study("sweep", form | {"sizing": "resized", "method": method})

    def risk(self, cases: int) -> Any:
        """Each case has another wind, and simulates the systems at their held sizes."""
        return self.study("risk", {"input1": WIND, "input2": FUEL, "cases": cases})


def queued_seconds(study: Any) -> float:
    """From the job's submission to the storing of its last chunk."""
    return (study.job.ended_at - study.job.created_at).total_seconds()


def bare_engine(study: Any) -> Callable[[], object]:
    """The same points in this process, with no queue and nothing stored."""
    from economics.engine.studies.system_model import study_model
    from economics.studies.sources import answer_of
    from economics.studies.stored import StoredStudy

    stored, answer = StoredStudy(study), answer_of(study.job.snapshot)
    points = stored.plan.inputs(0, stored.points).tolist()
    study_model(stored.site, stored.plan, answer).base()

    def work() -> object:
        model = study_model(stored.site, stored.plan, answer)
        return [point.results for point in model.each(points, lambda: None)]

    return work


def peak_mb(pid: int) -> float:
    return int(re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1024


def measure(bench: Bench, rounds: int, cases: int) -> None:
    residential_run()
    with bench.workers(2):
        for name, sweep in SWEEPS.items():
            works = (lambda sweep=sweep: bench.sweep(*sweep), 1), (residential_run, PYSAM_RUNS // 5)
            times = [[seconds_each(*work) for work in works] for _ in range(rounds)]
            ours, one_run = map(median, zip(*times, strict=True))
            print(
                f"10,000 points of {name}: {ours:.1f} s from click to chart, the time of "
                f"{ours / one_run:.0f} PySAM runs of {1e3 * one_run:.0f} ms (target: under 150)"
            )
        if not cases:
            return
        on_two = median(queued_seconds(bench.risk(cases)) for _ in range(rounds))

    with bench.workers(1) as (pid,):
        studies = (bench.risk(cases) for _ in range(rounds))
        times = [[queued_seconds(s), seconds_each(bare_engine(s))] for s in studies]
        on_one, bare = map(median, zip(*times, strict=True))
        print(
            f"{cases:,} risk cases: {on_one:.1f} s on one worker, {bare:.1f} s bare, "
            f"{100 * (on_one / bare - 1):+.0f}% (target: at most +25%)"
        )
        print(f"On two workers: {on_two:.1f} s, {on_one / on_two:.2f} times one (target: 1.7)")
        # Forget the peak of the risk studies, which would hide any growth below it.
        Path(f"/proc/{pid}/clear_refs").write_text("5")
        for steps in (100, 1000):
            bench.sweep(FUEL, CAPITAL, "systems", steps)
            print(f"The worker's peak after {100 * steps:,} points: {peak_mb(pid):.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="each time is the median of these")
    parser.add_argument("--cases", type=int, default=300, help="0 times only the sweeps")
    add_service_flags(parser)
    asked = parser.parse_args()
    with installation(asked) as folder:
        measure(Bench(folder), asked.rounds, asked.cases)


if __name__ == "__main__":
    main()
