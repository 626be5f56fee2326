"""An organisation's gridded climate files. `sizing.records.grids` stores them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from projects.models import Organisation, User
from projects.models.base import Coded, Immutable, SoftDeleted
from projects.models.scope import Action, Caller, Scoped, organisation_ids
from sizing.engine.record import Kind
from sizing.readers.grids import Bounds, Grid, open_grid


class ClimateGridQuerySet(Scoped["ClimateGrid"]):
    """Gridded files, with access through their organisation."""

    SOFT_DELETED = ("deleted_at",)

    def allowed(self, user: Caller, action: Action) -> models.Q:
        """Allow the organisation's members. An editor also manages their own uploads."""
        allowed = models.Q(organisation__in=organisation_ids(user, action))
        if action is Action.MANAGE:
            members = organisation_ids(user, Action.EDIT)
            allowed |= models.Q(created_by=user.pk, organisation__in=members)
        return allowed


class ClimateGrid(Coded, Immutable, SoftDeleted):
    """A gridded climate file's name, area and period.

    The file itself is in `blocks`, where workers and backups can reach it.
    """

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="climate_grids")
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(_("Name"), max_length=200)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveBigIntegerField()

    south_deg = models.FloatField()
    north_deg = models.FloatField()
    west_deg = models.FloatField()
    east_deg = models.FloatField()
    cells = models.PositiveIntegerField()
    first_day = models.DateField()
    last_day = models.DateField()
    step_s = models.PositiveIntegerField(null=True)
    """None for monthly means."""
    variables = models.JSONField(default=list)
    """ERA5's names of those that are used."""

    measured = False
    """Like `kind`, it says of a grid what a wind record's field says."""

    objects = ClimateGridQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "sha256"], name="one_grid_for_a_file")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("records") + "#grids"

    @property
    def kind(self) -> Kind:
        return Kind.TIME_SERIES if self.step_s else Kind.MONTHLY_MEANS

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.south_deg, self.north_deg, self.west_deg, self.east_deg)

    @contextmanager
    def opened(self) -> Iterator[Grid]:
        """Open the grid from a temporary copy on disk, written one block at a time."""
        with TemporaryDirectory(prefix="windwell-grid-") as folder:
            path = Path(folder) / "grid"
            with path.open("wb") as file:
                for pk in self.blocks.order_by("number").values_list("pk", flat=True):
                    file.write(self.blocks.values_list("data", flat=True).get(pk=pk))
            with open_grid(path) as grid:
                yield grid


class ClimateGridBlock(Immutable):
    """A piece of the file as it was uploaded. No route serves it."""

    grid = models.ForeignKey(ClimateGrid, models.CASCADE, related_name="blocks")
    number = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["grid", "number"], name="one_block_a_number")
        ]

    def __str__(self) -> str:
        return f"Block {self.number} of {self.grid}"
