"""The URL patterns for accounts, people and invitations."""

from django.urls import URLPattern, path

from projects.access import needs
from projects.models import Organisation, Project
from projects.models.scope import Action
from projects.people import invitation_views, preference_views, setup_views, views


def _people_of(model: type[Organisation] | type[Project]) -> list[URLPattern]:
    kind = model._meta.model_name
    base, manage = f"{kind}s/<uuid:code>/people/", needs(Action.MANAGE, model)
    return [
        path(base, needs(Action.VIEW, model)(views.people), name=f"{kind}-people"),
        path(f"{base}role/", manage(views.change_role), name=f"{kind}-role"),
        path(
            f"{base}invitations/<uuid:invitation>/",
            manage(views.withdraw),
            name=f"{kind}-withdraw",
        ),
    ]


urlpatterns = [
    path("healthz", setup_views.healthz, name="healthz"),
    path("setup/<str:token>/", setup_views.setup, name="setup"),
    path("preferences/", preference_views.choose, name="preferences"),
    *_people_of(Organisation),
    *_people_of(Project),
    path("invitations/<str:token>/", invitation_views.invitation, name="invitation"),
]
