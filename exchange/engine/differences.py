"""The differences between two site descriptions, key by key."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from economics.engine.studies.keys import Path


class Difference(NamedTuple):
    """The path of a differing value or row in each description, or None where it is absent."""

    before: Path | None
    after: Path | None


def differences(
    before: Any, after: Any, was_at: Path = (), is_at: Path = ()
) -> Iterator[Difference]:
    if before == after:
        return
    if _is_rows(before) or _is_rows(after):
        old, new = _places(before or []), _places(after or [])
        for name in old | new:
            was = (*was_at, old[name]) if name in old else None
            now = (*is_at, new[name]) if name in new else None
            if was and now:
                yield from differences(before[old[name]], after[new[name]], was, now)
            else:
                yield Difference(was, now)
    elif isinstance(before, dict) or isinstance(after, dict):
        before, after = before or {}, after or {}
        for key in before | after:
            yield from differences(before.get(key), after.get(key), (*was_at, key), (*is_at, key))
    elif _is_given(before) or _is_given(after):
        yield Difference(was_at if _is_given(before) else None, is_at if _is_given(after) else None)


def _is_given(value: Any) -> bool:
    return value not in (None, [])


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _places(rows: list[dict[str, Any]]) -> dict[Any, int]:
    """Return each row's position by its name, or by its position if names are missing or repeat."""
    names = [row.get("name") for row in rows]
    return {
        name if name and names.count(name) == 1 else (name, place): place
        for place, name in enumerate(names)
    }
