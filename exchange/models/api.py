"""The keys with which programs authenticate to the API."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from projects.models import User
from projects.models.base import Coded
from projects.models.scope import Action, Caller, Scoped


class KeyQuerySet(Scoped["ApiKey"]):
    """API keys, restricted to those that a user may manage."""

    SOFT_DELETED = ("revoked_at",)

    def allowed(self, user: Caller, action: Action) -> models.Q:
        return models.Q(user=user.pk)


class ApiKey(Coded):
    """An API key, which has the rights that its user has at the time of each request."""

    user = models.ForeignKey(User, models.CASCADE, related_name="api_keys")
    name = models.CharField(
        _("Name"),
        max_length=100,
        help_text=_("The program that will use the key, such as “Asset register”."),
    )
    may_write = models.BooleanField(
        _("Allow changes"),
        default=False,
        help_text=_("If this is not ticked, the key can only read and calculate."),
    )
    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    last_used_on = models.DateField(null=True, editable=False)
    revoked_at = models.DateTimeField(null=True, editable=False)

    objects = KeyQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name
