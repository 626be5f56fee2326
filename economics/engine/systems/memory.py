"""A cache of simulated surveys, under keys that do not depend on prices."""

import io
import threading
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from common.engine.arrays import Floats
from common.engine.recent import keep_recent

_MOST_SURVEYS = 500
_MOST_WEATHERS = 2


class Memory:
    """A cache of surveys and weather, which can be stored as bytes.

    Threads can share it, but `to_bytes` and `changed` then cover the work of all of them.
    """

    def __init__(self) -> None:
        self._surveys: dict[str, Floats] = {}
        self._weathers: dict[str, Any] = {}
        self._used: set[str] = set()
        self._lock = threading.Lock()
        self.changed = False
        """Whether anything was simulated since `begin`."""

    def begin(self) -> None:
        self._used, self.changed = set(), False

    def survey(self, key: str, make: Callable[[], Floats]) -> Floats:
        self._used.add(key)
        self.changed |= key not in self._surveys
        found: Floats = self._recall(self._surveys, key, make, _MOST_SURVEYS)
        return found

    def weather(self, key: str, make: Callable[[], Any]) -> Any:
        """Return the cached weather for a key, which is kept only in this process."""
        return self._recall(self._weathers, key, make, _MOST_WEATHERS)

    def _recall(self, store: dict[str, Any], key: str, make: Callable[[], Any], most: int) -> Any:
        if (found := store.get(key)) is None:
            found = make()
        with self._lock:
            return keep_recent(store, key, found, most)

    def to_bytes(self) -> bytes:
        """Pack the surveys that were used since `begin`."""
        packed, used = io.BytesIO(), sorted(self._used & self._surveys.keys())
        arrays: dict[str, Any] = {key: self._surveys[key] for key in used}
        np.savez_compressed(packed, **arrays)
        return packed.getvalue()

    @staticmethod
    def from_bytes(packed: bytes) -> "Memory":
        """Unpack stored surveys, or return an empty cache if they are unreadable."""
        memory = Memory()
        try:
            with np.load(io.BytesIO(packed)) as arrays:
                memory._surveys = dict(arrays)
        except (OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error):
            pass
        return memory
