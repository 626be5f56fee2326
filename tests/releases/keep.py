"""Stores this release's database, backup, archive and names. `scripts/keep-release` runs it."""

import gzip
import json
import shutil
import sqlite3
import tempfile
import typing
from contextlib import closing
from pathlib import Path

from packaging.version import Version
from pydantic import BaseModel

from common.version import __version__
from exchange.engine.sitefile import parse_site
from tests import services
from tests.releases.messages import keep_messages
from tests.releases.names import public_names

FOLDER = Path(__file__).parent / __version__


def is_table(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return True
    return any(map(is_table, typing.get_args(annotation)))


def tables(part, path=""):
    """Each table that could be in this part of a site file, and whether it is."""
    for name, field in type(part).model_fields.items():
        if is_table(field.annotation):
            value = getattr(part, name) if name in part.model_fields_set else ()
            yield path + name, bool(value)
            for entry in value if isinstance(value, tuple) else [value]:
                yield from tables(entry, f"{path}{name}.")


def keep():
    if not FOLDER.exists():
        last = max(FOLDER.parent.glob("*/site.toml"), key=lambda path: Version(path.parent.name))
        FOLDER.mkdir()
        shutil.copy(last, FOLDER)
    used = list(tables(parse_site((FOLDER / "site.toml").read_bytes())))
    unused = {name for name, _ in used} - {name for name, is_used in used if is_used}
    assert not unused, f"Add {sorted(unused)} to {FOLDER / 'site.toml'}"

    with tempfile.TemporaryDirectory() as data:
        env, database = services.environment(data), Path(data, "windwell.sqlite3")
        archive = services.inside("tests.releases.fill:fill_and_archive", env=env)
        ran = services.manage("backup", FOLDER / "installation.backup", "--replace", env=env)
        assert ran.returncode == 0, ran.stderr
        with closing(sqlite3.connect(database)) as connection:
            connection.execute("VACUUM")
        (FOLDER / "windwell.sqlite3.gz").write_bytes(gzip.compress(database.read_bytes(), mtime=0))
    (FOLDER / "archive.zip").write_bytes(archive)
    (FOLDER / "names.json").write_bytes(json.dumps(public_names(), indent=0).encode() + b"\n")
    keep_messages()
    print(f"Stored in {FOLDER}. Run scripts/messages, which keeps this release's texts translated.")


if __name__ == "__main__":
    keep()
