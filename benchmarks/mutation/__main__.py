"""The command line of `scripts/mutate`."""

import argparse
import os
import shutil
import sys
import tempfile
from collections import Counter
from contextlib import chdir
from functools import partial
from pathlib import Path

from benchmarks import mutation
from benchmarks.mutation.mutants import engine_modules, mutants_of, sample
from benchmarks.mutation.processes import forked, load_libraries
from benchmarks.mutation.reach import Reach, run_unmutated
from benchmarks.mutation.trial import Outcome, try_mutant

ROOT = Path(__file__).resolve().parents[2]
# The other tests start servers, browsers or whole installations.
QUICK_TESTS = "projects sizing economics monitoring exchange legacy limits/test_stated.py"
NOT_COPIED = shutil.ignore_patterns(".*", "build", "dist")


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/mutate", description=mutation.__doc__)
    parser.add_argument("names", nargs="*", help="mutants to try again, instead of a sample")
    parser.add_argument("--seed", type=int, default=1, help="default: 1")
    parser.add_argument("--sample", type=int, default=100, help="how many mutants; default: 100")
    parser.add_argument(
        "--tests",
        nargs="+",
        default=[f"tests/{path}" for path in QUICK_TESTS.split()],
        help="test files or folders, as paths within the checkout; default: those of the apps",
    )
    parser.add_argument(
        "--budget",
        type=float,
        default=10,
        help="seconds of processor time after which a mutant has survived; default: 10",
    )
    parser.add_argument("--list", action="store_true", help="print the mutants, and run nothing")
    return parser.parse_args()


def run(asked: argparse.Namespace) -> None:
    """Try the mutants in the working directory, which is the scratch copy."""
    modules = engine_modules(Path())
    mutants = [mutant for path, tree in modules.items() for mutant in mutants_of(path, tree)]
    chosen = [mutant for mutant in mutants if mutant.name in asked.names]
    if unknown := set(asked.names) - {mutant.name for mutant in chosen}:
        sys.exit(f"No mutant is named {', '.join(sorted(unknown))}.")
    chosen = chosen or sample(mutants, asked.seed, asked.sample)
    print(f"{len(chosen)} of {len(mutants)} mutants in {len(modules)} modules")
    if asked.list:
        print(*chosen, sep="\n")
        return

    load_libraries()
    given = [Path(path) for path in asked.tests]
    files = [str(f) for p in given for f in ([p] if p.is_file() else sorted(p.rglob("test_*.py")))]
    if not files:
        sys.exit(f"There is no test in {', '.join(asked.tests)}.")
    cache = ROOT / "build" / "mutation"
    (on_import, baselines), _ = forked(partial(run_unmutated, list(modules), files, cache))
    if failures := [baseline.failure for baseline in baselines if baseline.failure]:
        sys.exit("\n".join(["These fail with no mutant:", *failures]))
    print(f"{len(files)} test files pass with no mutant")

    reach = Reach(modules, on_import, baselines)
    counts: Counter[Outcome] = Counter()
    for mutant in chosen:
        outcome, detail = try_mutant(mutant, reach.tests_for(mutant), list(modules), asked.budget)
        counts[outcome] += 1
        print(f"{outcome:<9} {mutant}\n{'':<9} {detail}", flush=True)
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in Outcome))


def main() -> None:
    asked = parse()
    with tempfile.TemporaryDirectory(prefix="windwell-mutants-") as scratch:
        copy = shutil.copytree(ROOT, Path(scratch, "checkout"), ignore=NOT_COPIED)
        # Forked processes don't clear up after themselves, so their files go here too.
        tempfile.tempdir = os.environ["TMPDIR"] = scratch
        with chdir(copy):
            run(asked)


if __name__ == "__main__":
    main()
