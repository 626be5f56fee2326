"""The production settings, and the two servers that may run under them."""

import os
import re
import runpy
import secrets
import socket
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import psycopg2
import pytest
import requests
import yaml
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from benchmarks.load.browser import form_values
from config import settings as usual
from tests import services
from tests.operations.steps import check_assets, set_up_and_sweep

ADDRESS = "https://windwell.test"
PRODUCTION = {
    "DJANGO_SETTINGS_MODULE": "config.production",
    "SECRET_KEY": "$" + secrets.token_urlsafe(50),
}


class Proxy(requests.adapters.HTTPAdapter):
    """Does what a TLS proxy does: passes each request on as plain HTTP, and says so."""

    def __init__(self, server):
        super().__init__()
        self.server = server

    def send(self, request, **options):
        passed = request.copy()
        passed.url = self.server + request.path_url
        passed.headers["Host"] = ADDRESS.removeprefix("https://")
        passed.headers.update({"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"})
        response = super().send(passed, **options)
        response.url, response.request = request.url, request
        return response


def through_a_proxy(server):
    session = requests.Session()
    session.trust_env = False
    session.mount("https://", Proxy(server))
    return session


def test_the_deployment_check_has_no_warning_and_the_data_folder_is_made(tmp_path):
    data = tmp_path / "share" / "windwell"
    env = services.environment(data, **PRODUCTION, WINDWELL_DEBUG="true")
    ran = services.manage("check", "--deploy", "--fail-level=DEBUG", env=env)
    assert (ran.stdout, ran.stderr) == ("System check identified no issues (0 silenced).\n", "")
    assert data.is_dir()
    if sys.platform != "win32":
        assert data.stat().st_mode & 0o777 == 0o700
    assert not (data / "secret-key").exists()


@pytest.mark.parametrize("command", ["serve", "check"])
def test_nothing_starts_without_a_secret_key(tmp_path, command):
    (tmp_path / "secret-key").write_text("A stored key is not enough.")
    env = services.environment(tmp_path, DJANGO_SETTINGS_MODULE="config.production")
    ran = services.manage(command, env=env)
    assert ran.returncode == 1
    assert ran.stderr.startswith("Set SECRET_KEY")


@pytest.fixture
def settings_at(monkeypatch):
    def read(address):
        monkeypatch.setenv("SECRET_KEY", PRODUCTION["SECRET_KEY"])
        monkeypatch.setenv("WINDWELL_ADDRESS", address)
        return runpy.run_module("config.production")

    return read


@pytest.mark.parametrize("address", ["windwell.test", "https://windwell.test/pumps", "https://"])
def test_an_address_that_cannot_be_served_is_named(settings_at, address):
    with pytest.raises(ImproperlyConfigured, match="WINDWELL_ADDRESS is"):
        settings_at(address)


def test_an_http_address_trusts_no_proxy_and_keeps_the_browser_tests_policy(settings_at):
    found = settings_at("http://office.test:8000/")
    assert "office.test" in found["ALLOWED_HOSTS"]
    assert [name for name in found if "SECURE" in name or "PROXY" in name] == []
    assert found["CONTENT_SECURITY_POLICY"] == usual.CONTENT_SECURITY_POLICY


@pytest.mark.parametrize(
    ("address", "origin"),
    [
        ("https://Windwell.test:8443/", "https://windwell.test:8443"),
        ("https://windwell.test:443", "https://windwell.test"),
    ],
)
def test_forms_and_links_work_where_a_proxy_drops_the_port(
    settings_at, settings, world, address, origin
):
    found = settings_at(address)
    for name in ("ADDRESS", "ALLOWED_HOSTS", "CSRF_TRUSTED_ORIGINS", "MIDDLEWARE"):
        setattr(settings, name, found[name])
    browser = Client(enforce_csrf_checks=True, HTTP_HOST="windwell.test")
    browser.force_login(world.people["owner"])
    url = reverse("project-people", args=[world.project.code])

    def invite(origin):
        form = form_values(browser.get(url, secure=True).text)
        form |= {"email": "new@example.org", "role": "viewer"}
        form["csrfmiddlewaretoken"] = browser.cookies["csrftoken"].value
        return browser.post(url, form, secure=True, headers={"Origin": origin}, follow=True)

    assert invite("https://windwell.test:9443").status_code == 403
    assert f'value="{origin}/' in invite(origin).text


def test_compose_passes_on_every_setting():
    doc = (services.ROOT / "docs/deployment.md").read_text().partition("## Settings")[2]
    rows = re.findall(r"^\| (`[A-Z].*?) \|", doc.partition("\n## ")[0], re.MULTILINE)
    stated = set(re.findall(r"\w+", " ".join(rows)))
    of_serve_or_compose = {"PORT", "WINDWELL_HOST", "WINDWELL_PUBLISH"}
    not_for_containers = {"WINDWELL_DEBUG", "WINDWELL_DATA_DIR"}
    read = re.findall(r'env\.\w+\("(\w+)"', Path(usual.__file__).read_text())
    assert set(read) <= stated
    for name in ("web", "worker"):
        passed = composed(8000)[name]["environment"]
        assert stated - of_serve_or_compose - not_for_containers <= passed.keys()


def test_serve_works_behind_a_proxy_and_offers_no_second_administrator(tmp_path):
    database = services.migrated(tmp_path / "data") / "windwell.sqlite3"
    with closing(sqlite3.connect(database, isolation_level=None)) as connection:
        columns = connection.execute("PRAGMA table_info(projects_user)").fetchall()
        connection.execute(f"INSERT INTO projects_user VALUES ({','.join('1' * len(columns))})")
    with services.serving(
        tmp_path, "--no-worker", **PRODUCTION, WINDWELL_ADDRESS=ADDRESS
    ) as served:
        assert served.setup_link is None
        assert through_a_proxy(served.url).get(ADDRESS).status_code == 200
        direct = requests.get(served.url, allow_redirects=False)
        assert (direct.status_code, direct.headers["Location"][:6]) == (301, "https:")
    with closing(sqlite3.connect(tmp_path / "data" / "broker.sqlite3")) as broker:
        assert broker.execute("SELECT name FROM kombu_queue").fetchall() == [("celery",)]


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(CommandError, match=f"Can't listen on 127.0.0.1:{port}"):
            call_command("serve", host="127.0.0.1", port=port)


def composed(port):
    """The services of docker-compose.yml, with its variables filled in, moved to loopback."""
    given = {"SECRET_KEY": secrets.token_urlsafe(50), "WINDWELL_ADDRESS": ADDRESS}
    text = (services.ROOT / "docker-compose.yml").read_text()
    text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda needed: f"'{given[needed[1]]}'", text)
    text = re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", text).replace("$$", "$")
    text = text.replace("0.0.0.0:8000", "127.0.0.1:8000").replace(":8000", f":{port}")
    # Beside the other tests, a worker of idle priority would starve.
    text = text.replace("--idle", "--batch")
    return yaml.safe_load(text)["services"]


@pytest.mark.skipif(sys.platform != "linux", reason="They are commands for Linux.")
def test_the_compose_commands_work_on_postgresql_and_redis(tmp_path, client, db):
    port, log = services.free_port(), tmp_path / "compose.log"
    web, worker = map(composed(port).get, ("web", "worker"))
    with services.migrated_postgres() as database, services.redis_server(tmp_path) as broker:
        given = {name: str(value or "") for name, value in web["environment"].items()}
        given |= {"DATABASE_URL": database, "BROKER_URL": broker}
        given["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
        env = services.environment(tmp_path, **given)

        def healthy(service):
            kind, *words = service["healthcheck"]["test"]
            command = words if kind == "CMD" else ["sh", "-c", *words]
            with services.process(command, tmp_path / "checks.log", env) as check:
                return check.wait() == 0

        with services.process(web["command"], log, env):
            services.wait_until(lambda: services.listening(port), "gunicorn")
            assert healthy(web), log.read_text()
            with services.process(worker["command"], log, env):
                session = through_a_proxy(f"http://127.0.0.1:{port}")
                link = re.search(rf"{ADDRESS}/setup/\S+", log.read_text())[0]
                page = set_up_and_sweep(session, ADDRESS, link, psycopg2.connect(database))
                check_assets(session, ADDRESS, page)
                assert healthy(worker)

    assert {cookie.name for cookie in session.cookies if cookie.secure} >= {
        "sessionid",
        "csrftoken",
    }
    assert page.headers["Strict-Transport-Security"].startswith("max-age=31536000")
    policy = page.headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert set(policy.split("; ")) == set(client.get("/")["Content-Security-Policy"].split("; "))
