"""The program that `child_process.run` starts. It reads one task, and writes the answer."""

import errno
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from sizing.readers.grids import cells, netcdf
from sizing.readers.grids.files import damaged

TASKS: dict[str, Callable[..., Any]] = {"describe": netcdf.describe, "extract": cells.extract}


def perform(task: str, arguments: tuple[Any, ...]) -> Any:
    """Run one task, and turn any error from a damaged file into a refusal."""
    try:
        return TASKS[task](*arguments)
    except (InputError, ImportError):
        raise
    except MemoryError:
        text = gettext_noop(
            "Reading the gridded file takes more than %(limit)s MB of memory. It may be damaged. "
            "Download it again, or download a smaller area."
        )
        raise refusal("grid-too-heavy", text, limit=limits.GRID_MEMORY_BYTES // limits.MB) from None
    except Exception as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise damaged() from error


def main(memory_bytes: int) -> None:
    # Windows has no such limit, and macOS may refuse it.
    with suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))
    try:
        answer = perform(*pickle.load(sys.stdin.buffer))
    except (InputError, OSError) as error:
        answer = error
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main(int(sys.argv[1]))
