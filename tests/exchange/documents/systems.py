"""Sites with their answers, worked out once and without a database."""

from functools import cache

from economics.engine.description import FORMAT
from economics.engine.findings import findings_for
from economics.engine.systems.recommend import recommend
from economics.systems.results import StoredResult, answered
from projects.models import Result, Snapshot
from tests.answered import hamlet, options, rated


def as_released():
    """Release 0.1.0 stored the monthly findings as the verdict."""
    Result.objects.update(pending=False)


def shown_of(site, **how):
    snapshot, findings = (
        Snapshot(format=FORMAT, data=site.model_dump(mode="json")),
        findings_for(site),
    )
    found = recommend(site, **{"explain": False} | how)
    return StoredResult(answered(snapshot, site, findings, found, None), site, findings)


def pair_site(**changes):
    """A new array of 400 Wp, picked with the diesel, the tank and the pipe that are there."""
    solar = rated("Solar pump", "solar", "peak_wp", 2, peak_wp=400, operation_per_year=900)
    owned = {"owned": True, "rated_kw": 3, "repair_cost": 250, "remaining_life_years": 4}
    diesel = options(fuel_price=1.5, operation_per_year=200, **owned)[2]
    diesel["component"][0] |= {"life_hours": 9000, "maintenance_percent_of_fuel": 10}
    diesel["component"][1] |= {"rate": 90, "salvage_percent": 20}
    mills = rated("Wind pump", "wind", "rotor_m2", 900, rotor_diameter_m=1.84, count=2, tank_m3=15)
    mills["component"][0] |= {"maintenance_per_year": 40}
    hand = rated("Hand pump", "hand", "count", 300, count=2, labour_per_day=2)
    pipe = {"name": "Pipe", "rate": 4, "per": "pipe_m", "life_years": 25}
    picked = [solar | {"chosen": True}, diesel | {"chosen": True}, mills, hand, options()[3]]
    usual = {
        "option": [each | {"component": [*each["component"], pipe]} for each in picked],
        "owned": {"tank_m3": 10, "tank_repair_cost": 100},
        "water": {"min_storage_days": 1},
    }
    return hamlet(**usual | changes)


@cache
def pair():
    return shown_of(pair_site())


@cache
def solar():
    """Solar wins, with a new tank. The wind pump is too small, and petrol is ruled out."""
    wind, *others = options()
    return shown_of(hamlet(option=[wind | {"rotor_diameter_m": 2, "tank_m3": 5}, *others]))
