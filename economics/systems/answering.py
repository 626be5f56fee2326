"""Calculates and stores a snapshot's answer. Only a worker calls this module."""

from django.db import transaction

from economics.engine.findings import findings_for
from economics.engine.systems.memory import Memory
from economics.engine.systems.recommend import SiteSystems, hours_key, recommend
from economics.engine.systems.results import Recommendation
from economics.models.memory import SimulationMemory
from economics.systems import results
from projects.jobs.kinds import Progress
from projects.models import Result, Scenario, Snapshot
from sizing.records.stored import wind_data

_RECOMMENDING_SHARE = 0.9


def answer(
    snapshot: Snapshot, organisation_id: int, progress: Progress, curves: bool = True
) -> None:
    """Calculate and store the snapshot's answer, unless it already has one.

    The engine runs outside any transaction, so that others can save. The charts' `curves` take as
    long as the rest, so a batch leaves them to `add_curves`.
    """
    if results.answers().filter(snapshot=snapshot).exists():
        return
    memory = None
    if (result := results.earlier_answer(snapshot)) is None:
        memory = simulations_of(snapshot)
        result = _work_out(snapshot, organisation_id, memory, progress, curves)
    _store(result, memory.to_bytes() if memory is not None and memory.changed else None)


def simulations_of(snapshot: Snapshot) -> Memory:
    """Return the simulations that the scenario's last answer stored."""
    rows = SimulationMemory.objects.filter(scenario=snapshot.scenario_id)
    content = rows.values_list("content", flat=True).first()
    return Memory() if content is None else Memory.from_bytes(bytes(content))


def _work_out(
    snapshot: Snapshot, organisation_id: int, memory: Memory, progress: Progress, curves: bool
) -> Result:
    site = results.read_snapshot(snapshot)
    data = wind_data(organisation_id, site.wind.record_sha256)
    found = recommend(
        site,
        data,
        memory=memory,
        curves=curves,
        progress=lambda share: progress(_RECOMMENDING_SHARE * share),
    )
    system = found.answer
    key = hours_key(site, system) if system and system.summary else None
    result = results.answered(snapshot, site, findings_for(site, data), found, key)
    if not curves:
        result.data[results.CURVES_DUE] = True
    return result


def add_curves(snapshot: Snapshot, organisation_id: int, progress: Progress) -> None:
    """Add the charts' points to an answer from a batch, without changing any figure."""
    result = results.answers().filter(snapshot=snapshot).last()
    if result is None or not result.data.pop(results.CURVES_DUE, False):
        return
    site = results.read_snapshot(snapshot)
    data = wind_data(organisation_id, site.wind.record_sha256)
    field = SiteSystems.of(site, data, simulations_of(snapshot))
    found = field.with_curves(Recommendation.from_json(result.data["recommendation"]), progress)
    Result.objects.filter(pk=result.pk).update(
        data=result.data | {"recommendation": found.to_json()}
    )


@transaction.atomic
def _store(result: Result, memory: bytes | None) -> None:
    """Store the result, and make it current unless the inputs have changed since."""
    scenario = Scenario.objects.select_for_update().get(pk=result.snapshot.scenario_id)
    if results.answers().filter(snapshot=result.snapshot).exists():
        return
    result.save()
    if Result.objects.filter(pk=scenario.result_id or 0, snapshot=result.snapshot).exists():
        scenario.result = result
        scenario.save(update_fields=["result"])
    if memory is not None:
        SimulationMemory.objects.update_or_create(scenario=scenario, defaults={"content": memory})
