"""Pairs, sizes and shortfalls in a portfolio."""

import csv
import re

from django.urls import reverse

from exchange.portfolio.totals import money_key
from projects.models import Result
from tests.answered import answered, hamlet, options, rated
from tests.pages import text_of

ARRAY = rated("Solar pump", "solar", "peak_wp", 2, peak_wp=400, tank_m3=20)


def get(client, project, route, **query):
    return client.get(reverse(route, args=[project.code]), query)


def test_a_pair_has_its_sizes_and_is_found_by_either_pump(world, owner):
    answered(
        world, hamlet(option=[ARRAY, options(rated_kw=3)[2]], latitude_deg=15, longitude_deg=-23)
    )
    project = world.project
    asked = {
        "budget": 10**6,
        "aim": "water_m3",
        "money": money_key(world.scenario.result.currency, world.scenario.result.price_year),
    }
    for route, query in (("project", {}), ("dashboard", {}), ("budget", asked)):
        text = " ".join(text_of(get(owner, project, route, **query)).split())
        assert re.search(r"400 Wp \+ 3(\.0+)? kW · Tank 20(\.0+)? m³", text), route
    drawn = get(owner, project, "sites-map").context["drawn"]
    assert [label for label, *_ in drawn["legend"]] == ["Two kinds of pump"]
    key = str(drawn["points"][0][3])
    assert get(owner, project, "sites-map", described=key).json()[key]["lines"][3].startswith("400")

    def listed(**query):
        return get(owner, project, "project", **query).context["page"].paginator.count

    assert [listed(technology=kind) for kind in ("solar", "diesel", "wind")] == [1, 1, 0]
    assert [listed(mix=mix) for mix in ("solar+diesel", "solar")] == [1, 0]
    (row,) = csv.DictReader(
        get(owner, project, "sites-csv").getvalue().decode("utf-8-sig").splitlines()
    )
    sizes = [float(row[f"designed_{key}"]) for key in ("array_wp", "power_kw", "storage_m3")]
    assert (row["designed_technologies"], sizes) == ("solar+diesel", [400, 3, 20])


def test_totals_count_a_pair_once_and_weigh_shortfalls_by_demand(owner, project, bring):
    sites = bring("reference,demand_m3_per_day,head_m\n1,5,20\n2,5,20\n3,5,20\n")
    systems = {
        "1": (1000, {"technologies": "solar", "unmet_percent": 2, "peak_wp": 500}),
        "2": (3000, {"technologies": "solar+diesel", "unmet_percent": 1, "peak_wp": 700}),
        "3": (9000, {}),  # As release 0.1.0 stored it.
    }
    money = {"unit_cost": 1, "annual_cost": 100, "investment": 900, "water_m3": 100}
    for reference, (required_m3, system) in systems.items():
        estimate = {f"system_{key}": value for key, value in system.items()}
        Result.objects.filter(pk=sites[reference].chosen.result_id).update(
            pending=False, technology="solar", required_m3=required_m3, estimate=estimate, **money
        )
    (group,) = get(owner, project, "dashboard").context["groups"]
    rows = [(row["pump"], row["count"], row["unmet_percent"]) for row in group.by_pump]
    assert rows == [("Solar", 2, 2), ("Solar + Diesel", 1, 1)]
    total = group.total
    assert (total["count"], total["peak_wp"], total["unmet_percent"]) == (3, 1200, 1.25)
    by_shortfall = get(owner, project, "project", sort="unmet").context["page"]
    assert [line.reference for line in by_shortfall] == ["2", "1", "3"]
