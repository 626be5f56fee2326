"""Lesser reasons to visit a pump, and likely causes of a fault.

The causes for a wind pump are those of the Annex's notes to its sheet 5.3. The others are
model-estimated.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from common.engine.messages import Message, gettext_noop
from common.engine.moved import forward_moved_names
from monitoring.engine.description import Built
from monitoring.engine.history import History
from monitoring.engine.output import RECENT
from sizing.engine.pump_choice import ENGINES, MUSCLES

__getattr__ = forward_moved_names(__name__)

LOW_EXPLOITATION = 0.5

_DRY_WELL = gettext_noop("The well is running dry.")
_CLOGGED_METER = gettext_noop("The water meter is clogged.")
_WORN_LEATHER = gettext_noop("The cup leather or the valves are worn.")
_WORN_PUMP = gettext_noop("The pump is worn or blocked, or a pipe leaks.")
_OF_LOW_OUTPUT: dict[str, tuple[str, ...]] = {
    "wind": (
        _WORN_LEATHER,
        gettext_noop("The blades are bent, or the furling mechanism is faulty."),
        gettext_noop("The pump is too small or too large for the rotor."),
    ),
    "solar": (
        gettext_noop("The solar array is dirty, shaded or damaged."),
        gettext_noop("The controller or a cable is faulty."),
        _WORN_PUMP,
    ),
    **dict.fromkeys(
        ENGINES, (_WORN_PUMP, gettext_noop("There is a shortage of fuel or electricity."))
    ),
    **dict.fromkeys(MUSCLES, (_WORN_LEATHER,)),
}
_OF_LITTLE_USE = (
    gettext_noop("The tank leaks, or is too small."),
    gettext_noop("Little water is needed in this season."),
    gettext_noop("The pump is larger than necessary."),
)


@dataclass(frozen=True)
class Reason:
    """A reason to visit a pump, with the likely causes."""

    message: Message
    causes: tuple[str, ...] = ()
    """Untranslated, with the likeliest first."""


def causes_of_low_output(built: Built, well_first: bool) -> tuple[str, ...]:
    own = [cause for technology in built.technologies for cause in _OF_LOW_OUTPUT[technology]]
    return tuple(dict.fromkeys([*[_DRY_WELL] * well_first, *own, _DRY_WELL, _CLOGGED_METER]))


def little_used(history: History) -> Iterator[Reason]:
    """Yield a reason if little water was used in the last four weeks with both meters read."""
    periods = history.long.periods_of("pumped_m3", "used_m3")
    recent = [period for period in periods if period.end > periods[-1].end - RECENT]
    both = [period for period in recent if period.pumped_m3 and period.used_m3 is not None]
    used, pumped = sum(p.used_m3 or 0 for p in both), sum(p.pumped_m3 or 0 for p in both)
    if used < LOW_EXPLOITATION * pumped:
        text = gettext_noop("Only %(share_percent)s of the pumped water is used.")
        values = {"share_percent": 100 * used / pumped}
        yield Reason(Message("little-used", text, values), _OF_LITTLE_USE)
