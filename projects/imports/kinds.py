"""`ImportKind`, which an app subclasses to import one kind of file."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, is_dataclass
from hashlib import sha256
from typing import TYPE_CHECKING, Any, ClassVar

from django.urls import reverse

from common.engine.messages import Message
from projects.models.projects import Project
from projects.models.scope import Action

if TYPE_CHECKING:
    from projects.models.imports import Import


def _plain(value: Any) -> Any:
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else str(value)


def as_json(value: Any) -> Any:
    """Convert a value to JSON types: dataclasses to dicts, dates and decimals to text."""
    return json.loads(json.dumps(value, default=_plain))


def digest_of(*values: Any) -> str:
    return sha256(json.dumps(values, default=_plain, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class ImportPlan:
    """The changes that importing a file would make to its target now."""

    shown: Mapping[str, Any]
    """Stored for the preview. A worker has no language or units, so it holds no finished text."""
    basis: Any = None
    """All that the import would write, and every stored value that its rows touch.

    Rows that change nothing count too. If this differs at confirmation, nothing is written.
    """
    counts: Mapping[str, int] = field(default_factory=dict)
    ready: bool = True
    """False while the file has faults or a question is open."""
    work: Any = None
    """Whatever `apply` needs. It is never stored."""


@dataclass(frozen=True)
class Reversal:
    """The changes that undoing an import would make now, with every line listed."""

    undone: Sequence[Message]
    """What will go or change back."""
    later: Sequence[Message] = ()
    """Each edit made since the import, and what becomes of it."""
    work: Any = None
    """Whatever `undo` needs."""
    basis: Any = None
    """What the lines stand for, where they hold text in the reader's language or units."""

    @property
    def digest(self) -> str:
        return digest_of((self.undone, self.later) if self.basis is None else self.basis)


class ImportKind:
    """The base class for one kind of import, which reads, plans, applies and undoes it."""

    name: ClassVar[str]
    TARGET: ClassVar[Any]
    """The model of what a file goes into. Its rows have a `code`, and its queryset `permitted`."""
    ACTION: ClassVar[Action] = Action.EDIT
    """Who may import, and undo their own imports."""
    UNDOING: ClassVar[Action] = Action.EDIT
    """Who may undo anybody's."""
    MOST_BYTES: ClassVar[int]
    UPLOAD_ROUTE: ClassVar[str]
    TEMPLATE: ClassVar[str]
    """It extends projects/imports/preview.html."""
    SUMMARY: ClassVar[str]
    """The history's line, untranslated, with `%(file)s`, `%(target)s` and the plan's counts."""
    CHOICES: ClassVar[tuple[str, ...]] = ()
    """The names of the preview's own inputs."""
    JOB: ClassVar[str] = "import"
    """The kind of job that imports or undoes a heavy file."""
    by_name: ClassVar[dict[str, "ImportKind"]] = {}

    def __init_subclass__(cls) -> None:
        ImportKind.by_name[cls.name] = cls()

    def read(self, content: bytes, choices: Mapping[str, Any]) -> Any:
        """Parse the file, without the database. An InputError refuses the whole file."""
        raise NotImplementedError

    def plan(self, target: Any, file: Any, choices: Mapping[str, Any], lock: bool) -> ImportPlan:
        """Plan the import of the `file` that `read` gave, without saving anything.

        An InputError refuses the whole file. With `lock`, the target's row is locked, and this must
        lock any other row that it relies on.
        """
        raise NotImplementedError

    def apply(self, target: Any, plan: ImportPlan, held: "Import") -> Any:
        """Write the plan in the transaction that made it. Return JSON for `reversal`."""
        raise NotImplementedError

    def reversal(self, target: Any, record: Any, lock: bool) -> Reversal:
        """Plan the undoing of the `record` that `apply` gave, without saving anything.

        An InputError explains why the import can no longer be undone.
        """
        raise NotImplementedError

    def undo(self, target: Any, reversal: Reversal, held: "Import") -> None:
        """Write the reversal, in the transaction that made it. `held.undone_by` asked for it."""
        raise NotImplementedError

    def project_of(self, target: Any) -> Project | None:
        """Return the project whose history records the import."""
        return None

    def organisation_id_of(self, target: Any) -> int | None:
        project = self.project_of(target)
        return project.organisation_id if project else None

    def choose(self, held: "Import", sent: Mapping[str, Any]) -> dict[str, Any]:
        """Read the choices from the preview's form. Changed choices give a new preview.

        It is only called while `held.preview` has the plan's `shown`.
        """
        kept = {name: value for name, value in held.choices.items() if name not in self.CHOICES}
        return kept | {name: sent[name] for name in self.CHOICES if sent.get(name)}

    def context(self, target: Any, held: "Import") -> dict[str, Any]:
        """Return the preview's own template context.

        It already has `target`, `shown`, `counts`, `choices` and `ready`.
        """
        return {}

    def home_url(self, target: Any) -> str:
        """The page that shows what was imported."""
        return str(target.get_absolute_url())

    def upload_url(self, target: Any) -> str:
        return reverse(self.UPLOAD_ROUTE, args=[target.code])
