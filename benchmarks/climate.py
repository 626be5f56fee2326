"""The climate action on 1,000 and 10,000 sites in 50 cells: `python -m benchmarks.climate`.

It makes an installation of its own, and a stand-in for NASA POWER. The time runs from Start to the
last site's first estimate, on one worker in this process. The pause between requests is left out:
it is the same for both sizes, and would hide the time that the sites take.
"""

import argparse
import os
import random
import time
from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

from benchmarks.installation import Owner, add_service_flags, installation

MOST_TIMES_AS_LONG = 12
"""For ten times the sites."""


def register(sites: int, cells: int) -> Iterator[list[Any]]:
    """Villages that lack only their climate, spread evenly over cells of 0.5° × 0.625°."""
    draw = random.Random(sites)
    yield ["name", "latitude_deg", "longitude_deg", "people", "pumping_height_m"]
    for number in range(sites):
        row, column = divmod(number % cells, 10)
        north, east = row + draw.uniform(-0.45, 0.45), column + draw.uniform(-0.45, 0.45)
        place = round(-8 + 0.5 * north, 4), round(32.5 + 0.625 * east, 4)
        yield [f"Village {number:05}", *place, draw.randrange(50, 1500), draw.randrange(5, 80)]


def work() -> None:
    """As a worker's task does, with its pause for SQLite's other writers."""
    from common.storage import write_lock
    from projects.jobs import runner

    while chunk := runner.claim():
        runner.run(chunk)
        write_lock.pause_for_other_writers()


class Bench(Owner):
    def imported(self, sites: int, cells: int) -> Any:
        from tests.portfolio import confirm, upload

        project = self.new_project()
        confirm(self.client, upload(self.client, project, list(register(sites, cells))))
        work()
        return project

    def seconds_for_climate(self, project: Any) -> float:
        from django.urls import reverse

        url = reverse("sites-bulk", args=[project.code]) + "?action=climate&scope=all"
        started = time.perf_counter()
        assert self.client.post(url, {"source": "power"}).status_code == 302
        work()
        seconds = time.perf_counter() - started
        served = project.sites.filter(chosen__result__snapshot__data__wind__modelled=True)
        assert served.count() == project.sites.count(), project.jobs.first().result
        return seconds


def measure(sites: int, cells: int, years: int, service: Any) -> tuple[float, float]:
    """The seconds in a new organisation, and in its second project, whose cells are stored."""
    bench, before = Bench(f"agency-{sites}"), len(service.asked)
    fetching = bench.seconds_for_climate(bench.imported(sites, cells))
    asked = service.asked[before:]
    stored = bench.seconds_for_climate(bench.imported(sites, cells))
    again, records = len(service.asked) - before - len(asked), bench.organisation.wind_records
    print(
        f"{sites:,} sites: {fetching:.1f} s, with {len(asked)} requests for "
        f"{len({request[:2] for request in asked})} cells, and {records.count()} records. "
        f"A second project: {stored:.1f} s, with {again} requests."
    )
    assert (len(asked), again, records.count()) == (cells * years, 0, cells)
    return fetching, stored


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, nargs=2, default=[1000, 10_000], metavar="N")
    parser.add_argument("--cells", type=int, default=50)
    parser.add_argument("--years", type=int, default=10)
    add_service_flags(parser)
    asked = parser.parse_args()
    os.environ["no_proxy"] = "127.0.0.1"

    from tests.power import serving

    with serving() as service:
        os.environ["WINDWELL_POWER_URL"] = service.url
        with installation(asked):
            from django.test.utils import setup_test_environment

            setup_test_environment()
            with (
                patch.multiple("sizing.records.power", GAP_SECONDS=0, YEARS=asked.years),
                patch("economics.systems.jobs.RecommendAll.for_waiting"),
            ):
                few, many = (measure(n, asked.cells, asked.years, service) for n in asked.sites)
    print(
        f"{asked.sites[1] / asked.sites[0]:g} times the sites took {many[0] / few[0]:.1f} times as "
        f"long, and {many[1] / few[1]:.1f} times with the cells stored. The target for 10 times "
        f"is at most {MOST_TIMES_AS_LONG}."
    )


if __name__ == "__main__":
    main()
