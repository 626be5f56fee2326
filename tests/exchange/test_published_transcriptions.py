"""`verify` quotes each publication as it is printed, and allows no more than the stated error.

A figure that is mistyped within its tolerance, or a tolerance that is widened, would still pass
`verify`. So the figures are copied from the publications here a second time.
"""

import pytest

from exchange.engine.published import (
    annex,
    breakeven,
    electricity,
    farm,
    handbook,
    hourly,
    ranking,
    reservoir,
    sensitivity,
    solar,
)
from exchange.engine.published.figure import Figure


def within(tolerance, printed):
    return [(float(figure), tolerance) for figure in printed.split()]


def percent(share, printed):
    return [(float(figure), abs(float(figure)) * share / 100) for figure in printed.split()]


def assert_quotes(figures, *runs):
    expected = [pair for run in runs for pair in run]
    assert [figure.published for figure in figures] == [printed for printed, _ in expected]
    assert [figure.tolerance for figure in figures] == pytest.approx([t for _, t in expected])
    assert [figure.name for figure in figures if not figure.met] == []


def test_van_meel_and_smulders_1989():
    figures = list(handbook.figures())
    annuities = [figure for figure in figures if "C.1" in figure.group]
    assert {figure.tolerance for figure in annuities} == {5e-6}
    assert_quotes(
        figures[: -len(annuities)],
        # Flamengos
        within(0.5, "41") + within(0.005, "0.98") + within(0, "8") + percent(3, "4.5 2.0"),
        within(0, "50") + percent(5, "600") + within(0, "2.5"),
        percent(3, "0.36 0.42 0.42 0.43 0.51 0.46"),
        # Sri Lanka
        within(1, "0 6 7 9 16 41 42 32 13") + within(0.005, "1.05") + within(0, "4"),
        percent(3, "3.4") + within(0.05, "1.1") + percent(3, "0.046 0.060"),
        # São Filipe
        within(0, "5") + percent(3, "2.9") + percent(7, "5400 0.50") + percent(3, "0.80"),
        # Air, energy production coefficients, Aermotor's ratings and Appendix C
        within(0.0005, "1.068 0.945"),
        percent(10, "0.40 0.55 0.90 1.20 0.80 0.35 0.76 0.39 180 325"),
        percent(2, "3.97 1.31 1.78 5.44"),
    )


def test_the_field_tests_in_the_handbooks_annex():
    assert_quotes(
        list(annex.figures()),
        within(0.005, "2.91 0.29 0.39") + percent(2, "99.9 762 0.13"),
        within(0, "4368") + within(0.005, "3.51") + within(0.5, "4302 3742"),
        within(0.005, "0.87 0.12 1.23 0.10"),
    )


def test_the_figures_that_are_reached_hour_by_hour():
    assert_quotes(
        list(hourly.figures()),
        percent(2, "161.1 76.3 40.4") + within(0.1, "159.2 239.2"),
        percent(10, "0.40 0.55 0.90 0.80"),
        within(0.5, "5475") + percent(1, "438 839") + percent(3, "2308"),
        percent(1, "730 0.35") + percent(2, "1.31"),
        percent(1, "1000 0.70") + percent(2, "1.78") + percent(1, "1"),
    )


def test_the_reservoirs_and_rotors_of_marchesini_and_postma_1978():
    assert_quotes(
        reservoir.figures(),
        within(0.1, "161.1 76.3 40.4 159.2 239.2"),
        percent(1, "6.10 4.58 3.60 4.98 3.74 2.94 3.53 2.65 2.08"),
    )


def test_the_daily_supply_adds_up_to_table_3_5s_balance():
    """Its running balance after 10, 20 and 30 days."""
    lacking_m3 = [34.5 - day for day in reservoir.SUPPLY_M3]
    totals_m3 = [sum(lacking_m3[:day]) for day in (10, 20, 30)]
    assert totals_m3 == pytest.approx([158.1, 35.1, 17.2])


def test_the_break_even_volumes_and_prices():
    figures = list(breakeven.figures())
    assert_quotes(
        [*figures[:10], figures[-1]],
        percent(2, "23200 9900 69900 9000 5100 35000 2100 2700 17900 2600 2.98"),
    )
    prices = [figure for figure in figures[10:-1] if figure.tolerance]
    assert [f.tolerance for f in prices] == pytest.approx(
        [max(0.01, 0.02 * f.published) for f in prices]
    )


def test_mueller_1984():
    assert_quotes(
        list(farm.figures()),
        within(1, "3851 4448 6499 6366 4596 3681"),
        within(10, "3000 4350 4206 4075 3959 3862 3785 3732 3714 1835 2110"),
        within(10, "3000 3935 4218 4562 4971 4585"),
        within(10, "-3000 6000 7697 9614 11782 14240 17033 20208 23826 29826 34300"),
        within(10, "-3000 6881 8217 9740 11475 14328"),
        within(10, "-5000 4250 5843 7635 9652 11928 14505 17426 20744 26766 30782"),
        within(10, "-5000 4754 6020 7449 9062 12016"),
        within(10, "7697") + within(0.005, "2.85 1.83"),
        # Marchesini and Postma's Table 3.10, and the handbook's Appendix C
        percent(2, "308 140 137 59 106 26 107 33 3.97 1.31 1.78 5.44"),
    )


def test_krawiec():
    assert_quotes(
        list(electricity.figures()),
        percent(8, "19.5 11.4 24.5 13.8 9.9 5.6 11.7 6.6 5.8 3.3 6.2 3.5") + within(0, "1"),
        percent(8, "15.9 9.0 19.7 11.2 8.4 4.7 9.6 5.4 5.1 2.9 5.2 3.1") + within(0, "1"),
    )


def test_the_alosaylat_thesis():
    assert_quotes(list(ranking.figures())[:4], within(0.05, "58.4 42.2 41.2 40.4"))
    assert_quotes(list(sensitivity.figures()), within(1e-9, "1 1 1 1 1 1"))


def test_a_figure_is_met_up_to_its_tolerance_on_either_side():
    met = [Figure("H", "", "", 10, computed, 0.5).met for computed in (9.4, 9.5, 10.5, 10.6)]
    assert met == [False, True, True, False]


def test_the_field_figures_that_the_solar_pumps_aim_for():
    """India's specification, Vick and Neal (2012) and Clark (1995)."""
    figures = solar.figures()[-6:]
    quoted = percent(10, "100 55 35") + within(4, "51") + percent(10, "3 40")
    assert [(figure.published, figure.tolerance) for figure in figures] == quoted
    watts_for_m3_an_hour = 9810 * 17 / 3600
    helical_w = 2.4 * watts_for_m3_an_hour / (0.638 * 17 / (17 + 14.8))
    lossless = 1500 / watts_for_m3_an_hour
    assert [figure.computed for figure in figures[3:]] == pytest.approx(
        [
            63.8 * 75 / (75 + 14.8),
            12 * (0.085 * helical_w / 1500) ** (1 / 3),
            0.558 * lossless**2 / (lossless + 2.44) / 0.06,
        ]
    )
