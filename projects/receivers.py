"""Signal receivers for accounts and migrations."""

from typing import Any

from allauth.account.models import EmailAddress
from django.core.management import call_command
from django.db.models.signals import post_migrate, post_save
from django.dispatch import receiver

from projects.models import User


@receiver(post_save, sender=User)
def forget_former_addresses(instance: User, created: bool, **_: Any) -> None:
    """Delete allauth's copy of a changed email address, which could still sign in."""
    if not created:
        EmailAddress.objects.filter(user=instance).exclude(email=instance.email).delete()


@receiver(post_migrate)
def create_cache_table(sender: Any, **_: Any) -> None:
    """Create the cache table, in which all processes count sign-in attempts."""
    if sender.label == "projects":
        call_command("createcachetable", verbosity=0)
