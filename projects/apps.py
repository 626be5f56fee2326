"""The Django app configuration of `projects`."""

from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext_lazy as _


class ProjectsConfig(AppConfig):
    """The app for people, projects, sites and jobs."""

    name = "projects"
    verbose_name = _("People and projects")

    def ready(self) -> None:
        import_module("common.text.searching")
        autodiscover_modules("receivers")
        autodiscover_modules("registered")
        autodiscover_modules("deletable")
