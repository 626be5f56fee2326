"""One appraisal with all eight options, beside one PySAM run: `python -m benchmarks.appraise`."""

from statistics import median

from benchmarks.pysam import residential_run, seconds_each
from common.engine.validation import validate
from economics.engine.appraisal import appraise
from economics.engine.description import SiteDescription
from economics.engine.verdict import give_verdict
from exchange.engine.sitefile import read_example

TARGET_RATIO = 50
ROUNDS = 15


def site_with_every_option() -> SiteDescription:
    """Flamengos as the browser would start it: eight pumps, furling, repairs and a free rotor."""
    tables = read_example("flamengos").model_dump(exclude_unset=True)
    tables["wind_pump"] = {"rated_speed_m_s": 9, "cut_out_m_s": 15, "downtime_days_per_year": 7}
    fuel, labour = {"fuel_price": 1}, {"labour_per_day": 3}
    kinds = {
        "wind": ("rotor_m2", {}),
        "solar": ("peak_wp", {}),
        **dict.fromkeys(("diesel", "petrol", "kerosene", "electric"), ("rated_kw", fuel)),
        **dict.fromkeys(("animal", "hand"), ("count", labour)),
    }
    tables["option"] = [
        {
            "name": technology,
            "technology": technology,
            **prices,
            "component": [
                {"name": per, "rate": 10, "per": per, "life_years": 15, "maintenance_percent": 2}
                for per in (basis, "tank_m3", "pipe_m")
            ],
        }
        for technology, (basis, prices) in kinds.items()
    ]
    return validate(SiteDescription, tables)


def main() -> None:
    site = site_with_every_option()
    assert all(option.unit_cost for option in appraise(site).options)
    residential_run()
    rounds = [
        (
            seconds_each(residential_run, 3),
            seconds_each(lambda: give_verdict(site, appraise(site)), 150),
        )
        for _ in range(ROUNDS)
    ]
    pysam_s, windwell_s = (median(times) for times in zip(*rounds, strict=True))
    print(f"PySAM wind and cash flow: {1000 * pysam_s:.1f} ms")
    print(f"Windwell, eight options and verdict: {1000 * windwell_s:.3f} ms")
    print(f"Ratio: {pysam_s / windwell_s:.0f} (target {TARGET_RATIO})")


if __name__ == "__main__":
    main()
