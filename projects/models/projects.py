"""Projects, their sites, and each site's scenarios."""

from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.spelling import plain_reference
from common.model_fields import number_field
from common.storage.prepared import first, prepared
from common.web.addresses import address_of
from projects.engine.place import Place
from projects.models.base import Coded, SoftDeleted, Versioned
from projects.models.inputs import InputRow
from projects.models.people import Organisation, User
from projects.models.scope import Action, Caller, ProjectRole, Scoped, project_ids

MOST_PEOPLE = 1_000_000


class ProjectQuerySet(Scoped["Project"]):
    """Projects, with the rules for who may see or restore them."""

    PROJECT = "pk"
    BY_USER_KEY = True

    def restorable_by(self, user: Caller) -> "ProjectQuerySet":
        return self.filter(pk__in=project_ids(user, Action.MANAGE, deleted=True))


class Project(Coded, Versioned, SoftDeleted):
    """A group of sites that share prices and people."""

    organisation = models.ForeignKey(
        Organisation, models.PROTECT, related_name="projects", verbose_name=_("Organisation")
    )
    name = models.CharField(_("Name"), max_length=200)
    description = models.TextField(_("Description"), blank=True, max_length=2000)

    objects = ProjectQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("project")
        verbose_name_plural = _("projects")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return address_of("project", self.code)


class ProjectMembership(models.Model):
    """A person's role in a project."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(
        User, models.CASCADE, related_name="project_memberships", verbose_name=_("Person")
    )
    role = models.CharField(_("role"), max_length=20, choices=ProjectRole)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]
        verbose_name = _("role in a project")
        verbose_name_plural = _("roles in projects")

    def __str__(self) -> str:
        return f"{self.user} ({self.get_role_display()})"


class SiteQuerySet(Scoped["Site"]):
    """Sites, with access through their project."""

    PROJECT = "project"
    SOFT_DELETED = ("deleted_at",)
    SHOWN_WITH = ("project", "chosen")
    BY_USER_KEY = True


class Site(Coded, InputRow, SoftDeleted):
    """A place that needs water. Its scenarios hold the inputs."""

    PART = Place

    class Status(models.TextChoices):
        CANDIDATE = "candidate", _("Candidate")
        DESIGNED = "designed", _("Designed")
        TENDERED = "tendered", _("Tendered")
        INSTALLED = "installed", _("Installed")
        RETIRED = "retired", _("Retired")

    class Works(models.TextChoices):
        YES = "yes", _("Working")
        PARTLY = "partly", _("Partly working")
        NO = "no", _("Not working")

    BUILT = (Status.INSTALLED, Status.RETIRED)

    project = models.ForeignKey(Project, models.CASCADE, related_name="sites")
    name = models.CharField(_("Name"), max_length=200)
    reference = models.CharField(
        _("Your reference"),
        max_length=200,
        blank=True,
        help_text=_("The number or code of this site in your own records."),
    )
    status = models.CharField(_("Status"), max_length=20, choices=Status, default=Status.CANDIDATE)
    people = models.IntegerField(
        _("People"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(MOST_PEOPLE)],
        help_text=_(
            "The number of people who use this water point. The dashboard shows the total, but "
            "pump sizing does not use it."
        ),
    )
    altitude_m = number_field(
        _("Altitude"),
        _("Wind has less power at high altitude, where the air is thinner. Default: sea level."),
    )
    latitude_deg = number_field(_("Latitude"), _("In decimal degrees; south is negative."))
    longitude_deg = number_field(_("Longitude"), _("In decimal degrees; west is negative."))
    utc_offset_hours = number_field(
        _("Time zone"), _("Standard time, in hours ahead of UTC: 3 in Kenya, -1 in Cape Verde.")
    )

    # The water point as a register or a survey found it. No design reads these.
    country = models.CharField(_("Country"), max_length=200, blank=True)
    district = models.CharField(_("District"), max_length=200, blank=True)
    water_source = models.CharField(
        _("Water source"),
        max_length=200,
        blank=True,
        help_text=_("For example, a borehole or a spring."),
    )
    present_technology = models.CharField(
        _("Present technology"),
        max_length=200,
        blank=True,
        help_text=_("How the water is supplied today, for example by a hand pump or by gravity."),
    )
    works = models.CharField(_("Condition"), max_length=10, choices=Works, blank=True)
    seen_on = models.DateField(_("Date of last visit"), null=True, blank=True)
    credit = models.CharField(
        _("Data attribution"),
        max_length=300,
        blank=True,
        help_text=_(
            "The owner and the licence of the register that this site came from. This text is "
            "printed in documents."
        ),
    )

    chosen = models.OneToOneField(
        "Scenario", models.SET_NULL, null=True, editable=False, related_name="+"
    )

    objects = SiteQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        indexes = [
            models.Index(fields=["project", "name"]),
            models.Index(fields=["project", "reference"]),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return address_of("site", self.code)

    @property
    def status_label(self) -> Any:
        """Return what `get_status_display` does, without its cost for each row of a list."""
        return self.Status(self.status).label

    def sharing_reference(self, reference: str) -> "Site | None":
        """Another of the project's sites that has this reference."""
        if not (wanted := plain_reference(reference)):
            return None
        others = Site.objects.alive().filter(project=self.project_id).exclude(pk=self.pk)
        pairs = others.exclude(reference="").values_list("pk", "reference")
        return others.filter(pk__in=[pk for pk, r in pairs if plain_reference(r) == wanted]).first()

    def add_scenario(self, name: str = "") -> "Scenario":
        """Create an empty scenario. A site's first scenario becomes its chosen one."""
        scenario = self.scenarios.create(name=name)
        if self.chosen_id is None:
            self.chosen = scenario
            self.save(update_fields=["chosen"])
        return scenario


class ScenarioQuerySet(Scoped["Scenario"]):
    """Scenarios, with access through their site's project."""

    PROJECT = "site__project"
    SOFT_DELETED = ("deleted_at", "site__deleted_at")
    SHOWN_WITH = ("site__project",)
    BY_USER_KEY = True


class Scenario(Coded, Versioned, SoftDeleted):
    """One set of inputs for a site, which may be incomplete.

    The later apps store the inputs in rows that point to it.
    """

    site = models.ForeignKey(Site, models.CASCADE, related_name="scenarios")
    name = models.CharField(_("Name"), max_length=200, blank=True)
    result = models.ForeignKey(
        "Result", models.SET_NULL, null=True, editable=False, related_name="+"
    )
    """The result of the inputs as they stand. None while they are incomplete."""

    objects = ScenarioQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.site.name}: {self.name}" if self.name else self.site.name

    def get_absolute_url(self) -> str:
        if self.site.chosen_id == self.pk:
            return self.site.get_absolute_url()
        return address_of("scenario", self.code)

    @property
    def label(self) -> str:
        """Return the scenario's name, or "Original" if it has none."""
        return self.name or gettext("Original")

    def lock(self) -> None:
        """Wait for other writers, so that a snapshot sees every input that was saved before it."""
        if (locked := first(_locked(self.pk))) is None:
            raise Scenario.DoesNotExist
        vars(self).update({f.attname: getattr(locked, f.attname) for f in self._meta.fields})
        self._state.fields_cache.clear()

    @property
    def has_variants(self) -> bool:
        """Return whether its site has more than one scenario."""
        return len(_scenario_keys(self.site_id)) > 1


@prepared
def _locked(key: int) -> QuerySet[Scenario]:
    return Scenario.objects.select_for_update().filter(pk=key)


@prepared
def _scenario_keys(site_id: int) -> QuerySet[Scenario, Any]:
    return Scenario.objects.filter(site=site_id, deleted_at=None).values_list("pk")


class ScenarioRows(Scoped):
    """The base queryset for the later apps' rows that have a `scenario`."""

    PROJECT = "scenario__site__project"
    SOFT_DELETED: ClassVar[tuple[str, ...]] = ("scenario__deleted_at", "scenario__site__deleted_at")
