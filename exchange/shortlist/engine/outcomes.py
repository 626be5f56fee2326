"""The outcome of checking a site's assumptions, which is stored as JSON."""

from dataclasses import dataclass
from typing import Any

VERSION = 1
"""Raise it when a range or the method changes, so that sites are checked again."""
MUCH_PERCENT = 20.0
"""A change of the investment that is worth telling. Model-estimated."""


@dataclass(frozen=True)
class Trial:
    """The best system and its investment when some inputs are multiplied by factors."""

    factors: dict[str, float]
    """By which each of these inputs was multiplied."""
    changes_system: bool
    system: str | None
    """What would be built then. None if no system meets the target."""
    investment: float | None


@dataclass(frozen=True)
class Check:
    """All the trials of a site's assumptions."""

    investment: float
    """Of the site's system, with the inputs as they are."""
    trials: tuple[Trial, ...]
    untried: tuple[str, ...] = ()
    """Assumed inputs that have no range, such as a choice among words."""

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Check":
        trials = tuple(Trial(**trial) for trial in data["trials"])
        return Check(data["investment"], trials, tuple(data["untried"]))

    @property
    def could_change(self) -> bool:
        return any(trial.changes_system for trial in self.trials)

    @property
    def changes_only_together(self) -> bool:
        """Return whether the system changes only when all inputs are at their extremes at once."""
        alone = any(trial.changes_system for trial in self.trials if _alone(trial))
        return self.could_change and not alone

    @property
    def telling(self) -> list[Trial]:
        """Return the trials that change the system or its investment much, the gravest first."""
        much = MUCH_PERCENT / 100 * self.investment
        found = (
            t for t in self.trials if t.changes_system or (_alone(t) and self._moved(t) > much)
        )
        return sorted(found, key=self._gravity, reverse=True)

    @property
    def measure_first(self) -> str | None:
        """Return the input with the largest effect on its own, or None if none matters much."""
        alone = [trial for trial in self.trials if _alone(trial)]
        return next(iter(max(alone, key=self._gravity).factors)) if self.telling else None

    def _moved(self, trial: Trial) -> float:
        return abs((trial.investment or 0) - self.investment)

    def _gravity(self, trial: Trial) -> tuple[bool, bool, float]:
        return trial.system is None, trial.changes_system, self._moved(trial)


def _alone(trial: Trial) -> bool:
    return len(trial.factors) == 1
