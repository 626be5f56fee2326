"""Lists the templates that a release can store, in `config/released_messages/`.

`python -m tests.releases.messages` does so for this release. Run `scripts/messages` afterwards.
"""

import ast
import json
from pathlib import Path

from packaging.version import Version

from common.version import __version__

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "config/released_messages"
HEADER = '''"""Generated: the templates that release {} was the first to store. Do not edit."""

# ruff: noqa: E501
from django.utils.translation import gettext_noop

# fmt: off
'''


def marked_in(paths):
    """Return the texts that these files mark with `gettext_noop`, as every `Message` is marked."""
    return {
        node.args[0].value
        for path in paths
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == "gettext_noop"
        and isinstance(node.args[0], ast.Constant)
    }


def listed_before(version):
    paths = FOLDER.glob("v*.py")
    return marked_in(p for p in paths if Version(p.stem.replace("_", ".")) < Version(version))


def keep_messages(source=ROOT, version=__version__):
    packages = [path.parent for path in source.glob("*/__init__.py") if path.parent.name != "tests"]
    paths = [path for package in packages for path in package.rglob("*.py")]
    texts = marked_in(path for path in paths if path.parent != FOLDER) - listed_before(version)
    lines = [f"gettext_noop({json.dumps(text, ensure_ascii=False)})\n" for text in sorted(texts)]
    module = FOLDER / f"v{version.replace('.', '_')}.py"
    module.write_text(HEADER.format(version) + "".join(lines), "utf-8", newline="\n")


if __name__ == "__main__":
    keep_messages()
