"""The models of the inputs of the financial analyses and the multi-criteria ranking."""

from economics.models.finance.costs import LifeCycleInputs, TariffInputs
from economics.models.finance.electricity import ElectricityInputs, TaxCredit
from economics.models.finance.farm import FarmCrop, FarmInputs, FarmLoan, FarmOverhaul, FarmPlan
from economics.models.finance.ranking import (
    RankingCriterion,
    RankingInputs,
    RankingPair,
    RankingScore,
)
from economics.models.finance.tables import AnalysisTable, ListRow

__all__ = [
    "AnalysisTable",
    "ElectricityInputs",
    "FarmCrop",
    "FarmInputs",
    "FarmLoan",
    "FarmOverhaul",
    "FarmPlan",
    "LifeCycleInputs",
    "ListRow",
    "RankingCriterion",
    "RankingInputs",
    "RankingPair",
    "RankingScore",
    "TariffInputs",
    "TaxCredit",
]
