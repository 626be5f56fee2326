"""The virtual environment `.venv`, which the scripts build and run their programs in.

Any Python may start a script, so this file and the scripts keep to what Python 3.8 can read.
"""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
"""The versions for which every pinned library has a wheel."""

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = PROGRAMS / ("python.exe" if sys.platform == "win32" else "python")

_IS_SUPPORTED = (
    f"import sys; sys.exit('%d.%d' % sys.version_info[:2] not in {PYTHONS} or sys.maxsize < 2**32)"
)


def use_venv(requirements: str) -> None:
    """Go to the checkout's root, and bring `.venv` up to `requirements/<requirements>.txt`."""
    os.chdir(ROOT)
    wanted = ROOT / "requirements" / f"{requirements}.txt"
    installed = VENV / f"installed-{requirements}.txt"
    if not _is_supported([str(PYTHON)]):
        call(*_find_python(), "-m", "venv", "--clear", VENV)
    elif not any(PROGRAMS.glob("pip*")):
        call(PYTHON, "-m", "ensurepip", "--default-pip")
    if not installed.exists() or installed.read_bytes() != wanted.read_bytes():
        print(f"Installing requirements/{wanted.name} into .venv ...", file=sys.stderr, flush=True)
        # Most of what is installed is never imported, and Python compiles the rest on first use.
        quick = ("--quiet", "--disable-pip-version-check", "--no-compile")
        call(PYTHON, "-m", "pip", "install", *quick, "--requirement", wanted)
        shutil.copyfile(wanted, installed)
    # Without bytecode, each new process would compile all its imports again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # Windows would otherwise read and write text in the code page of its language.
    os.environ["PYTHONUTF8"] = "1"
    os.environ["PATH"] = os.pathsep.join([str(PROGRAMS), *os.get_exec_path()])


def call(*command: str | Path) -> None:
    """Run a program, and end the script if it fails."""
    try:
        status = subprocess.call([str(word) for word in command])
    except FileNotFoundError:
        sys.exit(f"This script needs {command[0]}, which is not on PATH.")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    if status:
        sys.exit(status)


def become_python(*arguments: str) -> NoReturn:
    """Hand the terminal, the signals and the exit status over to the Python of `.venv`."""
    command = [str(PYTHON), *arguments]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    # Windows can't replace a process. Ctrl-C reaches both, and this one waits for the other.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def _find_python() -> list[str]:
    """The command of a supported Python: the one in PYTHON, this one, or the newest on PATH."""
    named = os.environ.get("PYTHON")
    candidates = [[named]] if named else []
    candidates.append([sys.executable])
    for version in reversed(PYTHONS):
        candidates.append(["py", f"-{version}"] if os.name == "nt" else [f"python{version}"])
    for candidate in [*candidates, ["python"]]:
        if _is_supported(candidate):
            return candidate
    sys.exit(
        f"Windwell needs a 64-bit Python from {PYTHONS[0]} to {PYTHONS[-1]}. "
        "Install one, or give its path in the variable PYTHON."
    )


def _is_supported(python: list[str]) -> bool:
    try:
        probe = subprocess.run([*python, "-c", _IS_SUPPORTED], capture_output=True)
    except OSError:
        return False
    return probe.returncode == 0


if __name__ == "__main__":
    use_venv(sys.argv[1])
