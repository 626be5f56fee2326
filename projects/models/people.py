"""The installation, its people and their organisations."""

from typing import Any, ClassVar, cast

from django.contrib.auth.models import (
    AbstractBaseUser,
    BaseUserManager,
    PermissionsMixin,
)
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.storage.prepared import first, prepared
from common.text.preferences import SYSTEMS, languages
from projects.models.base import Coded
from projects.models.scope import Action, Caller, OrganisationRole, Scoped, organisation_ids


class Installation(models.Model):
    """The single row of settings that belong to the whole installation."""

    setup_token_hash = models.CharField(max_length=64, blank=True, editable=False)
    fetching_enabled = models.BooleanField(
        _("Allow fetching wind from NASA POWER"),
        default=True,
        help_text=_("The server sends the coordinates to NASA when a user asks it to."),
    )

    class Meta:
        verbose_name = verbose_name_plural = _("installation settings")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @classmethod
    def get(cls) -> "Installation":
        return cls.objects.get_or_create(pk=1)[0]


class UserManager(BaseUserManager["User"]):
    """Creates users, and finds them by email address."""

    def get(self, *conditions: Any, **named: Any) -> "User":
        """Find a user. Every request does so by the key in its session, so that is prepared."""
        by_key = not conditions and len(named) == 1 and isinstance(named.get("pk"), int)
        if by_key and type(self) is UserManager and (user := first(_with_key(named["pk"]))):
            return cast(User, user)
        return super().get(*conditions, **named)

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email__iexact=username)

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email, **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, is_staff=True, is_superuser=True, **fields)


class User(AbstractBaseUser, PermissionsMixin):
    """A person's account, identified by email address, with language and units."""

    email = models.EmailField(_("email address"), unique=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    is_active = models.BooleanField(_("may sign in"), default=True)
    is_staff = models.BooleanField(
        _("installation staff"), default=False, help_text=_("Staff can open the admin pages.")
    )
    language = models.CharField(_("language"), max_length=10, blank=True, choices=languages)
    units = models.CharField(_("units"), max_length=10, blank=True, choices=SYSTEMS)
    date_joined = models.DateTimeField(default=timezone.now, editable=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        verbose_name, verbose_name_plural = _("person"), _("people")
        constraints = [models.UniqueConstraint(Lower("email"), name="one_user_per_email")]

    def __str__(self) -> str:
        return self.name or self.email

    def save(self, *args: Any, **kwargs: Any) -> None:
        # allauth looks addresses up in lower case.
        self.email = self.email.lower()
        super().save(*args, **kwargs)


class OrganisationQuerySet(Scoped["Organisation"]):
    """Organisations, with access through membership."""

    def allowed(self, user: Caller, action: Action) -> models.Q:
        return models.Q(pk__in=organisation_ids(user, action))


class Organisation(Coded):
    """An agency or firm, which owns projects, wind records and price books."""

    name = models.CharField(_("name"), max_length=200)

    objects = OrganisationQuerySet.as_manager()

    class Meta:
        verbose_name, verbose_name_plural = _("organisation"), _("organisations")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    """A person's role in an organisation."""

    organisation = models.ForeignKey(
        Organisation, models.CASCADE, related_name="memberships", verbose_name=_("Organisation")
    )
    user = models.ForeignKey(
        User, models.CASCADE, related_name="memberships", verbose_name=_("Person")
    )
    role = models.CharField(
        _("role"), max_length=20, choices=OrganisationRole, default=OrganisationRole.MEMBER
    )

    class Meta:
        verbose_name, verbose_name_plural = _("membership"), _("memberships")
        constraints = [
            models.UniqueConstraint(fields=["organisation", "user"], name="one_membership_each")
        ]

    def __str__(self) -> str:
        return f"{self.user} ({self.get_role_display()})"


@prepared
def _with_key(key: int) -> models.QuerySet[User]:
    """`was_member` spares most requests the query that asks about the field role."""
    was_member = models.Exists(Membership.objects.filter(user=key))
    return User.objects.filter(pk=key).annotate(was_member=was_member)
