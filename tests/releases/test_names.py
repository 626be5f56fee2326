"""Every public name of each release is still there. `names.py` says which names are public.

`names.json` gives each one's parameters, or null for what isn't called. `=` follows one with a
default, and `:` precedes one that can be given only by keyword.
"""

import functools
import inspect
import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from common.engine.moved import MOVED

LISTS = sorted(Path(__file__).parent.glob("*/names.json"))


def check_parameters(function, old):
    signature = inspect.signature(getattr(function, "py_func", function))
    now = {name: each for name, each in signature.parameters.items() if name != "self"}
    named = [word for word in old.split() if word[0] != "*"]
    positional = [word.rstrip("=") for word in named if word[0] != ":"]
    assert list(now)[: len(positional)] == positional
    assert all(now[name].kind is not inspect.Parameter.KEYWORD_ONLY for name in positional)
    assert {word.strip(":=") for word in named} <= now.keys()
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    assert {word for word in old.split() if word[0] == "*"} <= {
        stars.get(each.kind, "") + name for name, each in now.items()
    }
    needed = {n for n, each in now.items() if each.default is each.empty and each.kind not in stars}
    assert needed <= {word.lstrip(":") for word in named if word[-1] != "="}


@pytest.mark.filterwarnings("ignore:.* has moved to :DeprecationWarning")
@pytest.mark.parametrize("listed", LISTS, ids=lambda path: path.parent.name)
def test_each_name_imports_from_its_old_path_and_takes_its_old_parameters(listed):
    broken = []
    for module, names in json.loads(listed.read_bytes()).items():
        for name, parameters in names.items():
            try:
                found = functools.reduce(getattr, name.split("."), import_module(module))
                if parameters is not None:
                    check_parameters(found, parameters)
            except (ImportError, AttributeError, AssertionError) as error:
                broken.append(f"{module}.{name}: {error}")
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    "function",
    [lambda b, a=0: 0, lambda a: 0, lambda a, b: 0, lambda a, *, b=0: 0, lambda a, b=0, *, c: 0],
)
def test_a_parameter_that_is_moved_dropped_or_newly_needed_is_noticed(function):
    check_parameters(lambda a, b=0, c=0: 0, "a b=")
    with pytest.raises(AssertionError):
        check_parameters(function, "a b=")


def test_a_moved_module_warns_at_the_line_that_imports_it_and_needs_no_django():
    code = (
        "import sys\n"
        + "".join(f"import {old}\n" for old in MOVED)
        + "from sizing.engine.hourly import system\n"
        + "assert system.System is sys.modules['windwell.legacy.system'].System\n"
        + "assert 'django' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stderr.splitlines() == [
        f"<string>:{line}: DeprecationWarning: {old} has moved to {new}."
        for line, (old, new) in enumerate(MOVED.items(), 2)
    ]


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import_module("sizing.engine.hourly.nothing")
