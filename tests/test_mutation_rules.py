"""Which changes `scripts/mutate` makes, and that its sample outlasts other edits."""

import ast
from pathlib import Path

import pytest

from benchmarks.mutation.mutants import engine_modules, mutants_of, sample


def mutants(source, path="sizing/engine/pump.py"):
    return list(mutants_of(Path(path), ast.parse(source)))


@pytest.mark.parametrize(
    ("source", "changed"),
    [
        ("a + b / c", ["a - b / c", "a + b * c"]),
        ("a *= b", ["a /= b"]),
        ("a < b == c", ["a <= b == c", "a >= b == c", "a < b != c"]),
        ("not a or b in c", ["not a and b in c", "a or b in c", "not a or b not in c"]),
        ("f(-2, 0.5, True)", ["f(2, 0.5, True)", "f(-3, 0.5, True)", "f(-2, 1.5, True)"]),
        ("a: A[B, Field(ge=0)] | None", ["a: A[B, Field(ge=1)] | None"]),
        ("def f(a: int | None) -> Literal[1] | None:\n    '1 + 1'", []),
        ("if __name__ == '__main__':\n    f(1)", []),
    ],
)
def test_each_operator_and_number_with_behaviour_is_changed_alone(source, changed):
    assert [mutant.source() for mutant in mutants(source)] == changed


def test_a_mutant_keeps_its_name_through_new_lines_texts_and_functions():
    before = mutants("def f(a):\n    return a == 'old' and 2 * 2")
    edited = "def g():\n    return 2\n\ndef f(a):\n    'Words.'\n    return a == 'new' and 2 * 2"
    after = mutants(edited, "common/engine/pump.py")
    assert [mutant.name for mutant in before] == [mutant.name for mutant in after[1:]]
    assert len({mutant.name for mutant in after}) == 6


def test_a_sample_follows_its_seed_and_keeps_its_order_among_more_mutants():
    every = mutants(str(list(range(200))))
    drawn = sample(every[:150], 1, 20)
    assert [mutant for mutant in sample(every, 1, 200) if mutant in every[:150]][:20] == drawn
    assert sample(every[:150], 2, 20) != drawn


def test_engines_are_found_at_any_depth_but_not_among_the_tests(tmp_path):
    engines = ["app/engine/a.py", "app/engine/hourly/b.py", "app/feature/engine/c.py"]
    for name in (*engines, "app/__init__.py", "tests/__init__.py", "tests/engine/test_a.py"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert [path.as_posix() for path in engine_modules(tmp_path)] == engines
