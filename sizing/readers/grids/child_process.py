"""Running the NetCDF reader in a process of its own, within limits on memory and time.

The HDF5 library trusts its files: a damaged one can crash it or keep it in a loop, and a
compressed chunk may unpack to a thousand times the size that the file states.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from sizing.readers.grids.files import damaged

_PACKAGES = Path(__file__).resolve().parents[3]
_PROGRAM = "sizing.readers.grids.program"
_ENVIRONMENT = {
    "HDF5_PLUGIN_PRELOAD": "::",
    # Some network drives have no locks.
    "HDF5_USE_FILE_LOCKING": "FALSE",
    # Each thread's buffer would count against the limit on memory.
    "OPENBLAS_NUM_THREADS": "1",
}


def run(task: str, arguments: tuple[Any, ...], seconds: float) -> Any:
    """Run one of `program.TASKS` in the child process, and pass on its result or error."""
    paths = filter(None, (str(_PACKAGES), os.environ.get("PYTHONPATH")))
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", _PROGRAM, str(limits.GRID_MEMORY_BYTES)],
            input=pickle.dumps((task, arguments)),
            env=os.environ | _ENVIRONMENT | {"PYTHONPATH": os.pathsep.join(paths)},
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        text = gettext_noop(
            "The gridded file could not be read within %(seconds)s seconds. It may be damaged. "
            "Download it again, or download a smaller area."
        )
        raise refusal("grid-too-slow", text, seconds=seconds) from None
    if done.returncode == 1:
        raise RuntimeError(done.stderr.decode(errors="replace"))
    answer = damaged() if done.returncode else pickle.loads(done.stdout)
    if isinstance(answer, InputError | OSError):
        raise answer
    return answer
