"""Restoring a scenario's inputs: one deleted row, or all the inputs that were replaced."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from django.utils import timezone
from django.utils.translation import gettext as _

from common.engine.messages import Message, gettext_noop, refusal
from projects.deleting.kinds import KINDS, Deletable, DependentKind, kind_of, owner_of, owners
from projects.models import Project, Scenario, User
from projects.models.tables import table_models
from projects.sites.changes import changing


class DeletableInput(Deletable):
    """The rules for deleting and restoring one row of a scenario's inputs.

    These rows are also hidden whenever the scenario's inputs are replaced.
    """

    is_input = True

    def deleted_in(self, project: Project, user: User) -> Any:
        """Return the rows that somebody deleted, without those that were replaced.

        Only a row that somebody deleted has an event of the same moment.
        """
        moments = project.events.values("created_at")
        return super().deleted_in(project, user).filter(deleted_at__in=moments)

    @contextmanager
    def changing(self, row: Any, user: User | None) -> Iterator[None]:
        with changing(owner_of(row, Scenario), user):
            yield

    def bring_back(self, row: Any, user: User) -> Message | None:
        for field in row._meta.concrete_fields:
            owner = getattr(row, field.name) if field.is_relation else None
            if owner and owner.__dict__.get("deleted_at"):
                setattr(row, field.name, _successor(owner))
        row.deleted_at = None
        row.save()
        return None


def _successor(gone: Any) -> Any:
    """Find the row that took this one's place when the inputs were replaced.

    Replacing a scenario's inputs makes all of its rows anew, under the same names.
    """
    if same := kind_of(gone).alive().filter(scenario=gone.scenario_id, name=gone.name).first():
        return same
    text = gettext_noop(
        "This item belongs to “%(name)s”, which has also been deleted. Restore “%(name)s” first."
    )
    raise refusal("owner-deleted", text, name=str(gone))


@contextmanager
def replacing(scenario: Scenario, user: User | None) -> Iterator[None]:
    """Wrap a change that replaces a scenario's inputs, as `changing` wraps an edit.

    Inputs that are in no snapshot are first kept as a deleted scenario.
    """
    with changing(scenario, user):
        if scenario.result_id is None:
            _keep_copy(scenario)
        yield


def way_back(scenario: Scenario) -> str:
    """Tell the user how to recover the inputs that `replacing` would overwrite."""
    if scenario.result_id:
        return _("You will be able to restore the present inputs from the site’s History.")
    return _(
        "The site is incomplete, so its present inputs will be kept as a deleted scenario. An "
        "editor can restore that scenario from the project’s History."
    )


def _keep_copy(scenario: Scenario) -> None:
    name = _("%(name)s, before its inputs were replaced") % {"name": scenario.label[:100]}
    copy = scenario.site.scenarios.create(name=name, deleted_at=timezone.now())
    copies: dict[tuple[Any, int], Any] = {(Scenario, scenario.pk): copy}
    kinds = {model: DependentKind(model, "") for model in table_models()}
    kinds |= {kind.model: kind for kind in KINDS.values() if kind.is_input}
    # A row has more owners than any of its owners, so they are copied first.
    for model in sorted(kinds, key=lambda model: len(owners(model))):
        links = [field for field in model._meta.concrete_fields if field.is_relation]
        for row in kinds[model].hanging_on(scenario):
            copies[model, row.pk] = row
            for link in links:
                if owner := copies.get((link.related_model, getattr(row, link.attname))):
                    setattr(row, link.name, owner)
            row.pk, row._state.adding = None, True
            if hasattr(row, "code"):
                row.code = uuid4()
            row.save()
