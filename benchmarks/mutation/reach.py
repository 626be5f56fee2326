"""Which test files can notice a mutant, from a run of each on the unchanged engines."""

import ast
import hashlib
import pickle
import re
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from benchmarks.mutation.mutants import Mutant, names_bound
from benchmarks.mutation.processes import first_failure, forked, load_windwell

Line = tuple[str, int]


@dataclass(frozen=True)
class Baseline:
    """What one test file does when nothing is mutated."""

    file: str
    failure: str
    lines: set[Line]
    processor_s: float
    words: set[str]


def is_compiled(tree: ast.Module) -> bool:
    """Whether numba compiles the module, whose lines Python then never runs."""
    return any(isinstance(top, ast.Import) and top.names[0].name == "numba" for top in tree.body)


def run_unmutated(
    modules: list[Path], test_files: list[str], cache: Path
) -> tuple[set[Line], list[Baseline]]:
    """The engines' lines that run on import, and each test file's baseline.

    A baseline is kept in `cache` until its file, or any Python file that isn't a test, changes.
    """
    shared = hashlib.sha256()
    for path in sorted(Path().glob("**/*.py")):
        if not path.name.startswith("test_") and path.parts[0] != "benchmarks":
            shared.update(path.read_bytes())
    _, on_import = _traced(partial(load_windwell, modules), modules)
    forked(_compile_kernel)
    cache.mkdir(parents=True, exist_ok=True)
    baselines = []
    for file in test_files:
        source = Path(file).read_text(encoding="utf-8")
        kept = cache / hashlib.sha256(shared.digest() + (file + source).encode()).hexdigest()
        if not kept.exists():
            run = partial(_traced, partial(first_failure, file), modules)
            (failure, lines), processor_s = forked(run)
            words = set(re.findall(r"\w+", source))
            kept.write_bytes(pickle.dumps(Baseline(file, failure, lines, processor_s, words)))
        baselines.append(pickle.loads(kept.read_bytes()))
    return on_import, baselines


def _compile_kernel() -> None:
    """Fill numba's cache, so that no test file's time includes compiling."""
    from sizing.engine.hourly.simulation import warm_up

    warm_up()


def _traced(work: Callable[[], Any], modules: list[Path]) -> tuple[Any, set[Line]]:
    """What `work` returns, and the lines of these modules that it runs."""
    paths = {str(path.resolve()): str(path) for path in modules}
    unseen: dict[tuple[str, CodeType], set[int | None]] = {}
    seen: set[Line] = set()

    def on_call(frame: FrameType, event: str, argument: object) -> Any:
        code = frame.f_code
        if (path := paths.get(code.co_filename)) is None:
            return None
        if (left := unseen.get((path, code))) is None:
            left = unseen[path, code] = {line for _, _, line in code.co_lines() if line}

        def on_line(frame: FrameType, event: str, argument: object) -> Any:
            if frame.f_lineno in left:
                left.remove(frame.f_lineno)
                seen.add((path, frame.f_lineno))
            return on_line

        return on_line(frame, event, argument) if left else None

    threading.settrace(on_call)
    sys.settrace(on_call)
    try:
        return work(), seen
    finally:
        sys.settrace(None)


@dataclass(frozen=True)
class _Statement:
    """A statement without those nested in it."""

    lines: set[Line]
    reads: set[str]
    defines: set[str]
    """Its names, if it runs on import or is compiled. Tests notice it through their readers."""


class Reach:
    """Chooses a mutant's tests."""

    def __init__(
        self, modules: dict[Path, ast.Module], on_import: set[Line], baselines: list[Baseline]
    ) -> None:
        self.baselines = sorted(baselines, key=lambda baseline: baseline.processor_s)
        self.statements = {
            node: statement
            for path, tree in modules.items()
            for node, statement in _statements(tree, str(path), on_import, is_compiled(tree))
        }

    def tests_for(self, mutant: Mutant) -> list[Baseline]:
        """The files that run the mutant's statement or use what it defines, likeliest first."""
        statement = self.statements[mutant.statement]
        lines, names = set(statement.lines), set(statement.defines)
        followed: set[str] = set()
        while new := names - followed:
            followed |= new
            for reader in self.statements.values():
                if reader.reads & new:
                    lines |= reader.lines
                    names |= reader.defines
        if names:
            # A test may go through a module's constants without naming them.
            names.add(mutant.path.stem)
        found = [each for each in self.baselines if each.lines & lines or each.words & names]
        return sorted(found, key=lambda each: mutant.path.stem not in each.words)


def _statements(
    parent: ast.AST, path: str, on_import: set[Line], compiled: bool, function: str = ""
) -> Iterator[tuple[ast.stmt, _Statement]]:
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, ast.stmt):
            own = list(_own_nodes(node))
            lines = {(path, each.lineno) for each in own if hasattr(each, "lineno")}
            reads = {getattr(each, "id", None) or getattr(each, "attr", "") for each in own}
            defines = {function} if function else set(names_bound(node))
            early = compiled or (path, node.lineno) in on_import
            yield node, _Statement(lines, reads - {""}, defines if early else set())
        inside = function or (node.name if isinstance(node, ast.FunctionDef) else "")
        yield from _statements(node, path, on_import, compiled, inside)


def _own_nodes(node: ast.AST) -> Iterator[Any]:
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.stmt):
            yield from _own_nodes(child)
