"""Imports and bulk actions, which run on the workers."""

from common.engine.messages import gettext_noop
from economics.prices.project.repricing import Reprice
from economics.systems.batch_jobs import Skipped
from economics.systems.batches import Reappraising, appraise_all
from projects.imports.running import ImportJob
from projects.jobs.kinds import JobKind
from projects.models import Job, Project, Scenario

__all__ = ["Appraise", "ImportSites", "Reprice"]


class Appraise(Reappraising, JobKind):
    """The job that calculates the answers of many sites."""

    name = "sites-appraise"
    TITLE = gettext_noop("Appraising (sites: %(count)s)")

    def work(self, job: Job, project: Project, scenarios: list[Scenario]) -> Skipped:
        return appraise_all(project, scenarios, job.created_by)


class ImportSites(ImportJob):
    """The job that imports a large spreadsheet of sites, or undoes that import."""

    name = "sites-import"
