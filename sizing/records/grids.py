"""Receiving and storing a gridded climate file, without holding it in memory."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import IO

from django.db import transaction
from django.urls import reverse

from common.engine.limits import MB
from common.engine.messages import gettext_noop
from projects.models import Organisation, Site, User
from projects.models.scope import Action
from sizing.engine.record import days_covered
from sizing.models import SiteWind
from sizing.models.grids import ClimateGrid, ClimateGridBlock
from sizing.readers.grids import open_grid
from sizing.records.arrival import NextPage, RecordDestination
from sizing.records.stored import RecordDraft

BLOCK_BYTES = 4 * MB


def receive_grid(file: IO[bytes], name: str, destination: RecordDestination) -> NextPage:
    """Store an upload. One that was brought for a site also gives that site its cell's record.

    Somebody from outside the organisation adds only the record. Raises InputError, and stores
    nothing, for a file that is of no use there.
    """
    user, organisation_id = destination.user, destination.organisation_id
    assert user is not None
    draft = _draft_for(destination.scenario.site, file) if destination.scenario else None
    editable = Organisation.objects.permitted(user, Action.EDIT)
    if draft and not editable.filter(pk=organisation_id).exists():
        return destination.receive(draft, name)
    grid, is_new = store_grid(file, name, organisation_id, user)
    onward = destination.receive(draft, name) if draft else NextPage(reverse("records"))
    if is_new:
        text = gettext_noop(
            "The gridded file “%(name)s” is stored. Any site in its area can now take its "
            "climate from it."
        )
    else:
        text = gettext_noop("This gridded file was already stored, as “%(name)s”.")
    onward.tell("grid-stored", text, name=grid.name)
    return onward


def _draft_for(site: Site, file: IO[bytes]) -> RecordDraft:
    north, east = site.latitude_deg, site.longitude_deg
    with open_grid(file) as grid:
        data = grid.read_at(None if north is None or east is None else (north, east))
    return RecordDraft.of(
        replace(data, roughness_m=SiteWind.STARTING_VALUES["measured_roughness_m"])
    )


def store_grid(
    file: IO[bytes], name: str, organisation_id: int, user: User | None
) -> tuple[ClimateGrid, bool]:
    """The grid, and whether it is new. The same file again brings back a grid that was deleted.

    Raises InputError, and stores nothing, for a file that is no usable grid.
    """
    with open_grid(file) as opened:
        about = {
            **opened.area.bounds._asdict(),
            **days_covered(opened.times, opened.step_s),
            "cells": opened.area.cells,
            "step_s": opened.step_s,
            "variables": opened.variables,
        }
    digest = hashlib.sha256()
    for block in _blocks(file):
        digest.update(block)
    about |= {"name": name[:200], "created_by": user, "size_bytes": file.tell()}
    with transaction.atomic():
        grid, is_new = ClimateGrid.objects.get_or_create(
            organisation_id=organisation_id, sha256=digest.hexdigest(), defaults=about
        )
        if is_new:
            for number, block in enumerate(_blocks(file)):
                ClimateGridBlock.objects.create(grid_id=grid.pk, number=number, data=block)
        else:
            ClimateGrid.objects.filter(pk=grid.pk).update(deleted_at=None)
    grid.refresh_from_db()
    return grid, is_new


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, BLOCK_BYTES), b"")
