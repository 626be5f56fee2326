"""Surveys that were simulated before, under keys that no price enters."""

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
    """Safe to share between threads, though `to_bytes` and `changed` then speak of all of them."""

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
        """Kept in this process only."""
        return self._recall(self._weathers, key, make, _MOST_WEATHERS)

    def _recall(self, store: dict[str, Any], key: str, make: Callable[[], Any], most: int) -> Any:
        if (found := store.get(key)) is None:
            found = make()
        with self._lock:
            return keep_recent(store, key, found, most)

    def to_bytes(self) -> bytes:
        """The surveys that were used since `begin`."""
        packed, used = io.BytesIO(), sorted(self._used & self._surveys.keys())
        arrays: dict[str, Any] = {key: self._surveys[key] for key in used}
        np.savez_compressed(packed, **arrays)
        return packed.getvalue()

    @staticmethod
    def from_bytes(packed: bytes) -> "Memory":
        """What can't be read is simulated again."""
        memory = Memory()
        try:
            with np.load(io.BytesIO(packed)) as arrays:
                memory._surveys = dict(arrays)
        except (OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error):
            pass
        return memory
