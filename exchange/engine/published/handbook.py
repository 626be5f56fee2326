"""Van Meel and Smulders (1989): its worked examples, coefficients and cost tables."""

import calendar
import math
from collections.abc import Iterator

import numpy as np

from economics.engine.annuity import annuity_factor
from economics.engine.appraisal import Appraisal, appraise
from economics.engine.description import Money, SiteDescription
from exchange.engine.published.cases import option, plain_site
from exchange.engine.published.figure import Figure, Group
from exchange.engine.published.tables import printed_table
from exchange.engine.sitefile import read_example
from sizing.engine.demand import crop_water_m3_per_day
from sizing.engine.design import design_wind_pump
from sizing.engine.duty import size_duty
from sizing.engine.hydraulics import flow_m3_per_day, hydraulic_power_w
from sizing.engine.machine import build_machine
from sizing.engine.output import monthly_output
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.wind import air_density_kg_m3

ONE_KWH_A_DAY_W = 1000 / 24


def figures() -> Iterator[Figure]:
    yield from _flamengos()
    yield from _sri_lanka()
    yield from _sao_filipe()
    yield from _air()
    yield from _energy_coefficients()
    yield from _aermotor()
    yield from _appendix_c()
    yield from _annuity_table()


def _design(group: Group, appraisal: Appraisal, month: int, rotor_m: float) -> Iterator[Figure]:
    design = appraisal.design
    yield group.check(f"design month ({calendar.month_name[month]})", month, design.design_month)
    yield group.check("rotor needed, m", rotor_m, design.required_rotor_diameter_m, percent=3)


def _unit_costs(
    group: Group, appraisal: Appraisal, suffix: str = "", percent: float = 3, **published: float
) -> Iterator[Figure]:
    for result in appraisal.options:
        if result.technology in published:
            name = f"{result.technology} unit cost{suffix}, US$/m³"
            yield group.check(name, published[result.technology], result.unit_cost, percent=percent)


def _size(site: SiteDescription, choice: PumpChoice) -> float | None:
    design = design_wind_pump(site)
    duty = size_duty(site, design, monthly_output(site, design), choice)
    return duty.size if duty else None


def _flamengos() -> Iterator[Figure]:
    group, site = Group("H", "Flamengos"), read_example("flamengos")
    appraisal = appraise(site)
    design = appraisal.design
    assert design.piston is not None
    power_w = design.critical.hydraulic_power_w
    yield group.check("hydraulic power of 15 m³/day over 24 m, W", 41, power_w, within=0.5)
    yield group.check("hub speed factor", 0.98, design.hub_speed_factor, within=0.005)
    yield from _design(group, appraisal, 8, 4.5)
    stroke_l = design.piston.effective_stroke_volume_l
    yield group.check("effective stroke volume, l", 2.0, stroke_l, percent=3)
    yield group.check("pipe by Darcy-Weisbach (the chart gives 65), mm", 50, design.pipe.bore_mm)
    solar = PumpChoice(technology="solar", subsystem_efficiency=0.35)
    yield group.check("solar array, Wp", 600, _size(site, solar), percent=5)
    yield group.check("diesel engine, kW", 2.5, _size(site, PumpChoice(technology="diesel")))
    yield from _unit_costs(group, appraisal, wind=0.36, solar=0.42, diesel=0.42)
    dearer = appraise(site.model_copy(update={"money": Money(real_interest_percent=15)}))
    yield from _unit_costs(group, dearer, " at 15%", wind=0.43, solar=0.51, diesel=0.46)


def _sri_lanka() -> Iterator[Figure]:
    group, site = Group("H", "Sri Lanka"), read_example("sri-lanka")
    # Table D.1's evapotranspiration, rain and cultivated area, then Table D.2's demand.
    months = zip(
        (3.4, 4.1, 4.9, 4.9, 5.4, 6.5, 6.6, 6.7, 5.9),
        (2.0, 0.5, 0.6, 2.3, 1.7, 0.3, 0.3, 0.3, 0.6),
        (0, 0.10, 0.10, 0.20, 0.25, 0.40, 0.40, 0.30, 0.15),
        (0, 6, 7, 9, 16, 41, 42, 32, 13),
        strict=True,
    )
    for month, (et0, rain, area_ha, published) in enumerate(months, 1):
        demand = crop_water_m3_per_day(
            kc=1,
            et0_mm_per_day=et0,
            effective_rain_mm_per_day=rain,
            efficiency_percent=60,
            area_ha=area_ha,
        )
        name = f"Table D.2 demand in {calendar.month_name[month]}, m³/day"
        yield group.check(name, published, demand, within=1)
    appraisal = appraise(site)
    yield group.check("hub speed factor", 1.05, appraisal.design.hub_speed_factor, within=0.005)
    yield from _design(group, appraisal, 4, 3.4)
    engine = PumpChoice(technology="kerosene", hours_per_day=6, derating=0.5, pump_efficiency=0.25)
    yield group.check("kerosene engine, kW", 1.1, _size(site, engine), within=0.05)
    yield from _unit_costs(group, appraisal, wind=0.046, kerosene=0.060)


def _sao_filipe() -> Iterator[Figure]:
    group, appraisal = Group("H", "São Filipe"), appraise(read_example("sao-filipe"))
    yield from _design(group, appraisal, 5, 2.9)
    yield group.check("wind pump's water, m³ a year", 5400, appraisal.delivered_m3, percent=7)
    yield from _unit_costs(group, appraisal, percent=7, wind=0.50)
    yield from _unit_costs(group, appraisal, diesel=0.80)


def _air() -> Iterator[Figure]:
    group = Group("H", "Table A.3")
    for altitude_m, published in ((1000, 1.068), (2000, 0.945)):
        name = f"air density at {altitude_m} m, kg/m³"
        yield group.check(name, published, air_density_kg_m3(altitude_m), within=0.0005)


def _energy_coefficients() -> Iterator[Figure]:
    group = Group("H", "Energy production coefficient")
    for kind, ratio, published in (
        ("classical-deep-well", 0.6, 0.40),
        ("classical-balanced", 0.7, 0.55),
        ("starting-nozzle", 1.0, 0.90),
        ("ideal", 1.3, 1.20),
        ("rotating-mechanical", 1.2, 0.80),
        ("classical-deep-well", 0.49, 0.35),
        ("starting-nozzle", 0.83, 0.76),
        ("starting-nozzle", 0.53, 0.39),
    ):
        site = plain_site(10, 20, 5, wind_pump={"type": kind, "design_wind_speed_m_s": 5 * ratio})
        design = design_wind_pump(site)
        output = monthly_output(site, design)[0]
        assert output is not None
        reference_w = (
            (design.critical.wind_power_w_m2 or 0)
            * design.rotor_area_m2
            * design.peak_power_coefficient
        )
        computed = hydraulic_power_w(output.output_m3_per_day, 20) / reference_w
        yield group.check(f"{kind} at Vd/V = {ratio}", published, computed, percent=10)


def _aermotor() -> Iterator[Figure]:
    group = Group("H", "Output curve against Aermotor's own ratings (not in the handbook)")
    for cylinder_in, head_ft, published in ((1.875, 175, 180), (2.5, 94, 325)):
        pump = {
            "rotor_diameter_m": 8 * 0.3048,
            "cylinder_mm": 25.4 * cylinder_in,
            "stroke_mm": 191,
            "transmission_ratio": 0.3,
            "peak_power_coefficient": 0.30,
            "volumetric_efficiency": 0.95,
        }
        site = plain_site(10, 0.3048 * head_ft, wind_pump=pump)
        machine = build_machine(site, design_wind_pump(site))
        m3_per_day = machine.flow_m3_per_day(np.array([[20 * 0.44704]]))[0, 0]
        name = f"8 ft mill at 20 mph, {cylinder_in} in cylinder, {head_ft} ft, US gal/h"
        yield group.check(name, published, m3_per_day / 24 / 0.003785411784, percent=10)


def appendix_c_site() -> SiteDescription:
    """Return the site of Appendix C, which needs one hydraulic kWh a day."""
    # The appendix sizes its rotor by the rule of thumb, with β = 0.08 in a wind of 3 m/s.
    rotor_m = math.sqrt(4 / math.pi * ONE_KWH_A_DAY_W / (0.08 * 3**3))
    lasting = {"life_years": 15, "maintenance_per_year": 50}
    engine = {"per": "rated_kw", "maintenance_per_1000_hours": 200}
    solar = {"maintenance_percent": 1, "maintenance_per_1000_hours": 12}
    return plain_site(
        flow_m3_per_day(ONE_KWH_A_DAY_W, 20),
        20,
        3,
        sun={"irradiation_kwh_m2_per_day": 4},
        wind_pump={"rotor_diameter_m": rotor_m, "type": "classical-balanced"},
        option=[
            option("wind", {"rate": 400, "per": "rotor_m2", "maintenance_percent": 5, **lasting}),
            option("diesel", {"rate": 600, "life_hours": 10_000, **engine}, fuel_price=0.35),
            option(
                "kerosene",
                {"rate": 400, "life_hours": 5000, **engine},
                fuel_price=0.35,
                rated_kw=1.825,
            ),
            option(
                "solar",
                {"rate": 18, "per": "peak_wp", **lasting, **solar},
                subsystem_efficiency=0.4,
            ),
        ],
    )


def _appendix_c() -> Iterator[Figure]:
    group, site = Group("H", "Appendix C, US$ per hydraulic kWh"), appendix_c_site()
    for result, published in zip(appraise(site).options, (3.97, 1.31, 1.78, 5.44), strict=True):
        yield group.check(result.name, published, result.cost_per_hydraulic_kwh, percent=2)


_ANNUITY_MISPRINTS = {("40", "4"): "0.05052", ("40", "6"): "0.06646"}


def _annuity_table() -> Iterator[Figure]:
    group = Group("H", "Table C.1, annuity factor")
    for row in printed_table("annuity-factors"):
        years = row.pop("years")
        for percent, printed in row.items():
            mended = _ANNUITY_MISPRINTS.get((years, percent))
            name = f"{years} years at {percent}%" + (f" (misprinted {printed})" if mended else "")
            computed = annuity_factor(int(percent) / 100, int(years))
            yield group.check(name, float(mended or printed), computed, within=0.000005)
