"""The farm of Mueller (1984), the base case of Hambantota, and the handbook's general curves."""

from collections.abc import Iterator

from economics.engine.appraisal import appraise
from economics.engine.farm.analysis import FarmOption, analyse_farm
from economics.engine.screening import GeneralPrices
from exchange.engine.published.figure import Figure, Group
from exchange.engine.sitefile import read_example

# From year 0: the wind pump's, then the kerosene pump's. Section 4.2.1 prints spending alone.
SPENDING_4_2_1 = (
    (3000, 4350, 4206, 4075, 3959, 3862, 3785, 3732, 3714, 1835, 2110),
    (3000, 3935, 4218, 4562, 4971, 4585),
)
CASH_FLOWS_5_2_1 = (
    (-3000, 6000, 7697, 9614, 11782, 14240, 17033, 20208, 23826, 29826, 34300),
    (-3000, 6881, 8217, 9740, 11475, 14328),
)
CASH_FLOWS_6_2_1 = (
    (-5000, 4250, 5843, 7635, 9652, 11928, 14505, 17426, 20744, 26766, 30782),
    (-5000, 4754, 6020, 7449, 9062, 12016),
)


def figures() -> Iterator[Figure]:
    equal, different, new = map(_options, ("equal-benefits", "different-benefits", "no-irrigation"))

    group = Group("F", "Section 4.1.1, average annual cost, Rs")
    for option, cost in zip(equal, (3851, 4448), strict=True):
        yield group.check(option.name, cost, option.average_annual_cost, within=1)
    for title, options, benefits in (
        ("Section 5.1.1, average annual net benefit, Rs", different, (6499, 6366)),
        ("Section 6.1.1, additional average annual net benefit, Rs", new, (4596, 3681)),
    ):
        for option, benefit in zip(options, benefits, strict=True):
            computed = option.average_annual_net_benefit
            yield Group("F", title).check(option.name, benefit, computed, within=1)

    for title, options, rows, sign in (
        ("Section 4.2.1, spending, Rs", equal, SPENDING_4_2_1, -1),
        ("Section 5.2.1, cash flow, Rs", different, CASH_FLOWS_5_2_1, 1),
        ("Section 6.2.1, additional cash flow, Rs", new, CASH_FLOWS_6_2_1, 1),
    ):
        for option, row in zip(options, rows, strict=True):
            for year, printed in zip(option.years, row, strict=True):
                name = f"{option.name}, year {year.year}"
                yield Group("F", title).check(name, printed, sign * year.cash_flow, within=10)

    yield Group("F", "Section 5.3.1, cash flow, Rs").check(
        "Wind pump, year 2 (misprinted 8,217)", 7697, different[0].years[2].cash_flow, within=10
    )
    group = Group("F", "Section 6.3.1, pay-back, years")
    for option, years in zip(new, (2.85, 1.83), strict=True):
        assert option.returns is not None
        yield group.check(option.name, years, option.returns.pay_back_years, within=0.005)
    yield from _hambantota()
    yield from _general_curves()


def _options(situation: str) -> tuple[FarmOption, ...]:
    site = read_example(f"farm-{situation}")
    assert site.farm is not None
    return analyse_farm(site, appraise(site), site.farm).options


def _hambantota() -> Iterator[Figure]:
    group = Group("M", "Table 3.10, US$ a year")
    printed = (308, 140), (137, 59), (106, 26), (107, 33)
    options = appraise(read_example("hambantota")).options
    for option, (annuity, upkeep) in zip(options, printed, strict=True):
        assert option.costs is not None
        yield group.check(f"{option.name}, annuity", annuity, option.costs.capital_cost, percent=2)
        yield group.check(
            f"{option.name}, upkeep", upkeep, option.costs.maintenance_cost, percent=2
        )


def _general_curves() -> Iterator[Figure]:
    """Yield the one point of each general curve that Appendix C calculates."""
    group, prices = Group("H", "Figure 5.3a at 1 kWh a day, US$ per hydraulic kWh"), GeneralPrices()
    yield group.check("wind at 3 m/s", 3.97, prices.wind_cost(1, 3), percent=2)
    yield group.check("diesel", 1.31, prices.engine_cost(1, "diesel"), percent=2)
    yield group.check("kerosene", 1.78, prices.engine_cost(1, "kerosene"), percent=2)
    yield group.check("solar", 5.44, prices.solar_cost(1), percent=2)
