"""Calling the API as a program would."""

import json

from django.test import Client

from common.web.tokens import new_token
from exchange.engine.sitefile import EXAMPLES_DIR, read_tables
from exchange.models.api import ApiKey
from sizing.records.stored import store_record
from tests.wind import series


class Program:
    def __init__(self, token):
        self.client = Client(headers={"Authorization": f"Bearer {token}"} if token else {})

    def __call__(self, method, path, body=None):
        content = body if isinstance(body, str | bytes) else json.dumps(body) if body else ""
        return self.client.generic(method, f"/api{path}", content, "application/json")

    def get(self, path):
        response = self("GET", path)
        assert response.status_code == 200, response.content
        return response.json()


def program(user, may_write=True):
    token, token_hash = new_token()
    ApiKey.objects.create(user=user, name="Test", may_write=may_write, token_hash=token_hash)
    return Program(token)


def example(name="flamengos"):
    return read_tables(EXAMPLES_DIR / f"{name}.toml")


def faults(response):
    assert response.status_code == 422, response.content
    return {fault["key"]: fault["text"] for fault in response.json()["errors"]}


def stored_record(world, organisation=None):
    data = series([5.0] * 365, step_s=86_400)
    return store_record((organisation or world.organisation).pk, "Airport", data)
