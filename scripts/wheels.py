"""The platforms that Windwell installs on, and the check that pip finds wheels for each."""

import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path

from environment import PYTHONS, ROOT
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name


@dataclass(frozen=True)
class Platform:
    """An operating system and processor, as markers name them, with the wheel tags it accepts."""

    sys_platform: str
    system: str
    machine: str
    tags: tuple[str, ...]

    def requirements(self, lines: Iterable[str], python: str) -> list[Requirement]:
        """The requirements whose markers hold here. pip would judge them for its own machine."""
        markers = {
            "sys_platform": self.sys_platform,
            "platform_system": self.system,
            "platform_machine": self.machine,
            "os_name": "nt" if self.system == "Windows" else "posix",
            "implementation_name": "cpython",
            "platform_python_implementation": "CPython",
            "python_version": python.rpartition(".")[0],
            "python_full_version": python,
        }
        listed = map(Requirement, lines)
        return [each for each in listed if not each.marker or each.marker.evaluate(markers)]


def _linux(machine: str) -> Platform:
    """Linux with glibc 2.28. pip adds the older tags by itself only for macOS."""
    tags = [f"manylinux_2_{minor}_{machine}" for minor in range(28, 4, -1)]
    return Platform("linux", "Linux", machine, (*tags, f"manylinux2014_{machine}"))


PLATFORMS = {
    "linux": _linux("x86_64"),
    "linux-arm": _linux("aarch64"),
    "windows": Platform("win32", "Windows", "AMD64", ("win_amd64",)),
    "mac-intel": Platform("darwin", "Darwin", "x86_64", ("macosx_13_0_x86_64",)),
    "mac-arm": Platform("darwin", "Darwin", "arm64", ("macosx_13_0_arm64",)),
}


def pins(name: str, platform: Platform, python: str) -> set[str]:
    """What `requirements/<name>.txt` installs on a platform, for a full version such as 3.11.0."""
    lines = (ROOT / "requirements" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return {f"{pin.name}{pin.specifier}" for pin in platform.requirements(lines, python)}


def portable(folder: str, python: str) -> set[str]:
    """The pins whose downloaded wheel suits this Python on any platform, so pip needn't look."""
    return {
        f"{canonicalize_name(wheel.name)}=={wheel.version}"
        for wheel in distributions(path=[*map(str, Path(folder).glob("*py3-none-any.whl"))])
        if python in SpecifierSet(",".join(wheel.metadata.get_all("Requires-Python", [])))
    }


def has_wheels(wanted: set[str], platform: Platform, python: str, folder: str) -> bool:
    """Whether pip can download each as a wheel. If not, pip names the first that it lacks."""
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
    command += ["--only-binary=:all:", "--no-deps", "--implementation=cp", f"--dest={folder}"]
    command += [f"--python-version={python}", *(f"--platform={tag}" for tag in platform.tags)]
    return subprocess.call([*command, *sorted(wanted)]) == 0


def check(name: str, python: str, folder: str) -> bool:
    """Check both files of pins for a platform. Some pins differ within one version of Python."""
    platform, seen, found = PLATFORMS[name], set[str](), True
    for version in (f"{python}.0", f"{python}.99"):
        wanted = pins("run", platform, version) | pins("dev", platform, version)
        if unknown := wanted - seen - portable(folder, version):
            found &= has_wheels(unknown, platform, version, folder)
        seen |= wanted
    outcome = f"all {len(seen)} pins have wheels" if found else "a wheel is MISSING"
    print(f"{name}, Python {python}: {outcome}", flush=True)
    return found


def main(chosen: list[str]) -> None:
    if set(chosen) - {*PLATFORMS, *PYTHONS}:
        sys.exit(f"Choose among {', '.join([*PLATFORMS, *PYTHONS])}.")
    names = [name for name in PLATFORMS if name in chosen] or PLATFORMS
    pythons = [python for python in PYTHONS if python in chosen] or PYTHONS
    with tempfile.TemporaryDirectory() as folder:
        found = [check(name, python, folder) for name in names for python in pythons]
    sys.exit(0 if all(found) else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
