"""A portfolio of 10,000 sites against its targets: `python -m benchmarks.portfolio`.

It makes an installation of its own. The targets are for PostgreSQL: give it a scratch database.
"""

import argparse
import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.installation import Owner, add_service_flags, installation, workers

FEW_SITES = 100
PAGES = (
    ("list", "project", {}),
    ("list by cost", "project", {"sort": "unit_cost"}),
    ("list searched", "project", {"q": "00042"}),
    ("map", "sites-map", {}),
    ("dashboard", "dashboard", {}),
)


class Bench(Owner):
    def page(
        self, project: Any, route: str, query: dict[str, Any], rounds: int
    ) -> tuple[float, int]:
        """The median seconds, and the number of queries."""
        from django.db import connection
        from django.test.utils import CaptureQueriesContext
        from django.urls import reverse

        url, times = reverse(route, args=[project.code]), []
        for _ in range(rounds):
            started = time.perf_counter()
            assert self.client.get(url, query).status_code == 200
            times.append(time.perf_counter() - started)
        with CaptureQueriesContext(connection) as queries:
            self.client.get(url, query)
        return median(times), len(queries)


def measure(bench: Bench, folder: Path, sites: int, rounds: int) -> None:
    from django.db import connection
    from django.test.utils import setup_test_environment

    setup_test_environment()
    with workers(folder, 2):
        few = bench.import_sites(FEW_SITES)
        alone = [bench.page(few, route, query, rounds) for _, route, query in PAGES]
        many = bench.import_sites(sites)
    print("The target for 10,000 sites is about a minute.")
    # PostgreSQL does this by itself within a minute of an import.
    connection.cursor().execute("ANALYZE")

    for (label, route, query), (small, small_queries) in zip(PAGES, alone, strict=True):
        large, queries = bench.page(many, route, query, rounds)
        print(
            f"{label}: {1e3 * small:.0f} ms and {small_queries} queries at {FEW_SITES} sites; "
            f"{1e3 * large:.0f} ms and {queries} at {sites:,}: {large / small:.2f} times"
        )
    print("The target for the list is at most 2 times.")
    result = many.sites.first().chosen.result
    money = f"{result.currency}-{result.price_year}"
    asked = {"budget": 5000 * sites, "money": money, "aim": "people_served"}
    print(f"choice within a budget: {bench.page(many, 'budget', asked, 1)[0]:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=9, help="a page's time is their median")
    add_service_flags(parser)
    asked = parser.parse_args()
    with installation(asked) as folder:
        measure(Bench(folder.name), folder, asked.sites, asked.rounds)


if __name__ == "__main__":
    main()
