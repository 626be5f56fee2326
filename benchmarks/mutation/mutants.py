"""The mutants of the engines: which changes are made, and how a seeded sample is drawn.

Every operator in the tables below is swapped, every `not`, `-` and `~` before a value is dropped,
and every number is raised by 1. Only what has no behaviour is left out: annotations, apart from
calls in them such as pydantic's `Field(ge=0)`, and blocks under `__main__` or `TYPE_CHECKING`.
"""

import ast
import hashlib
from collections import Counter
from collections.abc import Iterator
from copy import copy, deepcopy
from dataclasses import dataclass
from pathlib import Path

OPERATORS: dict[type[ast.AST], type[ast.AST]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.Mult,
    ast.Pow: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
# An ordering has two mutants: one moves its boundary, and the other negates it.
COMPARISONS: dict[type[ast.cmpop], tuple[type[ast.cmpop], ...]] = {
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
NEVER_TRUE = ("__name__ == '__main__'", "TYPE_CHECKING")


@dataclass(frozen=True)
class Mutant:
    """One node of a module's syntax tree, and the node that takes its place."""

    name: str
    """A hash of module, function and change. Line numbers, texts and the app have no part in it."""
    path: Path
    tree: ast.Module
    statement: ast.stmt
    old: ast.expr | ast.stmt
    new: ast.AST

    def source(self) -> str:
        """The whole module with the change made."""
        return ast.unparse(deepcopy(self.tree, {id(self.old): self.new}))

    def __str__(self) -> str:
        change = f"{ast.unparse(self.old)}  →  {ast.unparse(self.new)}"
        return f"{self.name} {self.path}:{self.old.lineno}:{self.old.col_offset + 1}  {change}"


def engine_modules(root: Path) -> dict[Path, ast.Module]:
    """The syntax tree of each module in an app's `engine` package, by its path below `root`."""
    apps = [init.parent for init in root.glob("*/__init__.py") if init.parent.name != "tests"]
    paths = sorted(path for app in apps for path in app.glob("**/engine/**/*.py"))
    return {path.relative_to(root): ast.parse(path.read_bytes()) for path in paths}


def mutants_of(path: Path, tree: ast.Module) -> Iterator[Mutant]:
    """Every mutant of one module, in the order of its source."""
    module = path.as_posix().partition("engine/")[2]
    seen: Counter[str] = Counter()
    for top in tree.body:
        for old, scope, statement in _nodes_with_behaviour(top, "", top):
            for new in _replacements(old):
                change = f"{module} {scope} {_without_texts(old)} {_without_texts(new)}"
                seen[change] += 1
                yield Mutant(_digest(f"{change} {seen[change]}"), path, tree, statement, old, new)


def sample(mutants: list[Mutant], seed: int, size: int) -> list[Mutant]:
    """The first mutants by a hash of seed and name, so an edit elsewhere leaves a mutant in."""
    return sorted(mutants, key=lambda mutant: _digest(f"{seed} {mutant.name}"))[:size]


def names_bound(statement: ast.AST) -> list[str]:
    """The names that a definition or an assignment gives a value."""
    match statement:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return [name]
        case ast.Assign(targets=targets):
            return [n.id for each in targets for n in ast.walk(each) if isinstance(n, ast.Name)]
        case ast.AnnAssign(target=ast.Name(id=name)):
            return [name]
    return []


def _nodes_with_behaviour(
    node: ast.AST, scope: str, statement: ast.stmt, in_annotation: bool = False
) -> Iterator[tuple[ast.expr | ast.stmt, str, ast.stmt]]:
    """Each node, with the qualified name and the statement that it stands in."""
    if isinstance(node, ast.If) and ast.unparse(node.test) in NEVER_TRUE:
        return
    if isinstance(node, ast.stmt):
        statement, scope = node, ".".join([scope, *names_bound(node)])
    in_annotation = in_annotation and not isinstance(node, ast.Call)
    if isinstance(node, ast.expr | ast.stmt) and not in_annotation:
        yield node, scope, statement
    annotation = getattr(node, "annotation", None) or getattr(node, "returns", None)
    for child in ast.iter_child_nodes(node):
        yield from _nodes_with_behaviour(
            child, scope, statement, in_annotation or child is annotation
        )


def _replacements(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op) if type(op) in OPERATORS:
            yield _with(node, op=OPERATORS[type(op)]())
        case ast.UnaryOp(op=ast.Not() | ast.USub() | ast.Invert(), operand=operand):
            yield operand
        case ast.Compare(ops=ops):
            for at, comparison in enumerate(ops):
                for other in COMPARISONS[type(comparison)]:
                    yield _with(node, ops=[*ops[:at], other(), *ops[at + 1 :]])
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            yield ast.Constant(number + 1)


def _with(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy(node)
    vars(changed).update(fields)
    return changed


def _without_texts(node: object) -> str:
    """A node's operators, names and numbers, alike in every version of Python."""
    match node:
        case ast.Constant(value=str()) | ast.JoinedStr():
            return "text"
        case ast.AST():
            return type(node).__name__ + _without_texts([v for _, v in ast.iter_fields(node)])
        case list():
            return f"({','.join(_without_texts(v) for v in node if v not in (None, []))})"
    return str(node)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]
