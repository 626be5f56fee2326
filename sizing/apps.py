"""The Django app configuration of `sizing`."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class SizingConfig(AppConfig):
    """The app for demand, wind records and the kinds of pump."""

    name = "sizing"
    verbose_name = _("Wind pumps")

    def ready(self) -> None:
        from sizing.models.catalogue import install_seed_catalogue

        post_migrate.connect(install_seed_catalogue, sender=self)
