"""Release 0.1.0's functions over monthly appraisals, which no page or command calls now."""

import math

from numpy.typing import ArrayLike

from economics.engine.appraisal import Appraisal, OptionResult
from economics.engine.budget import TIME_LIMIT_S, Selection, choose_within
from economics.engine.costs import Costs
from economics.engine.farm.inputs import Farm
from economics.engine.farm.venture import Venture, venture_of
from economics.engine.lifecycle.assets import Asset
from economics.engine.lifecycle.choices import Choice
from sizing.engine.pump_choice import FUELLED


def fuel_saved_l(appraisal: Appraisal, chosen: OptionResult) -> float | None:
    """Return the litres of fuel that an engine pump would burn for the same water.

    The engine is the site's diesel pump, or else its petrol or kerosene pump. A pump that burns
    fuel itself saves none.
    """
    if chosen.technology in FUELLED:
        return 0.0
    duties = (o.duty for fuel in FUELLED for o in appraisal.options if o.technology == fuel)
    engine = next((duty for duty in duties if duty and duty.water_m3), None)
    return engine.energy / engine.water_m3 * (chosen.water_m3 or 0) if engine else None


def choose(
    costs: ArrayLike, benefits: ArrayLike, budget: float, time_limit_s: float = TIME_LIMIT_S
) -> Selection:
    """Choose the sites that bring the most benefit within the budget.

    Each site is built whole or not at all. A site with no benefit is never chosen.
    """
    if not math.isfinite(budget):
        raise ValueError("The budget must be finite.")
    return choose_within(costs, benefits, budget, time_limit_s=time_limit_s)


def build_venture(farm: Farm, result: OptionResult, costs: Costs, assets: list[Asset]) -> Venture:
    return venture_of(farm, Choice.of_option(result, costs, assets))
