"""The field tests in the Annex to Van Meel and Smulders (1989)."""

from collections.abc import Iterator

from exchange.engine.published.figure import Figure, Group
from monitoring.engine import annex
from monitoring.engine.summary import summarise


def figures() -> Iterator[Figure]:
    yield from _short_test()
    yield from _long_test()


def _short_test() -> Iterator[Figure]:
    """Yield the short-term test's figures. The Annex's rounding changes them by up to 2%."""
    group = Group("H", "Annex sheet 4.1, short-term test")
    ending = {f"{period.end:%T}": period for period in annex.short_test().short.periods}
    line = ending["11:00:40"]
    yield group.check("line 20, wind (m/s)", 2.91, line.wind_m_s, within=0.005)
    yield group.check("line 20, flow (l/s)", 0.29, line.flow_l_s, within=0.005)
    yield group.check("line 20, rotor speed (turns/s)", 0.39, line.turns_a_second, within=0.005)
    yield group.check("line 20, hydraulic power (W)", 99.9, line.hydraulic_power_w, percent=2)
    yield group.check("line 20, power in the wind (W)", 762, line.wind_power_w, percent=2)
    yield group.check("line 20, overall coefficient", 0.13, line.overall_coefficient, percent=2)


def _long_test() -> Iterator[Figure]:
    group = Group("H", "Annex sheet 5.1, long-term test")
    history = annex.long_test()
    whole, periods = summarise(history), history.long.periods
    yield group.check("length (h)", 4368, whole.length_hours)
    yield group.check("mean wind (m/s)", 3.51, whole.wind_m_s, within=0.005)
    yield group.check("water pumped (m³)", 4302, whole.pumped_m3, within=0.5)
    yield group.check("water used (m³)", 3742, whole.used_m3, within=0.5)
    yield group.check("exploitation factor", 0.87, whole.exploitation_factor, within=0.005)
    yield group.check("quality factor", 0.12, whole.quality_factor, within=0.005)
    yield group.check("line 6, exploitation", 1.23, periods[5].exploitation_factor, within=0.005)
    yield group.check("line 19, quality", 0.10, periods[18].quality_factor, within=0.005)
