"""Windwell as pip installs it, run outside the checkout on this environment's libraries.

WINDWELL_TEST_INSTALL_FROM=wheel,git also installs it from a git URL, as `.ci/run` does.
"""

import json
import os
import shutil
import signal
import site
import sqlite3
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
import requests

import windwell
from common.version import __version__
from tests import services
from tests.operations.steps import check_assets, set_up_and_sweep

PACKAGES = [path.parent.name for path in services.ROOT.glob("*/__init__.py")]
PACKAGES = sorted(set(PACKAGES) - {"tests", "benchmarks"})
NO_CHECKOUT = {"PYTHONPATH": ""}


def run(*command, **how):
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **how)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def built_wheel(folder):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=services.ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """The URL of a new repository, whose one commit holds the checkout as it is now."""
    git, repository = services.program("git"), folder / "windwell.git"
    run(git, "init", "--bare", repository)
    git = (git, "--git-dir", repository, "--work-tree", services.ROOT)
    run(*git, "add", "--all", cwd=services.ROOT)
    author = ("-c", "user.name=Windwell", "-c", "user.email=windwell@example.org")
    run(*git, *author, "commit", "--no-gpg-sign", "--no-verify", "--message", "The checkout")
    return f"git+{repository.as_uri()}"


def lend_compiled_kernel(packages):
    """Spare it eight seconds. Numba uses these files only for the very same source."""
    cache = Path("sizing/engine/hourly/__pycache__")
    (packages / cache).mkdir()
    for compiled in (services.ROOT / cache).glob("*.nb[ic]"):
        shutil.copy(compiled, packages / cache)


SOURCES = {"wheel": built_wheel, "git": git_url}


@pytest.fixture(
    scope="module", params=os.environ.get("WINDWELL_TEST_INSTALL_FROM", "wheel").split(",")
)
def installed(request, tmp_path_factory):
    """A new virtual environment, which holds Windwell and borrows every library."""
    folder = tmp_path_factory.mktemp(request.param).resolve()
    venv.create(folder / "venv", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", dict.fromkeys(("base", "platbase"), folder / "venv"))
    packages, programs = Path(paths["purelib"]), Path(paths["scripts"])
    (packages / "libraries.pth").write_text("\n".join(site.getsitepackages()), encoding="utf-8")
    offline = ("--no-index", "--no-build-isolation", "--disable-pip-version-check")
    alone = ("--no-deps", "--ignore-installed", "--no-compile", "--no-cache-dir")
    source = SOURCES[request.param](folder)
    run(programs / "python", "-m", "pip", "install", *offline, *alone, source, cwd=folder)
    lend_compiled_kernel(packages)
    return SimpleNamespace(
        site=packages, python=programs / "python", windwell=programs / "windwell"
    )


@pytest.fixture
def outside(tmp_path):
    """The arguments of `run` for a folder outside the checkout."""
    return {"cwd": tmp_path, "env": services.environment(tmp_path, **NO_CHECKOUT)}


def test_the_code_and_its_data_come_from_the_installed_copy(installed, outside):
    program = (
        "import sys, importlib.util as u; [print(u.find_spec(n).origin) for n in sys.argv[1:]];"
        "from config import settings as s; from exchange.engine.sitefile import EXAMPLES_DIR;"
        "print(*s.TEMPLATES[0]['DIRS'], s.STATICFILES_DIRS[0], *s.LOCALE_PATHS, EXAMPLES_DIR,"
        "sep='\\n')"
    )
    found = run(installed.python, "-c", program, *PACKAGES, **outside).splitlines()
    code = [f"{name}/__init__.py" for name in PACKAGES]
    data = ["config/templates", "config/static", "config/locale", "exchange/examples"]
    assert [*map(Path, found)] == [installed.site / name for name in code + data]
    assert run(installed.windwell, "--version", **outside) == f"Windwell {__version__}\n"


def files_in(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in found if not {"__pycache__", ".DS_Store"} & set(path.parts)}


def test_it_lacks_no_file(installed):
    assert "windwell" in PACKAGES
    for name in (*PACKAGES, "config/templates", "config/static", "config/locale"):
        source = services.ROOT / name.removeprefix("config/")
        assert files_in(source) - files_in(installed.site / name) == set()


def test_recommend_gives_the_answer_that_the_checkout_gives(installed, outside):
    example = "exchange/examples/ranch.toml"
    asked = ("recommend", installed.site / example, "--catalogue", "--json")
    answer = json.loads(run(installed.windwell, *asked, **outside))
    here = windwell.recommend(windwell.read_site(services.ROOT / example), catalogue=True)
    assert answer["best"] == here.best is not None
    costs = {system["name"]: system["annual_cost"] for system in answer["systems"]}
    assert costs == pytest.approx({system.name: system.annual_cost for system in here.systems})


def test_report_writes_a_translated_pdf_in_the_bundled_fonts(installed, outside, tmp_path):
    example, pdf = installed.site / "exchange/examples/flamengos.toml", tmp_path / "report.pdf"
    run(installed.windwell, "report", example, "--out", pdf.name, "--language", "fr", **outside)
    text = run(services.program("pdftotext"), pdf, "-")
    assert "Flamengos" in text
    assert "éolienne" in text
    assert b"NotoSans" in pdf.read_bytes()


def schema(data_dir):
    with closing(sqlite3.connect(data_dir / "windwell.sqlite3", timeout=60)) as database:
        return database.execute("SELECT name, sql FROM sqlite_master ORDER BY name").fetchall()


def test_serve_starts_from_nothing_and_ctrl_c_stops_it_with_its_worker(installed, tmp_path):
    # A Mac's data folder has a space in its path, and any user's may have accents.
    folder = tmp_path / "João's Application Support"
    (folder / "data").mkdir(parents=True)
    with services.serving(folder, command=[installed.windwell], **NO_CHECKOUT) as served:
        session = requests.Session()
        assert session.get(f"{served.url}/healthz").text == "ok\n"
        assert 'lang="fr"' in session.get(served.url, headers={"Accept-Language": "fr"}).text
        database = sqlite3.connect(folder / "data" / "windwell.sqlite3", timeout=60)
        page = set_up_and_sweep(session, served.url, served.setup_link, database)
        check_assets(session, served.url, page)
        assert schema(folder / "data") == schema(services.migrated(tmp_path / "quick"))

        if sys.platform == "win32":
            services.missing("Windows would send Ctrl-C to the tests too")
        os.killpg(served.process.pid, signal.SIGINT)
        assert served.process.wait(60) == 0
        services.wait_until(lambda: not services.group_alive(served.process), "the worker's end")
        assert "Traceback" not in served.log.read_text()
