"""The fleet page of 1,000 pumps with five years of weekly readings each.

It makes an installation of its own. Run `python -m benchmarks.fleet_page`.
"""

import argparse
import datetime
import random
import time
from typing import Any
from uuid import uuid4

from benchmarks.installation import Owner, add_service_flags, installation


def store_readings(pump: Any, rows: list[tuple[datetime.datetime, int, int]]) -> None:
    """Without a model for each, which would take minutes."""
    from django.db import connection

    from monitoring.models import Reading

    blank, own = Reading(pump=pump), ("code", "at", "wind_run_km", "pumped_m3")
    fields: list[Any] = [Reading._meta.get_field(name) for name in own]
    others = [f for f in Reading._meta.concrete_fields if f.name not in (*own, "id")]
    same = [field.get_db_prep_save(field.pre_save(blank, True), connection) for field in others]
    columns = [connection.ops.quote_name(field.column) for field in fields + others]
    marks = ", ".join(["%s"] * len(columns))
    statement = f"INSERT INTO {Reading._meta.db_table} ({', '.join(columns)}) VALUES ({marks})"
    moment = connection.ops.adapt_datetimefield_value
    with connection.cursor() as cursor:
        values = [(uuid4().hex, moment(at), *meters, *same) for at, *meters in rows]
        cursor.executemany(statement, values)


def fleet_of(owner: Owner, pumps: int, weeks: int) -> Any:
    """They share one prediction. A tenth have lost most of their water for some weeks."""
    from django.utils import timezone

    from exchange.engine.sitefile import read_example
    from exchange.sites.loading import load_site
    from monitoring.engine.description import Built
    from monitoring.logbooks import logbook
    from projects.sites.changes import start_scenario
    from tests.monitoring.pumps import BUILT

    project, draw = owner.new_project(), random.Random(0)
    planned = load_site(project, read_example("flamengos"), owner.user).chosen
    assert planned is not None
    start = timezone.now() - datetime.timedelta(weeks=weeks, hours=2)
    built = Built.model_validate(BUILT | {"installed_on": start.date()})
    for number in range(pumps):
        site = project.sites.create(name=f"Village {number}", people=draw.randrange(50, 2000))
        pump = logbook.install(start_scenario(site).site, built, planned.result, None)
        fell = weeks - draw.randrange(1, 30) if draw.random() < 0.1 else weeks
        kept, run_km, water_m3, rows = draw.choice([0, 0.4]), 0.0, 0.0, []
        for week in range(weeks + 1):
            rows.append((start + datetime.timedelta(weeks=week), round(run_km), round(water_m3)))
            wind_m_s = draw.uniform(3.5, 6.5)
            run_km += 604.8 * wind_m_s
            water_m3 += 105 * (wind_m_s - 2.2) * draw.gauss(1, 0.06) * (kept if week >= fell else 1)
        store_readings(pump, rows)
    return project


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pumps", type=int, default=1000)
    parser.add_argument("--weeks", type=int, default=260)
    add_service_flags(parser)
    asked = parser.parse_args()
    with installation(asked):
        from django.db import connection, transaction
        from django.test.utils import CaptureQueriesContext
        from django.urls import reverse

        owner = Owner("fleet")
        with transaction.atomic():
            url = reverse("fleet", args=[fleet_of(owner, asked.pumps, asked.weeks).code])

        def visit(name: str) -> bool:
            connection.queries_log.clear()
            started, used = time.perf_counter(), time.process_time()
            with CaptureQueriesContext(connection) as queries:
                page = owner.client.get(url)
            assert page.status_code == 200
            seconds, processor = time.perf_counter() - started, time.process_time() - used
            print(
                f"{name}: {seconds:.1f} s, {processor:.1f} s of processor, {len(queries)} queries"
            )
            return b"not been processed yet" in page.content

        while visit("With logbooks to judge"):
            pass
        visit("With all judged")


if __name__ == "__main__":
    main()
