"""The secret key of an installation that was given none."""

import contextlib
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
            with tempfile.NamedTemporaryFile("w", dir=data_dir) as draft:
                draft.write(fresh)
                draft.flush()
                # A link appears whole or not at all, so processes that start together agree.
                with contextlib.suppress(FileExistsError):
                    os.link(draft.name, path)
        return path.read_text().strip()
    except OSError:
        return fresh
