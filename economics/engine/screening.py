"""Screening without a design (Mueller 1984, 3.1; Van Meel and Smulders 1989, 1 and 5.4)."""

import bisect
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from common.engine.messages import Message, gettext_noop
from common.engine.validation import Amount, Number, Part
from economics.engine.annuity import annuity_factor
from economics.engine.description import Interest, Percent
from sizing.engine.description import Share, Speed, Use
from sizing.engine.design import swept_area_m2
from sizing.engine.duty import ARRAY_MARGIN, DEFAULTS, FUEL_KWH_PER_L, SMALLEST_ENGINE_KW
from sizing.engine.hydraulics import DAYS_PER_YEAR, hydraulic_power_w


def wind_cost_per_hydraulic_kwh(investment_per_m2: float, months: float, mean_m_s: float) -> float:
    return 0.15 * investment_per_m2 / (0.07 * months * mean_m_s**3)


def engine_cost_per_hydraulic_kwh(energy_price: float, efficiency: float, electric: bool) -> float:
    """Estimate an engine pump's cost for a hydraulic kWh from its energy price.

    The price is for a litre or a kWh, and the efficiency is from that energy to the water.
    """
    return (1.5 if electric else 0.2) * energy_price / efficiency


def break_even_wind_speed_m_s(investment_per_m2: float, months: float, engine_cost: float) -> float:
    return float(
        (wind_cost_per_hydraulic_kwh(investment_per_m2, months, 1) / engine_cost) ** (1 / 3)
    )


_BEST = gettext_noop("A wind pump is likely to be the best choice.")
_LIKELY = gettext_noop(
    "A wind pump is probably the best choice, but compare it with kerosene and diesel."
)
_GOOD = gettext_noop("A wind pump is a very good choice, but compare it with diesel.")
_OPEN = gettext_noop("No pump is clearly the best. Compare a wind pump with %(rivals)s.")
_CHECK = gettext_noop("Consider %(rivals)s first, but also check a wind pump.")
_DOUBTFUL = gettext_noop("A wind pump is a doubtful choice. Consider %(rivals)s.")
_CALM = gettext_noop("There is too little wind for a wind pump. Consider %(rivals)s.")

_WIND_CLASSES_M_S = (2.0, 2.5, 3.5, 5.0)
_DEMAND_CLASSES_M4_PER_DAY = (500, 2000)
_RIVALS = (
    gettext_noop("solar, kerosene and diesel"),
    gettext_noop("kerosene and diesel"),
    gettext_noop("diesel"),
)
# A row for each wind class. In it, water supply and irrigation for each demand class.
_ADVICE = (
    ((_CALM, _CALM),) * 3,
    ((_CHECK, _DOUBTFUL), (_CHECK, _DOUBTFUL), (_DOUBTFUL, _DOUBTFUL)),
    ((_OPEN, _OPEN),) * 3,
    ((_BEST, _LIKELY), (_BEST, _LIKELY), (_GOOD, _GOOD)),
    ((_BEST, _BEST),) * 3,
)


def first_advice(mean_m_s: float, demand_m4_per_day: float, irrigation: bool) -> list[Message]:
    """Return the handbook's general advice for the critical month's wind and demand × head."""
    if demand_m4_per_day < 20:
        return [
            Message(
                "advice-hand",
                gettext_noop("For such a small demand, a hand pump is the best choice."),
            )
        ]
    if demand_m4_per_day > 100_000:
        text = gettext_noop("The demand is too large for a wind pump alone.")
        return [Message("advice-too-large", text)]
    size = bisect.bisect_right(_DEMAND_CLASSES_M4_PER_DAY, demand_m4_per_day)
    text = _ADVICE[bisect.bisect_right(_WIND_CLASSES_M_S, mean_m_s)][size][irrigation]
    advice = [Message("advice", text, {"rivals": _RIVALS[size]})]
    if demand_m4_per_day < 100:
        advice.append(Message("advice-hand", gettext_noop("Consider a hand pump too.")))
    return advice


def advice_by_wind(
    demand_m4_per_day: float, irrigation: bool
) -> list[tuple[float, float | None, list[Message]]]:
    """Return each wind class's lowest and highest speed, with its advice for one demand."""
    classes = zip((0, *_WIND_CLASSES_M_S), (*_WIND_CLASSES_M_S, None), strict=True)
    return [(low, high, first_advice(low, demand_m4_per_day, irrigation)) for low, high in classes]


Price = Annotated[Number, Field(ge=0.0001, le=1e13)]


class Screening(Part):
    """The inputs of a screening: prices, and optionally the wind, demand and head."""

    investment_per_m2: Price
    """The wind pump, tank and pipes, for each m² of rotor."""
    months: Annotated[Number, Field(ge=1, le=12)]
    energy_price: Price
    efficiency: Share
    electric: bool = False
    mean_m_s: Speed | None = None
    demand_m3_per_day: Annotated[Number, Field(gt=0, le=1e5)] | None = None
    head_m: Annotated[Number, Field(gt=0, le=1000)] | None = None
    use: Use = "water-supply"


@dataclass(frozen=True)
class ScreeningAnswer:
    """The break-even wind speed and the advice, with costs for a hydraulic kWh."""

    break_even_m_s: float
    engine_cost: float
    wind_cost: float | None
    speeds_m_s: tuple[float, ...]
    wind_costs: tuple[float, ...]
    demand_m4_per_day: float | None
    advice: tuple[Message, ...]


def screen(inputs: Screening) -> ScreeningAnswer:
    wind, mean_m_s = (inputs.investment_per_m2, inputs.months), inputs.mean_m_s
    engine = engine_cost_per_hydraulic_kwh(inputs.energy_price, inputs.efficiency, inputs.electric)
    break_even_m_s = break_even_wind_speed_m_s(*wind, engine)
    marks = break_even_m_s, mean_m_s or break_even_m_s
    speeds = _geometric(0.6 * min(marks), 1.5 * max(marks))
    demand = inputs.demand_m3_per_day and inputs.head_m and inputs.demand_m3_per_day * inputs.head_m
    irrigation = inputs.use == "irrigation"
    wind_cost = mean_m_s and wind_cost_per_hydraulic_kwh(*wind, mean_m_s)
    advice = first_advice(mean_m_s, demand, irrigation) if mean_m_s and demand else []
    return ScreeningAnswer(
        break_even_m_s=break_even_m_s,
        engine_cost=engine,
        wind_cost=wind_cost,
        speeds_m_s=speeds,
        wind_costs=tuple(wind_cost_per_hydraulic_kwh(*wind, speed) for speed in speeds),
        demand_m4_per_day=demand,
        advice=tuple(_at_own_prices(each, (wind_cost or 0) > engine) for each in advice),
    )


def _at_own_prices(advice: Message, wind_is_dearer: bool) -> Message:
    """Replace advice in favour of wind if the entered prices contradict it."""
    if wind_is_dearer and advice.text in (_BEST, _LIKELY, _GOOD):
        text = gettext_noop(
            "At your prices, the other pump is the better choice. A wind pump usually does well "
            "at such a site, so check the prices."
        )
        return Message("advice-prices", text)
    return advice


def _geometric(first: float, last: float, count: int = 61) -> tuple[float, ...]:
    return tuple(first * (last / first) ** (n / (count - 1)) for n in range(count))


KWH_PER_M4 = hydraulic_power_w(1, 1) * 24 / 1000
SMALLEST_ROTOR_M = 1.0
Engine = Literal["diesel", "kerosene"]
_ENGINE_HOURS = {"diesel": (2000, 10_000), "kerosene": (1000, 5000)}
"""The running hours of a year, and of a life."""


class GeneralPrices(Part):
    """The prices behind the general cost curves.

    The defaults are those of the handbook's Figure 5.3a, in the US dollars of 1989.
    """

    real_interest_percent: Interest = 10
    life_years: Annotated[Number, Field(ge=1, le=100)] = 15
    upkeep_per_year: Amount = 50
    """Like the life, for wind and solar pumps."""
    wind_price_per_m2: Amount = 400
    wind_upkeep_percent: Percent = 5
    quality_factor: Annotated[Number, Field(ge=0.01, le=0.5)] = 0.08
    solar_price_per_wp: Amount = 18
    solar_upkeep_percent: Percent = 1
    solar_upkeep_per_1000_hours: Amount = 12
    subsystem_efficiency: Share = 0.4
    irradiation_kwh_m2_per_day: Annotated[Number, Field(ge=0.1, le=12)] = 4
    diesel_price_per_kw: Amount = 600
    kerosene_price_per_kw: Amount = 400
    low_fuel_price: Amount = 0.35
    high_fuel_price: Amount = 0.70
    low_upkeep_per_1000_hours: Amount = 200
    high_upkeep_per_1000_hours: Amount = 400

    def wind_cost(self, kwh_per_day: float, mean_m_s: float) -> float:
        """Return a wind pump's cost for a hydraulic kWh, at a constant demand all year."""
        area_m2 = 1000 * kwh_per_day / 24 / (self.quality_factor * mean_m_s**3)
        investment = self.wind_price_per_m2 * max(area_m2, swept_area_m2(SMALLEST_ROTOR_M))
        return self._owning(investment, self.wind_upkeep_percent) / (DAYS_PER_YEAR * kwh_per_day)

    def solar_cost(self, kwh_per_day: float) -> float:
        sun_hours = self.irradiation_kwh_m2_per_day
        peak_wp = 1000 * ARRAY_MARGIN * kwh_per_day / (self.subsystem_efficiency * sun_hours)
        owning = self._owning(self.solar_price_per_wp * peak_wp, self.solar_upkeep_percent)
        running = self.solar_upkeep_per_1000_hours * DAYS_PER_YEAR * sun_hours / 1000
        return (owning + running) / (DAYS_PER_YEAR * kwh_per_day)

    def engine_cost(self, kwh_per_day: float, engine: Engine, high: bool = False) -> float:
        usual, (full_hours, life_hours) = DEFAULTS[engine], _ENGINE_HOURS[engine]
        kwh = DAYS_PER_YEAR * kwh_per_day
        rated_kwh = kwh / (usual["derating"] * usual["pump_efficiency"])
        rated_kw = max(rated_kwh / full_hours, SMALLEST_ENGINE_KW[engine])
        hours = rated_kwh / rated_kw
        price = self.diesel_price_per_kw if engine == "diesel" else self.kerosene_price_per_kw
        factor = annuity_factor(self.real_interest_percent / 100, life_hours / hours)
        upkeep = self.high_upkeep_per_1000_hours if high else self.low_upkeep_per_1000_hours
        fuel = self.high_fuel_price if high else self.low_fuel_price
        owning = price * rated_kw * factor + upkeep * hours / 1000
        return owning / kwh + fuel / (FUEL_KWH_PER_L * usual["overall_efficiency"])

    def _owning(self, investment: float, upkeep_percent: float) -> float:
        factor = annuity_factor(self.real_interest_percent / 100, self.life_years)
        return investment * (factor + upkeep_percent / 100) + self.upkeep_per_year


FUTURE_PRICES = GeneralPrices(
    wind_price_per_m2=200, wind_upkeep_percent=3, quality_factor=0.15, solar_price_per_wp=9
)
"""Those of Figure 5.3b."""


@dataclass(frozen=True)
class CostCurve:
    """One technology's cost for a hydraulic kWh at each demand."""

    technology: str
    mean_m_s: float | None
    costs: tuple[float, ...]
    high_costs: tuple[float, ...] | None = None
    """The top of an engine's band, at the high prices of fuel and maintenance."""


@dataclass(frozen=True)
class CostCurves:
    """The cost of a hydraulic kWh against the daily demand, for logarithmic axes."""

    demands_m4_per_day: tuple[float, ...]
    demands_kwh_per_day: tuple[float, ...]
    curves: tuple[CostCurve, ...]


def cost_curves(prices: GeneralPrices, means_m_s: tuple[float, ...] = (2, 3, 4, 5)) -> CostCurves:
    demands = _geometric(20, 100_000)
    kwh = tuple(demand * KWH_PER_M4 for demand in demands)
    curves = [CostCurve("wind", v, tuple(prices.wind_cost(x, v) for x in kwh)) for v in means_m_s]
    curves.append(CostCurve("solar", None, tuple(map(prices.solar_cost, kwh))))
    engines: tuple[Engine, ...] = ("diesel", "kerosene")
    for engine in engines:
        low, high = (
            tuple(prices.engine_cost(x, engine, top) for x in kwh) for top in (False, True)
        )
        curves.append(CostCurve(engine, None, low, high))
    return CostCurves(demands, kwh, tuple(curves))
