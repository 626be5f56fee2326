"""One design-year of the tank kernel beside one year of PySAM's Windpower, and its memory."""

import resource
from collections.abc import Callable

import numpy as np
from PySAM import Windpower

from benchmarks.pysam import seconds_each
from exchange.engine.sitefile import read_example
from sizing.engine.description import Hourly, PhysicalSite
from sizing.engine.hourly.course import Supply, TankSimulator
from sizing.engine.hourly.simulation import simulate, warm_up
from sizing.engine.hourly.source import site_hours
from sizing.engine.kinds.rotor import Rotor

DESIGNS = 10_000
DESIGN_SPEEDS = 40
ROUNDS = 15


def pysam_year(speeds_m_s: list[float]) -> Callable[[], object]:
    """One turbine in the same hours, without wakes or a tank. Setting it up isn't timed."""
    model = Windpower.default("WindPowerNone")
    model.Farm.wind_farm_xCoordinates = model.Farm.wind_farm_yCoordinates = [0]
    model.Farm.system_capacity = max(model.Turbine.wind_turbine_powercurve_powerout)
    model.Resource.wind_resource_model_choice = 0
    model.Resource.wind_resource_data = {
        "heights": [model.Turbine.wind_turbine_hub_ht] * 4,
        "fields": [1, 2, 3, 4],
        "data": [[20, 1, speed, 0] for speed in speeds_m_s],
    }
    model.execute(0)
    assert model.Outputs.annual_energy > 0
    return lambda: model.execute(0)


def run(site: PhysicalSite, course: TankSimulator, rotor: Rotor, count: int) -> None:
    """Random rotors and tanks. As in a search, those of one design wind speed share their flow."""
    generator, shape = np.random.default_rng(0), (count // DESIGN_SPEEDS, 2)
    for speed_m_s in np.linspace(1, 4, DESIGN_SPEEDS):
        rotors_m, tanks_m3 = generator.uniform((2, 0), (8, 100), shape).T
        supply = Supply(rotor.flow_m3(speed_m_s), rotors_m**2)
        course.run([supply], None, tanks_m3, site.well.yield_m3_per_hour)


def main() -> None:
    print(f"warm_up(): {seconds_each(warm_up):.2f} s")
    site = read_example("flamengos").model_copy(update={"hourly": Hourly(synthetic_years=1)})
    hours = site_hours(site)
    laid_out = site, TankSimulator(site, hours), Rotor(site, hours, np.ones(hours.times.size))
    for count in (1_000, 10_000, 100_000):
        run(*laid_out, count)
        peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"Peak memory of the process after {count:,} designs: {peak_mb:.0f} MB")

    works = pysam_year(hours.speed_m_s[0].tolist()), lambda: run(*laid_out, DESIGNS)
    pysam, ours = np.min([[seconds_each(work) for work in works] for _ in range(ROUNDS)], axis=0)
    print(f"PySAM Windpower, one year: {1e3 * pysam:.2f} ms")
    print(f"One design-year in a batch of {DESIGNS:,}: {1e6 * ours / DESIGNS:.2f} µs")
    print(f"Ratio: {pysam / ours * DESIGNS:,.0f}")
    whole = min(seconds_each(lambda: simulate(site)) for _ in range(ROUNDS))
    print(f"simulate(), with one year's hours made and summarised: {1e3 * whole:.1f} ms")


if __name__ == "__main__":
    main()
