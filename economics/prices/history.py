"""The history of price books and of projects' prices, stored as untranslated messages."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from common.engine.messages import Message
from economics.models.prices import PriceBook, PriceChange
from economics.prices.books.differences import DIFFERENCES, Difference, as_stored_json
from projects.models import Project, User


def record(
    of: PriceBook | Project,
    user: User | None,
    text: str,
    differences: Iterable[Difference] = (),
    **values: Any,
) -> None:
    """Add a change to the history of a price book or a project.

    `text` is an untranslated template, as in a `Message`.
    """
    PriceChange.objects.create(
        book=of if isinstance(of, PriceBook) else None,
        project=of if isinstance(of, Project) else None,
        user=user,
        message=asdict(Message("price-change", text, values)),
        differences=as_stored_json(differences),
    )


def differences_of(change: PriceChange) -> list[Difference]:
    return DIFFERENCES.validate_python(change.differences)
