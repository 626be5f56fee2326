"""Release 0.1.0's reasons to visit a pump, from today's judgement of it without a climate."""

from common.engine.messages import Message
from monitoring.engine.condition import State, judge, suspects_the_well
from monitoring.engine.history import History
from monitoring.engine.output import Output
from monitoring.engine.stretches import stretches_of
from monitoring.engine.supply import MonthlyClimate
from monitoring.engine.visits import Reason, causes_of_low_output

FALLEN_BELOW = 0.8
FALLEN_WITHOUT_WIND_BELOW = 0.6
"""Both were that release's thresholds, and decide nothing now."""
_NOTES = ("maintenance", "silent", "little-used")


def reasons_to_visit(history: History) -> list[Reason]:
    """Return the reasons to visit a pump, the most urgent first."""
    condition, reasons = judge(history, MonthlyClimate()), []
    if history.breakdowns and (stop := history.breakdowns[-1]).goes_on:
        text = "It broke down on %(day)s, and no repair is logged."
        reasons.append(Reason(Message("broken", text, {"day": f"{stop.start:%F}"})))
    stretches = stretches_of(history)
    if stretches and (fall := Output(history, MonthlyClimate(), stretches).fault()):
        text = "It lifts %(share_percent)s of what it should."
        message = Message("fallen", text, {"share_percent": round(100 * fall.share)})
        well_first = suspects_the_well(history, fall)
        reasons.append(Reason(message, causes_of_low_output(history.built, well_first)))
    notes = list(condition.notes)
    if condition.state is State.UNHEARD:
        notes.append(Reason(condition.evidence[0]))
    return reasons + [note for code in _NOTES for note in notes if note.message.code == code]
