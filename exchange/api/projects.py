"""API operations for organisations and projects."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import transaction
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from common.engine.messages import gettext_noop
from common.engine.validation import Name, Part
from exchange.api.base import Pages, Prose, chosen, permitted_row
from projects.access import Request
from projects.models import Organisation, Project
from projects.models.activity import Event
from projects.models.scope import Action
from projects.sites import changes

router = Router(tags=["Projects"])


class OrganisationOut(Schema):
    """An organisation in which you may create projects."""

    code: UUID
    name: str


class ProjectOut(Schema):
    """A project, with the version that a change must quote."""

    code: UUID
    version: int
    name: str
    description: str
    organisation: OrganisationOut
    price_book: UUID = Field(alias="prices.book_version.code")
    created_at: datetime


class NewProject(Part):
    """The request body that creates a project."""

    organisation: UUID
    name: Name
    description: Prose = ""


class ProjectChange(Part):
    """The request body that changes a project. Omitted keys keep their values."""

    version: int = Field(ge=0, lt=2**31 - 1)
    name: Name | None = None
    description: Prose | None = None


@router.get("/organisations", response=list[OrganisationOut])
@paginate(Pages)
def list_organisations(request: Request) -> Any:
    """List the organisations in which you may create a project."""
    return Organisation.objects.permitted(request.user).order_by("pk")


@router.get("/projects", response=list[ProjectOut])
@paginate(Pages)
def list_projects(request: Request) -> Any:
    projects = Project.objects.permitted(request.user).order_by("pk")
    return projects.select_related("organisation", "prices__book_version")


@router.post("/projects", response={201: ProjectOut})
def create_project(request: Request, body: NewProject) -> Any:
    """Create a project, with you as its owner."""
    own = Organisation.objects.permitted(request.user, Action.EDIT)
    organisation = chosen(own, body.organisation, "organisation")
    project = Project(organisation=organisation, name=body.name, description=body.description)
    return Status(201, changes.create_project(project, request.user))


@router.get("/projects/{uuid:code}", response=ProjectOut)
def read_project(request: Request, code: UUID) -> Any:
    return permitted_row(request.user, Action.VIEW, Project, code)


@router.patch("/projects/{uuid:code}", response=ProjectOut)
def change_project(request: Request, code: UUID, body: ProjectChange) -> Any:
    """Change a project. Returns 409 if `version` is no longer the project's version."""
    project = permitted_row(request.user, Action.MANAGE, Project, code)
    given = body.model_dump(exclude={"version"}, exclude_none=True)
    with transaction.atomic():
        project.advance_from(body.version)
        Project.objects.filter(pk=project.pk).update(**given)
        Event.log(project, request.user, gettext_noop("Edited the project's name or description."))
    project.refresh_from_db()
    return project


@router.delete("/projects/{uuid:code}", response={204: None})
def delete_project(request: Request, code: UUID) -> Any:
    """Delete a project. An owner can restore it from the list of projects."""
    changes.delete_project(permitted_row(request.user, Action.MANAGE, Project, code), request.user)
    return Status(204, None)
