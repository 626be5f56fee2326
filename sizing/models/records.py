"""An organisation's wind records. `sizing.records.stored` makes them and reads their series."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

import numpy as np
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.engine.distances import Point
from projects.models import Job, Organisation, Project, Scenario, User
from projects.models.base import Coded, Immutable, SoftDeleted
from projects.models.scope import Action, Caller, Scoped, organisation_ids, project_ids
from sizing.engine.analysis.directions import rose_percent
from sizing.engine.record import Kind

UPLOAD_KEPT = timedelta(days=1)
_SAME_M_S = 0.0051
"""A form shows a mean with two decimals."""


class WindRecordQuerySet(Scoped["WindRecord"]):
    """Wind records, with access through their organisation or a project."""

    SOFT_DELETED = ("deleted_at",)

    def allowed(self, user: Caller, action: Action) -> models.Q:
        """Return the condition for access to a record.

        An outsider sees what their projects use, and what they brought to one themselves.
        """
        allowed = models.Q(organisation__in=organisation_ids(user, action))
        if action is Action.MANAGE:
            members = organisation_ids(user, Action.EDIT)
            return allowed | models.Q(created_by=user.pk, organisation__in=members)
        if action is Action.VIEW:
            projects = project_ids(user, action)
            used = self.model._base_manager.filter(
                uses__scenario__site__project__in=projects,
                uses__scenario__deleted_at=None,
                uses__scenario__site__deleted_at=None,
            )
            allowed |= models.Q(pk__in=used.values("pk"))
            allowed |= models.Q(created_by=user.pk, project__in=projects)
        return allowed


class WindRecord(Coded, Immutable, SoftDeleted):
    """A stored wind record's name, location and statistics.

    The readings are in `content`, which lists and forms never load.
    """

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="wind_records")
    project = models.ForeignKey(Project, models.SET_NULL, null=True, related_name="+")
    """The project for which it was added, if any."""
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(_("Name"), max_length=200)
    sha256 = models.CharField(max_length=64)
    """Of the content's bytes. Snapshots and site files name the record by it."""
    cell = models.CharField(max_length=100, blank=True, default="")
    """Names the cell of NASA POWER or of a gridded file that it holds, which is read only once."""

    format = models.CharField(max_length=100)
    kind = models.CharField(max_length=20, choices=[(kind.value, kind.value) for kind in Kind])
    step_s = models.PositiveIntegerField(null=True)
    height_m = models.FloatField(null=True)
    """The lowest, to which `mean_m_s` belongs."""
    mean_m_s = models.FloatField()
    roughness_m = models.FloatField(null=True)
    utc_offset_hours = models.FloatField(null=True)
    """Of the stamps. None where they have no time of day."""
    measured = models.BooleanField(null=True)
    """False for a model's output, and None where that is not known."""
    latitude_deg = models.FloatField(null=True)
    longitude_deg = models.FloatField(null=True)
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    """Both are None for a typical year, long-term means or a distribution."""
    wind_tables = models.JSONField(default=list)
    """For each height, from the lowest: the keys of `[wind]` that a site takes from it."""
    horizontal_kwh_m2_per_day = models.JSONField(null=True)
    """The sunshine on level ground, if the record has it for all twelve months."""

    short_parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    long_parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    overlap_days = models.PositiveIntegerField(null=True)
    correlation = models.FloatField(null=True)
    """These four belong to a record that was corrected to the long term."""

    objects = WindRecordQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        indexes = [models.Index(fields=["organisation", "sha256"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.code])

    @property
    def heights_m(self) -> list[float]:
        return [t["measured_height_m"] for t in self.wind_tables if "measured_height_m" in t]

    def table_near(self, hub_height_m: float) -> dict[str, Any]:
        """Return the `[wind]` keys of the height nearest the hub, the lower on a tie."""
        tables: list[dict[str, Any]] = self.wind_tables
        return min(tables, key=lambda t: abs(t.get("measured_height_m", 0) - hub_height_m))

    def rose_near(self, height_m: float) -> list[float] | None:
        """Return the wind rose of the nearest height that has directions, in percent."""
        summary = WindRecordContent.objects.values_list("summary", flat=True).get(record=self)
        known = [height for height in summary["heights"] if height["rose"]]
        nearest = min(known, key=lambda h: abs((h["height_m"] or 0) - height_m), default=None)
        return rose_percent(nearest["rose"]) if nearest else None

    @property
    def is_year_only(self) -> bool:
        """Whether it is a distribution that says nothing about the months."""
        months = (mean for table in self.wind_tables for mean in table["monthly_mean_m_s"])
        return self.kind == Kind.DISTRIBUTION and not any(months)

    @property
    def is_modelled(self) -> bool:
        return self.measured is False

    @property
    def point(self) -> Point | None:
        if self.latitude_deg is None or self.longitude_deg is None:
            return None
        return self.latitude_deg, self.longitude_deg

    def shares_a_mean_with(self, means_m_s: Sequence[float | None] | None) -> bool:
        return any(
            own is not None and given is not None and abs(own - given) <= _SAME_M_S
            for table in self.wind_tables
            for own, given in zip(table["monthly_mean_m_s"], means_m_s or (), strict=False)
        )

    @property
    def is_dated_series(self) -> bool:
        return self.kind == Kind.TIME_SERIES and self.first_day is not None

    def gives(self, wind: Mapping[str, Any]) -> bool:
        """Whether a `[wind]` table has the means, height and terrain of one of its heights.

        The months that the record lacks may hold anything.
        """

        def near(own: float | None, other: float | None, margin: float) -> bool:
            return own is None or (other is not None and abs(own - other) <= margin)

        given = wind.get("monthly_mean_m_s") or [None] * 12

        def fits(table: dict[str, Any]) -> bool:
            means = zip(table["monthly_mean_m_s"], given, strict=True)
            keys = ("measured_height_m", "measured_roughness_m")
            return all(near(*pair, _SAME_M_S) for pair in means) and all(
                near(table.get(key), wind.get(key), 1e-6) for key in keys
            )

        return any(fits(table) for table in self.wind_tables if any(table["monthly_mean_m_s"]))

    def statistics_in(self, wind: Mapping[str, Any]) -> list[str]:
        """The keys of a `[wind]` table that still hold this record's length, shape or calm."""

        def same(own: Any, given: Any) -> bool:
            return None not in (own, given) and np.allclose(own, given, rtol=0, atol=_SAME_M_S)

        return [
            key
            for key in ("measured_years", "weibull_k", "calm_percent")
            if any(same(table.get(key), wind.get(key)) for table in self.wind_tables)
        ]


class WindRecordContent(Immutable):
    """A wind record's readings, in their stored binary form."""

    record = models.OneToOneField(WindRecord, models.CASCADE, related_name="content")
    data = models.BinaryField()
    """From `WindData.to_bytes`."""
    summary = models.JSONField(default=dict)
    """What the record's page shows."""

    def __str__(self) -> str:
        return f"Readings of {self.record}"


class FetchedYear(models.Model):
    """One reply of NASA POWER, kept until its cell has all its years and becomes a record."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    cell = models.CharField(max_length=100)
    year = models.PositiveSmallIntegerField()
    packed = models.BinaryField()
    """The reply, in gzip."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "cell", "year"], name="one_year_each")
        ]

    def __str__(self) -> str:
        return f"{self.cell} {self.year}"


class WindUploadQuerySet(Scoped["WindUpload"]):
    """Unfinished uploads, with the rule for who may see them."""

    SOFT_DELETED = ("scenario__deleted_at", "scenario__site__deleted_at")

    def allowed(self, user: Caller, action: Action) -> models.Q:
        """Allow only the sender, for as long as they may add a record there."""
        for_site = models.Q(scenario__site__project__in=project_ids(user, Action.EDIT))
        for_all = models.Q(scenario=None, organisation__in=organisation_ids(user, Action.EDIT))
        return models.Q(created_by=user.pk) & (for_site | for_all)

    def abandoned(self) -> "WindUploadQuerySet":
        return self.filter(touched_at__lt=timezone.now() - UPLOAD_KEPT)


class WindUploadManager(models.Manager["WindUpload"]):
    """The manager of uploads, which doesn't load their files by default."""

    def get_queryset(self) -> models.QuerySet["WindUpload"]:
        return super().get_queryset().defer("packed")


_Uploads = WindUploadManager.from_queryset(WindUploadQuerySet)


class WindUpload(Coded):
    """A file that waits for a worker or for answers. No route serves its bytes."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    scenario = models.ForeignKey(Scenario, models.CASCADE, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    touched_at = models.DateTimeField(default=timezone.now)
    name = models.CharField(max_length=200)
    with_sunshine = models.BooleanField(default=False)
    packed = models.BinaryField()
    """The file, in gzip."""
    large = models.BooleanField(default=False)
    job = models.ForeignKey(Job, models.CASCADE, null=True, related_name="+")
    """The job that is reading it now."""
    asked = models.JSONField(default=dict)
    answers = models.JSONField(default=dict)

    objects = _Uploads()

    def __str__(self) -> str:
        return self.name
