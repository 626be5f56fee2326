"""The secret key of an installation that was given none."""

import os
import secrets
import tempfile
from pathlib import Path


def stored_secret_key(data_dir: Path) -> str:
    """Read the key kept in the data folder, making it on first use.

    Where the folder can't be written the key lasts for this process alone, which is enough for
    the commands that store nothing.
    """
    path = data_dir / "secret-key"
    fresh = secrets.token_urlsafe(50)
    try:
        if not path.exists():
            _store_unless_present(path, fresh)
        return path.read_text(encoding="utf-8").strip()
    except OSError:
        return fresh


def _store_unless_present(path: Path, key: str) -> None:
    """Write the key so that it appears whole, and processes that start together agree on one."""
    handle, name = tempfile.mkstemp(dir=path.parent)
    draft = Path(name)
    try:
        # It is closed first, as Windows can't rename an open file.
        with os.fdopen(handle, "wb") as file:
            file.write(key.encode())
        try:
            os.link(draft, path)
        except OSError:
            # Either another process was quicker, or the disk has no links, like FAT and exFAT.
            if not path.exists():
                draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)
