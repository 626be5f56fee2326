"""The Django configuration of the economics app."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class EconomicsConfig(AppConfig):
    """Registers the app's jobs, signal receivers and shipped price books at start-up."""

    name = "economics"
    verbose_name = _("Prices")

    def ready(self) -> None:
        from economics.prices.shipped import install_shipped_books

        post_migrate.connect(install_shipped_books, sender=self)
