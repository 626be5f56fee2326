"""The thesis's sensitivity index (5.3), against the one case whose index is known exactly."""

from collections.abc import Iterator

from economics.engine.studies.blocks import run_block
from economics.engine.studies.model import StudyModel
from economics.engine.studies.plan import Span, StudyPlan
from economics.engine.studies.tornado import BASE_ROW, ROWS, STEPS_PERCENT, sensitivity_index
from exchange.engine.published.cases import plain_site
from exchange.engine.published.figure import Figure, Group


def figures() -> Iterator[Figure]:
    """Yield the sensitivity index of power to head, to which power is proportional.

    The thesis's Tables 5.4 and 5.5 print 0.95 and 0.98.
    """
    group = Group("T", "Section 5.3, sensitivity index")
    head = Span(key="water.pumping_height_m")
    plan = StudyPlan(kind="tornado", spans=(head,), outputs=("hydraulic_power_w",))
    rows = run_block(StudyModel(plain_site(15, 24), plan), 0, ROWS).table.tolist()
    for step, row in zip(STEPS_PERCENT, rows, strict=False):
        if step:
            index = sensitivity_index(*rows[BASE_ROW], *row)
            name = f"hydraulic power against total head at {step:+}%"
            yield group.check(name, 1, index, within=1e-9)
