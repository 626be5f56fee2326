"""How soon the fleet page names a fall in output, and how often it names one that isn't there."""

import argparse
import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from tabulate import tabulate

from benchmarks.logbooks import GROUPS, Logbook, logbooks
from monitoring.engine.history import History
from monitoring.engine.output import NEVER, Output, OutputAssessment
from monitoring.engine.stretches import stretches_of

YEAR = datetime.timedelta(days=365)


@dataclass(frozen=True)
class Outcome:
    logbook: Logbook
    named: bool
    """By the third reading after the fall. An alarm that stood before the fall doesn't count."""
    alarmed_years: list[bool]
    """For each whole year before the fall, whether any reading left it failing or stopped."""
    green_before: bool
    green_after: bool
    """At the third reading."""


def output_of(logbook: Logbook) -> Output:
    """What it finds at a moment rests on no later entry, so one serves for every reading."""
    history = History(logbook.built, logbook.readings, logbook.events, logbook.readings[-1].at)
    stretches = stretches_of(history)
    assert stretches is not None
    return Output(history, logbook.climate, stretches)


def outcome(logbook: Logbook) -> Outcome:
    output, moments = output_of(logbook), [reading.at for reading in logbook.readings]
    before = [at for at in moments if at <= logbook.fell_at]
    alarms = [at for at in before if output.fault(at)]
    new_years = [moments[0] + n * YEAR for n in range((logbook.fell_at - moments[0]) // YEAR + 1)]
    return Outcome(
        logbook,
        named=before[-1] not in alarms and any(map(output.fault, moments[len(before) :])),
        alarmed_years=[any(a < at <= b for at in alarms) for a, b in pairwise(new_years)],
        green_before=len(before) > 1
        and output.finding(NEVER, before[-1]).sign is OutputAssessment.SOUND,
        green_after=output.finding(NEVER).sign is OutputAssessment.SOUND,
    )


def _percent(flags: Sequence[bool]) -> float:
    return 100 * sum(flags) / len(flags)


def row(name: str, outcomes: Sequence[Outcome]) -> list[str | float]:
    years = [alarmed for each in outcomes for alarmed in each.alarmed_years]
    return [
        *(name, len(outcomes), _percent([each.named for each in outcomes])),
        *(len(years), _percent(years)),
        _percent([each.green_before for each in outcomes]),
        _percent([each.green_after for each in outcomes]),
    ]


CUTS: dict[str, Callable[[Logbook], bool]] = {
    "read weekly": lambda logbook: logbook.built.reading_interval_days == 7,
    "read fortnightly": lambda logbook: logbook.built.reading_interval_days == 14,
    "read monthly": lambda logbook: logbook.built.reading_interval_days == 30,
    "loses 50 to 60%": lambda logbook: logbook.kept_share > 0.4,
    "loses 60 to 75%": lambda logbook: 0.25 < logbook.kept_share <= 0.4,
    "loses more": lambda logbook: 0 < logbook.kept_share <= 0.25,
    "loses all": lambda logbook: logbook.kept_share == 0,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=100, help="seeds under 100 served for tuning")
    parser.add_argument("--each", type=int, default=300, help="logbooks in each of five groups")
    asked = parser.parse_args()
    groups = {g: list(map(outcome, logbooks(g, asked.each, asked.seed))) for g in GROUPS}
    every = [each for outcomes in groups.values() for each in outcomes]
    cuts = {name: [each for each in every if cut(each.logbook)] for name, cut in CUTS.items()}
    headings = "logbooks", "named, %", "healthy years", "with an alarm, %", "green before, %"
    rows = [row(*each) for each in ({"all": every} | groups | cuts).items()]
    print(tabulate(rows, ["", *headings, "green after, %"], "github", floatfmt=".1f"))


if __name__ == "__main__":
    main()
