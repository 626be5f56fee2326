from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str

from exchange.sites.loading import copy_scenario
from projects.models.sharing import ShareLink
from projects.people import invitations
from projects.sharing import publishing
from projects.sites import changes
from tests.routes import (
    ADMINISTRATORS,
    BY_LINK,
    EDIT,
    MANAGE,
    MEMBERS,
    OWN_ACCOUNT,
    PUBLIC,
    SIGNED_IN,
    VIEW,
    Route,
    Rule,
    organisation,
    project,
    scenario,
)


def reset_key(world):
    user = world.people["owner"]
    return [user_pk_to_url_str(user), default_token_generator.make_token(user)]


def invited(world, group, role):
    return invitations.invite(group, "viewer@example.org", role, world.people["administrator"])


def revision(world):
    return publishing.publish(world.project, "For the client", "", world.people["owner"])


def share(world, **settings):
    link = ShareLink(revision=revision(world), label="Client", **settings)
    return link, publishing.issue(link, world.people["owner"])


def shared_downloads(world):
    return [share(world, allows_downloads=True)[1], 1]


def deleted_project(world):
    changes.delete_project(world.project)
    return [world.project.code]


def second_scenario(world):
    return [copy_scenario(world.scenario, "Second", world.people["owner"]).code]


def comment(world):
    return [world.site.comments.create(author=world.people["editor"], text="Hello").code]


ROUTES = {
    "account": Route(SIGNED_IN),
    "account_signup": Route(PUBLIC),
    "account_reauthenticate": Route(OWN_ACCOUNT),
    "account_reset_password": Route(PUBLIC),
    "account_reset_password_done": Route(PUBLIC),
    "account_reset_password_from_key": Route(BY_LINK, reset_key),
    "account_reset_password_from_key_done": Route(PUBLIC),
    "mfa_authenticate": Route(PUBLIC),
    "mfa_index": Route(OWN_ACCOUNT),
    "mfa_reauthenticate": Route(OWN_ACCOUNT),
    "mfa_activate_totp": Route(OWN_ACCOUNT),
    "mfa_deactivate_totp": Route(OWN_ACCOUNT),
    "mfa_view_recovery_codes": Route(OWN_ACCOUNT),
    "mfa_generate_recovery_codes": Route(OWN_ACCOUNT),
    "mfa_download_recovery_codes": Route(OWN_ACCOUNT),
    "organisation-people": Route(MEMBERS, organisation, post=ADMINISTRATORS),
    "organisation-role": Route(ADMINISTRATORS, organisation),
    "organisation-withdraw": Route(
        ADMINISTRATORS, lambda w: [*organisation(w), invited(w, w.organisation, "member")[0].code]
    ),
    "project-people": Route(VIEW, project, post=MANAGE),
    "project-role": Route(MANAGE, project),
    "project-withdraw": Route(
        MANAGE, lambda w: [*project(w), invited(w, w.project, "editor")[0].code]
    ),
    "invitation": Route(
        Rule(("viewer",), refused=tuple(set(SIGNED_IN.allowed) - {"viewer"})),
        lambda w: [invited(w, w.project, "editor")[1]],
    ),
    "revisions": Route(MANAGE, project),
    "revision": Route(MANAGE, lambda w: [revision(w).code]),
    "link-revoke": Route(MANAGE, lambda w: [share(w)[0].code]),
    "shared": Route(BY_LINK, lambda w: [share(w)[1]]),
    "shared-site": Route(BY_LINK, lambda w: [share(w)[1], 1]),
    "shared-site-export": Route(BY_LINK, shared_downloads),
    "activity": Route(VIEW, project),
    "undelete": Route(EDIT, lambda w: ["site", w.site.code]),
    "site-restore": Route(EDIT, lambda w: [w.project.code, w.site.code]),
    "project-restore": Route(Rule(MANAGE.allowed), deleted_project),
    "comments": Route(VIEW, scenario),
    "comment-delete": Route(EDIT, comment),
    "compare": Route(VIEW, scenario),
    "scenario-copy": Route(EDIT, scenario),
    "scenario-rename": Route(EDIT, scenario),
    "scenario-choose": Route(EDIT, second_scenario),
    "scenario-delete": Route(EDIT, second_scenario),
    "scenario-restore": Route(EDIT, lambda w: [w.project.code, w.scenario.code]),
    "history": Route(VIEW, scenario),
    "restore": Route(EDIT, lambda w: [w.scenario.result.snapshot.code]),
}
