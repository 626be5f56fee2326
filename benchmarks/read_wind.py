"""Time and memory of reading 10-minute wind, against a bare `pandas.read_csv`.

Run `python -m benchmarks.read_wind`. It exits non-zero if a target is missed. Times are the
least processor time of several runs, with the imports done.
"""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from sizing.readers import read_wind

ROWS_PER_YEAR = 52_596
MOST_TIMES_PANDAS = 3
MOST_MB = 500
MOST_TIMES_FOR_TENFOLD = 12
RUNS = 5


def write(path: Path, years: int, spelling: str = "%Y-%m-%d %H:%M", **options: str) -> Path:
    rows = years * ROWS_PER_YEAR
    random = np.random.default_rng(1)
    table = {
        "Time": pd.date_range("2010-01-01", periods=rows, freq="10min").strftime(spelling),
        "Wind speed (m/s)": (6 * random.weibull(2, rows)).round(2),
        "Wind direction (deg)": random.integers(0, 360, rows),
        "Temperature (C)": random.normal(20, 6, rows).round(1),
    }
    pd.DataFrame(table).to_csv(path, index=False, **options)
    return path


def seconds(*tasks: Callable[[], object]) -> list[float]:
    """The tasks take turns, so that a busy machine slows them alike."""

    def once(task: Callable[[], object]) -> float:
        start = time.process_time()
        task()
        return time.process_time() - start

    return list(np.min([[once(task) for task in tasks] for _ in range(RUNS)], axis=0))


def against_pandas(name: str, path: Path, **options: str) -> tuple[str, float, float]:
    ours, bare = seconds(lambda: read_wind(path), lambda: pd.read_csv(path, **options))
    return f"Ten years, {name}: {ours:.3f} s ÷ {bare:.3f} s", ours / bare, MOST_TIMES_PANDAS


def peak_mb(path: Path) -> float:
    """Of a fresh process that reads the file, with the interpreter and its imports."""
    subprocess.run([sys.executable, "-m", "benchmarks.read_wind", str(path)], check=True)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def main() -> int:
    european = {"sep": ";", "decimal": ","}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        one, ten = write(folder / "one.csv", 1), write(folder / "ten.csv", 10)
        results = [("Peak memory (MB)", peak_mb(ten), float(MOST_MB))]
        day_first = write(folder / "day-first.csv", 10, "%d/%m/%Y %H:%M", **european)
        digits = write(folder / "digits.csv", 10, "%Y%m%d%H%M")
        short, long = seconds(lambda: read_wind(one), lambda: read_wind(ten))
        results += [
            against_pandas("ISO dates", ten),
            against_pandas("dates of digits alone", digits),
            against_pandas("day first, decimal commas", day_first, **european),
            (
                f"Ten years ÷ one: {long:.3f} s ÷ {short:.3f} s",
                long / short,
                MOST_TIMES_FOR_TENFOLD,
            ),
        ]
    for label, value, target in results:
        print(f"{label:62} {value:7.2f}  {'within' if value <= target else 'OVER'} {target:g}")
    return int(any(value > target for _, value, target in results))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        read_wind(sys.argv[1])
    else:
        sys.exit(main())
