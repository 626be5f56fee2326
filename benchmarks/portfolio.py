"""A portfolio of 10,000 sites against its targets: `python -m benchmarks.portfolio`.

It makes an installation of its own. The targets are for PostgreSQL: give it a scratch database.
"""

import argparse
import random
import time
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.installation import Owner, add_service_flags, installation, workers

FEW_SITES = 100
DISTRICTS = 50
PAGES = (
    ("list", "project", {}),
    ("list by cost", "project", {"sort": "unit_cost"}),
    ("list searched", "project", {"q": "00042"}),
    ("map", "sites-map", {}),
    ("dashboard", "dashboard", {}),
    ("shortlist of 20", "shortlist", {}),
)


class Bench(Owner):
    def waiting_sites(self, count: int, years: int | None) -> Any:
        """A project of made-up villages with the book's eight pumps, and only first estimates."""
        from economics.systems.inputs.describing import use_standard_options
        from economics.systems.jobs import left_to_a_batch
        from exchange.sites.loading import load_site
        from projects.sites.changes import changing
        from tests.sites import flamengos

        project, draw = self.new_project(), random.Random(count)
        for _ in range(count):
            site = flamengos(
                water={"demand_m3_per_day": draw.randrange(2, 60)},
                wind={"monthly_mean_m_s": round(draw.uniform(2.5, 8), 1)},
                wind_pump={"rotor_diameter_m": None, "tank_m3": None},
                hourly={"synthetic_years": years} if years else {},
            )
            with left_to_a_batch():
                scenario = load_site(project, site, self.user).chosen
                assert scenario is not None
                with changing(scenario, self.user):
                    use_standard_options(scenario)
        return project

    def ask(self, project: Any, **criteria: Any) -> None:
        """Store the criteria of a project's shortlist."""
        from exchange.models.shortlist import ShortlistCriteria

        ShortlistCriteria.objects.filter(project=project).delete()
        ShortlistCriteria.objects.create(project=project, **criteria)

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
        bench.ask(few, count=20)
        alone = [bench.page(few, route, query, rounds) for _, route, query in PAGES]
        many = bench.import_sites(sites)
        bench.ask(many, count=20)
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
    time_shortlists(bench, many, sites, rounds)


def time_shortlists(bench: Bench, project: Any, sites: int, rounds: int) -> None:
    """The first page solves each, and the others reuse that."""
    from exchange.portfolio.totals import money_key
    from exchange.shortlist.choosing import shortlist_of

    ids = list(project.sites.values_list("pk", flat=True))
    for number in range(DISTRICTS):
        project.sites.filter(pk__in=ids[number::DISTRICTS]).update(district=f"District {number}")
    result = project.sites.first().chosen.result
    money = {"money": money_key(result.currency, result.price_year), "aim": "people_served"}
    with_districts = {"count": sites // 20, "budget": 400 * sites, "least_per_district": 2}
    for label, criteria in (
        ("a budget", {"budget": 5000 * sites}),
        ("a number, a budget and districts", with_districts),
    ):
        bench.ask(project, **money, **criteria)
        first = bench.page(project, "shortlist", {}, 1)[0]
        second = bench.page(project, "shortlist", {"page": 2}, rounds)[0]
        chosen = shortlist_of(project)
        print(
            f"shortlist for {label}: {first:.1f} s, then {second:.2f} s a page; "
            f"{chosen.totals.sites:,} sites",
            *chosen.notices,
        )


def answers_against_the_engine(bench: Bench, folder: Path, sites: int, years: int | None) -> None:
    """One bulk action on two workers, against `recommend` alone in two processes.

    Both are timed after they have answered four other sites, which loads the kernel.
    """
    from economics.systems.jobs import RecommendAll

    warm, project = (bench.waiting_sites(count, years) for count in (4, sites))
    with workers(folder, 2):
        for each in (warm, project):
            RecommendAll.for_waiting(each, bench.user)
            job = each.jobs.get()
            while job.active:
                time.sleep(0.5)
                job.refresh_from_db()
    assert job.result["done"] == sites, job.result
    served = (job.ended_at - job.started_at).total_seconds()
    print(f"{sites:,} answers on two workers: {served:.1f} s")

    warming, tables = (
        list(each.sites.values_list("chosen__result__snapshot__data", flat=True))
        for each in (warm, project)
    )
    with get_context("spawn").Pool(2) as pool:
        pool.map(_recommend, warming, 2)
        started = time.perf_counter()
        pool.map(_recommend, tables, 2)
        bare = time.perf_counter() - started
    print(f"the bare engine: {bare:.1f} s, so {served / bare:.2f} times")
    print("The target for 1,000 sites is at most 1.3 times.")


def _recommend(tables: dict[str, Any]) -> None:
    from economics.engine.description import SiteDescription
    from economics.engine.systems.memory import Memory
    from economics.engine.systems.recommend import recommend

    recommend(SiteDescription.model_validate(tables), memory=Memory())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=9, help="a page's time is their median")
    parser.add_argument("--answers", type=int, help="instead, time this many sites' answers")
    parser.add_argument("--years", type=int, help="of synthetic weather for those, if fewer")
    add_service_flags(parser)
    asked = parser.parse_args()
    with installation(asked) as folder:
        if asked.answers:
            answers_against_the_engine(Bench(folder.name), folder, asked.answers, asked.years)
        else:
            measure(Bench(folder.name), folder, asked.sites, asked.rounds)


if __name__ == "__main__":
    main()
