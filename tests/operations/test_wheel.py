"""The built wheel, installed beside this environment's libraries and run outside the checkout."""

import os
import signal
import sqlite3
import subprocess
import sys
from types import SimpleNamespace

import pytest
import requests

from common.version import __version__
from tests import services
from tests.operations.steps import check_assets, set_up_and_sweep

PACKAGES = ("config", "common", "projects", "sizing", "economics", "monitoring", "exchange")


def run(*command, **how):
    ran = subprocess.run(command, capture_output=True, text=True, check=False, **how)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    site = folder / "site"
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=services.ROOT)
    alone = ("--no-deps", "--no-index", "--no-compile", "--disable-pip-version-check")
    run(sys.executable, "-m", "pip", "install", *alone, "--target", site, *folder.glob("*.whl"))
    return SimpleNamespace(
        site=site, windwell=site / "bin" / "windwell", env={"PYTHONPATH": str(site)}
    )


def test_the_code_comes_from_the_wheel(installed, tmp_path):
    how = {"cwd": tmp_path, "env": services.environment(tmp_path, **installed.env)}
    program = (
        "import sys, importlib.util as u; [print(u.find_spec(n).origin) for n in sys.argv[1:]]"
    )
    found = run(sys.executable, "-c", program, *PACKAGES, **how).splitlines()
    assert found == [str(installed.site / name / "__init__.py") for name in PACKAGES]
    assert run(installed.windwell, "--version", **how) == f"Windwell {__version__}\n"


def files_in(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in found if not {"__pycache__", ".DS_Store"} & set(path.parts)}


def test_it_lacks_no_file(installed):
    for name in (*PACKAGES, "config/templates", "config/static", "config/locale"):
        source = services.ROOT / name.removeprefix("config/")
        assert files_in(source) - files_in(installed.site / name) == set()


def test_report_writes_a_translated_pdf_in_the_bundled_fonts(installed, tmp_path):
    site, pdf = installed.site / "exchange/examples/flamengos.toml", tmp_path / "report.pdf"
    how = {"cwd": tmp_path, "env": services.environment(tmp_path, **installed.env)}
    run(installed.windwell, "report", site, "--out", pdf.name, "--language", "fr", **how)
    text = run(services.program("pdftotext"), pdf, "-")
    assert "Flamengos" in text
    assert "éolienne" in text
    assert b"NotoSans" in pdf.read_bytes()


def test_serve_starts_from_nothing_and_ctrl_c_stops_it_with_its_worker(installed, tmp_path):
    (tmp_path / "data").mkdir()
    with services.serving(tmp_path, command=[installed.windwell], **installed.env) as served:
        session = requests.Session()
        assert session.get(f"{served.url}/healthz").text == "ok\n"
        assert 'lang="fr"' in session.get(served.url, headers={"Accept-Language": "fr"}).text
        database = sqlite3.connect(tmp_path / "data" / "windwell.sqlite3", timeout=60)
        page = set_up_and_sweep(session, served.url, served.setup_link, database)
        check_assets(session, served.url, page)

        os.killpg(served.process.pid, signal.SIGINT)
        assert served.process.wait(60) == 0
        services.wait_until(lambda: not services.group_alive(served.process), "the worker's end")
        assert "Traceback" not in served.log.read_text()
