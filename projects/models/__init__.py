"""The models for people, projects, sites, results, jobs and sharing."""

from projects.models import activity, assumed, imports, invitations, rates, sendings, sharing
from projects.models.jobs import Chunk, Job, Worker
from projects.models.people import Installation, Membership, Organisation, User
from projects.models.projects import Project, ProjectMembership, Scenario, Site
from projects.models.results import Result, Snapshot

__all__ = [
    "Chunk",
    "Installation",
    "Job",
    "Membership",
    "Organisation",
    "Project",
    "ProjectMembership",
    "Result",
    "Scenario",
    "Site",
    "Snapshot",
    "User",
    "Worker",
    "activity",
    "assumed",
    "imports",
    "invitations",
    "rates",
    "sendings",
    "sharing",
]
