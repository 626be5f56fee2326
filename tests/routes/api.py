"""A session gives nothing at the API. tests/test_api_permissions.py tries it with keys."""

from uuid import uuid4

from exchange.api.root import patterns
from exchange.archive.jobs import ImportArchive
from exchange.models.api import ApiKey
from tests.routes import CALLERS, MANAGE, PUBLIC, SIGNED_IN, Route, Rule, project

NEEDS_A_KEY = Rule(CALLERS, answers=(401,))


def owners_key(world):
    return [ApiKey.objects.create(user=world.people["owner"], name="Key", token_hash="0").code]


def importing(world):
    return [ImportArchive.start(world.organisation, world.people["administrator"], b"").code]


def codes_for(entry):
    return lambda world: [uuid4() for _ in entry.pattern.converters]


ROUTES = {entry.name: Route(NEEDS_A_KEY, codes_for(entry)) for entry in patterns()} | {
    "api-root": Route(PUBLIC),
    "openapi-json": Route(PUBLIC),
    "openapi-view": Route(PUBLIC),
    "api-unknown": Route(Rule(CALLERS, answers=(404,)), lambda world: ["nothing"]),
    "api-keys": Route(SIGNED_IN),
    "api-key-revoke": Route(Rule(("owner",)), owners_key),
    "project-archive": Route(MANAGE, project),
    "archive-download": Route(MANAGE, project),
    "archive-import": Route(SIGNED_IN),
    "archive-importing": Route(Rule(("administrator",)), importing),
}
