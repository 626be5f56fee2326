"""A site that is cheap to answer, with rates for its three pumps, and ways to get its answer."""

from economics.systems.results import StoredResult
from exchange.sites.loading import load_scenario
from projects.models import Site
from tests.hourly_sites import work
from tests.sites import flamengos


def rated(name, technology, per, rate, **keys):
    components = [
        {"name": "Set", "rate": rate, "per": per, "fixed": 500, "life_years": 10},
        {"name": "Tank", "rate": 75, "per": "tank_m3", "life_years": 20},
    ]
    return {"name": name, "technology": technology, "component": components, **keys}


def options(fuel_price=3.0, **diesel):
    """Solar is much the cheapest. The petrol pump can't suck from Flamengos's depth."""
    return [
        rated("Wind pump", "wind", "rotor_m2", 900),
        rated("Solar pump", "solar", "peak_wp", 2),
        rated("Diesel pump", "diesel", "rated_kw", 900, fuel_price=fuel_price, **diesel),
        rated("Petrol pump", "petrol", "rated_kw", 200, fuel_price=1, max_head_m=7),
    ]


def hamlet(**changes):
    usual = {
        "option": options(),
        "hourly": {"synthetic_years": 1},
        "wind_pump": {"rotor_diameter_m": None, "tank_m3": None},
    }
    return flamengos(**usual | changes)


def saved(world, site=None):
    """Make a description the world's site. Its job is queued, and hasn't run."""
    site = site or hamlet()
    Site.objects.filter(pk=world.site.pk).update(**Site.values_from(site))
    world.site.refresh_from_db()
    load_scenario(world.scenario, site, world.people["owner"])


def shown(world):
    return StoredResult.of(world.scenario.result)


def answered(world, site=None):
    saved(world, site)
    work()
    assert not world.scenario.result.pending, world.scenario.jobs.first().problems
    return shown(world).recommendation
