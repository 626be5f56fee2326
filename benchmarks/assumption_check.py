"""The shortlist's check of assumptions against the whole search at each of its trials.

`python -m benchmarks.assumption_check` makes up villages with the price book's eight pumps.
"""

import argparse
import random
import time
from typing import Any

from benchmarks.installation import Owner, add_service_flags, installation

ASSUMED = [
    *("water.demand_m3_per_day", "water.static_level_m"),
    *("well.yield_m3_per_hour", "wind.site_roughness_m"),
]


def village(owner: Owner, project: Any, draw: random.Random) -> Any:
    """With modelled wind and four assumed inputs."""
    from common.engine.validation import validate
    from economics.engine.description import SiteDescription
    from economics.systems.inputs.describing import describe, use_standard_options
    from economics.systems.jobs import left_to_a_batch
    from exchange.sites.loading import load_site
    from projects.sites.changes import changing

    demand_m3 = draw.randrange(3, 50)
    tables = {
        "name": "Village",
        "latitude_deg": -6,
        "water": {
            "demand_m3_per_day": demand_m3,
            "static_level_m": draw.randrange(8, 70),
            "lift_above_ground_m": 3,
            "max_unmet_percent": 2,
        },
        "well": {"yield_m3_per_hour": round(demand_m3 / draw.uniform(2, 10), 1)},
        "wind": {
            "monthly_mean_m_s": round(draw.uniform(3, 8), 1),
            "site_roughness_m": 0.1,
            "modelled": True,
        },
        "sun": {"irradiation_kwh_m2_per_day": round(draw.uniform(3, 6), 1)},
        "money": {"currency": "USD", "price_year": 2025, "real_interest_percent": 8},
        "assumed": {"inputs": ASSUMED},
    }
    with left_to_a_batch():
        scenario = load_site(project, validate(SiteDescription, tables), owner.user).chosen
        assert scenario is not None
        with changing(scenario, owner.user):
            use_standard_options(scenario)
    return describe(scenario)


def compare(site: Any) -> tuple[int, int]:
    """How many trials have the whole search's system and investment, and how many there are."""
    from economics.engine.systems.memory import Memory
    from economics.engine.systems.recommend import recommend
    from exchange.shortlist.engine.trials import check, site_at

    if (answer := recommend(site, memory=Memory(), explain=False)).best is None:
        return 0, 0
    started = time.process_time()
    found = check(site, answer)
    checked, agreeing = time.process_time(), 0
    for trial in found.trials:
        best = recommend(site_at(site, trial.factors), memory=Memory(), explain=False).answer
        whole = (best.name, round(best.investment or 0)) if best else (None, 0)
        if whole == (trial.system, round(trial.investment or 0)):
            agreeing += 1
        else:
            print(f"  {trial}, but the whole search gives {whole}")
    print(
        f"{answer.best}, {'could change' if found.could_change else 'holds'}: "
        f"{len(found.trials)} trials in {checked - started:.1f} s, "
        f"and {time.process_time() - checked:.1f} s by the whole search",
        flush=True,
    )
    return agreeing, len(found.trials)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, default=6)
    parser.add_argument("--seed", type=int, default=1)
    add_service_flags(parser)
    asked = parser.parse_args()
    with installation(asked) as folder:
        owner, draw = Owner(folder.name), random.Random(asked.seed)
        project = owner.new_project()
        counts = [compare(village(owner, project, draw)) for _ in range(asked.sites)]
    agreeing, trials = map(sum, zip(*counts, strict=True))
    print(f"{agreeing} of {trials} trials agree.")


if __name__ == "__main__":
    main()
