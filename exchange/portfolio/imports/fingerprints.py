"""A digest of everything that people can edit in a site, to detect whether anybody has."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import Count, Sum

from economics.models.memory import SimulationMemory
from exchange.portfolio.imports.planning import in_batches, sheet_models
from monitoring.models.reviews import StoredReview
from projects.deleting.kinds import owners
from projects.engine.place import REGISTER_FACTS
from projects.imports.kinds import digest_of
from projects.models import Job, Site, Snapshot

_WORKED_OUT = {Snapshot, Job, SimulationMemory, StoredReview}
"""These, and what hangs on them, come without anybody's edit."""
_FROM_THE_BOOK = {"currency", "price_year"}


def fingerprints(site_ids: list[int]) -> dict[int, str]:
    found: dict[int, str] = {}
    for batch in in_batches(site_ids):
        parts = defaultdict(list)
        for model, rows in _states(batch):
            for site_id, *values in rows:
                parts[site_id].append((model._meta.label, values))
        found |= {pk: digest_of(sorted(parts[pk], key=repr))[:16] for pk in batch}
    return found


def _states(site_ids: list[int]) -> Iterator[tuple[Any, Any]]:
    """Yield the stored state of everything that people can edit in these sites.

    Fields that a spreadsheet fills are compared by value, because a later import may have been
    undone.
    """
    sites = Site.objects.filter(pk__in=site_ids)
    yield Site, sites.values_list("pk", "status", "people", *Site.stored_keys())
    # Only where there are any, so that an earlier release's fingerprints still match.
    yield Site, (facts for facts in sites.values_list("pk", *REGISTER_FACTS) if any(facts[1:]))
    for model in apps.get_models():
        above = owners(model)
        if Site not in above or _WORKED_OUT & {model, *above}:
            continue
        path = above[Site][0]
        rows: Any = model._base_manager.filter(**{f"{path}__in": site_ids}).order_by()
        names = {field.name for field in model._meta.concrete_fields}
        if model in sheet_models().values():
            keys = sorted({*model.stored_keys(), *names & {"use"}} - _FROM_THE_BOOK)  # type: ignore[attr-defined]
            yield model, rows.values_list(path, *keys)
        else:
            totals = [Count(name) for name in ("pk", "deleted_at") if name in {"pk", *names}]
            totals += [Sum("version")] if "version" in names else []  # type: ignore[list-item]
            yield model, rows.values_list(path).annotate(*totals)
