"""A least-recently-used cache in a plain dict, which is freed with its owner.

An `lru_cache` of a bound method is a reference cycle, which keeps a dropped owner alive.
"""

from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


def keep_recent(store: dict[Key, Value], key: Key, value: Value, most: int) -> Value:
    """Store a value, and drop the least recently used values beyond `most`."""
    store.pop(key, None)
    store[key] = value
    while len(store) > most:
        del store[next(iter(store))]
    return value
