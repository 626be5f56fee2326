"""The pins and `scripts/run`, without a network. `scripts/check-wheels` asks for the wheels."""

import json
import shutil
import subprocess
import sys
import tomllib
import venv
from importlib import import_module
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from tests.services import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.fixture
def wheels(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return import_module("wheels")


def test_pip_and_the_scripts_accept_the_same_pythons(wheels):
    accepted = SpecifierSet(PROJECT["requires-python"]).filter(f"3.{n}" for n in range(30))
    assert tuple(accepted) == wheels.PYTHONS


def test_on_each_platform_the_pins_give_one_version_of_all_that_the_project_asks_for(wheels):
    run, more = PROJECT["dependencies"], PROJECT["optional-dependencies"]["dev"]
    for platform in wheels.PLATFORMS.values():
        for python in (f"{version}.9" for version in wheels.PYTHONS):
            pins = {name: wheels.pins(name, platform, python) for name in ("run", "dev")}
            assert pins["run"] < pins["dev"]
            for name, asked in (("run", run), ("dev", run + more)):
                versions = dict(pin.split("==") for pin in pins[name])
                assert len(versions) == len(pins[name])
                for each in platform.requirements(asked, python):
                    assert versions[canonicalize_name(each.name)] in each.specifier, each


def test_markers_are_judged_for_the_platform_and_not_for_this_machine(wheels):
    lines = [
        "old ; sys_platform == 'darwin' and platform_machine == 'x86_64'",
        "unix ; sys_platform != 'win32'",
        "late ; python_version >= '3.14'",
    ]

    def needed(platform, python):
        return [each.name for each in wheels.PLATFORMS[platform].requirements(lines, python)]

    assert needed("mac-intel", "3.11.0") == ["old", "unix"]
    assert needed("mac-arm", "3.13.2") == ["unix"]
    assert needed("windows", "3.14.0") == ["late"]


def test_run_hands_its_arguments_to_serve_in_the_venv_and_installs_only_new_pins(wheels, tmp_path):
    clone = tmp_path / "a clone"
    shutil.copytree(ROOT / "scripts", clone / "scripts")
    (clone / "manage.py").write_text(
        "import json, sys; print(json.dumps([sys.prefix, *sys.argv[1:]])); sys.exit(7)"
    )
    venv.create(clone / ".venv")
    # This pip is only a name, so an attempt to install fails.
    (clone / import_module("environment").PROGRAMS.relative_to(ROOT) / "pip").touch()
    (clone / "requirements").mkdir()
    for name in ("requirements/run.txt", ".venv/installed-run.txt"):
        (clone / name).write_text("django==5.2\n")

    def run():
        command = [sys.executable, clone / "scripts" / "run", "--host", "two words"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    served = run()
    assert served.returncode == 7, served.stderr
    prefix, *arguments = json.loads(served.stdout)
    assert Path(prefix).samefile(clone / ".venv")
    assert arguments == ["serve", "--host", "two words"]

    (clone / "requirements/run.txt").write_text("django==5.2.1\n")
    for _attempt in range(2):
        failed = run()
        assert (failed.returncode, failed.stdout) == (1, "")
        assert "Installing requirements/run.txt" in failed.stderr
