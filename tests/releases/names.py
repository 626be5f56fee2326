"""Lists the public names of this release, in the form that `test_names.py` describes."""

import ast
import enum
import functools
import inspect
import tomllib
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[2]
PREFIXES = {
    inspect.Parameter.KEYWORD_ONLY: ":",
    inspect.Parameter.VAR_POSITIONAL: "*",
    inspect.Parameter.VAR_KEYWORD: "**",
}
MEMBERS = (classmethod, staticmethod, property, functools.cached_property)


def public_modules():
    """The modules that import-linter keeps free of Django, except the adapters for 0.1.0."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = project["tool"]["importlinter"]["contracts"]
    (pure,) = (each for each in contracts if "django" in each.get("forbidden_modules", ()))
    for source in pure["source_modules"]:
        pattern = source.replace(".", "/")
        for path in (*ROOT.glob(f"{pattern}.py"), *ROOT.glob(f"{pattern}/**/*.py")):
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
            if not name.startswith("windwell.legacy"):
                yield name


def own_names(module):
    """What a module defines or lists in `__all__`, and not what it only imports."""
    yield from getattr(module, "__all__", ())
    for node in ast.parse(Path(module.__file__).read_bytes()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined = [node.name]
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            leaves = (leaf for target in targets for leaf in getattr(target, "elts", [target]))
            defined = [leaf.id for leaf in leaves if isinstance(leaf, ast.Name)]
        else:
            continue
        yield from (name for name in defined if not name.startswith("_"))


def parameters(found):
    """The parameters of a function or class as words, or None for anything else."""
    found = inspect.unwrap(getattr(found, "py_func", found))
    if isinstance(found, enum.EnumType) or not (inspect.isroutine(found) or inspect.isclass(found)):
        return None
    try:
        listed = inspect.signature(found).parameters
    except ValueError:
        return None
    return " ".join(
        PREFIXES.get(each.kind, "") + name + ("" if each.default is each.empty else "=")
        for name, each in listed.items()
        if name != "self"
    )


def names_in(module):
    for name in own_names(module):
        found = getattr(module, name)
        yield name, parameters(found)
        if inspect.isclass(found) and found.__module__ == module.__name__:
            for key, member in vars(found).items():
                is_code = inspect.isfunction(member) or isinstance(member, MEMBERS)
                if is_code and not key.startswith(("_", "model_")):
                    called = not isinstance(member, property | functools.cached_property)
                    yield f"{name}.{key}", parameters(getattr(found, key)) if called else None


def public_names():
    listed = {name: dict(names_in(import_module(name))) for name in sorted(public_modules())}
    return {module: names for module, names in listed.items() if names}
