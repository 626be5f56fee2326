"""Derives whether the sites of release 0.1.0 follow their price books, which it did not store.

A migration calls this with its own models, so it uses their fields alone.
"""

from itertools import takewhile
from typing import Any

Money = tuple[str, int | None]


def work_out_standing(apps: Any, project_id: int) -> None:
    """Mark the scenarios that follow the book, and those that a move or an override left behind."""
    pins = apps.get_model("economics.ProjectPrices").objects.filter(project=project_id)
    moneys = apps.get_model("economics.SiteMoney").objects
    unknown = moneys.filter(scenario__site__project=project_id, follows_book=None)
    if not (pin := pins.first()) or not unknown.exists():
        return
    past = _Past(apps, pin)
    pins.update(revision=pin.revision + 1)
    for row in list(unknown):
        follows, behind = past.standing_of(row.scenario_id, (row.currency, row.price_year))
        revision = pin.revision + (not behind)
        moneys.filter(pk=row.pk).update(follows_book=follows, prices_revision=revision)


def _reference(version: Any) -> str:
    return f"{version.book.name}, version {version.number}"


def _money(version: Any) -> Money:
    return version.currency, version.price_year


class _Past:
    """The evidence of a project's earlier price books in its history, jobs and snapshots."""

    def __init__(self, apps: Any, pin: Any) -> None:
        self.pinned = pin.book_version
        self.snapshots = apps.get_model("projects.Snapshot").objects.order_by("-pk")
        versions = apps.get_model("economics.PriceBookVersion").objects.select_related("book")
        owners = (None, pin.project.organisation_id)
        by_pk = {v.pk: v for v in versions.all() if v.book.organisation_id in owners}
        self.money_of = {_reference(version): _money(version) for version in by_pk.values()}

        changes = apps.get_model("economics.PriceChange").objects.filter(project=pin.project_id)
        left = [change.message.get("values", {}).get("before") for change in changes]
        self.former = {self.money_of[name] for name in left if name in self.money_of}
        self.unfinished_since: dict[int, Any] = {}
        jobs = apps.get_model("projects.Job").objects.filter(project=pin.project_id)
        for job in jobs.filter(kind="sites-reprice").order_by("pk"):
            if previous := by_pk.get(job.parameters.get("previous")):
                self.former.add(_money(previous))
            missed = [] if job.status == "done" else job.parameters["scenarios"]
            self.unfinished_since = dict.fromkeys(missed, job.created_at)

    def standing_of(self, scenario_id: int, money: Money) -> tuple[bool, bool]:
        """Return whether a scenario follows the book's money, and whether it is behind."""
        keys = "data__money__currency", "data__money__price_year", "origins", "created_at"
        history = list(self.snapshots.filter(scenario=scenario_id).values_list(*keys))
        since_last_change = takewhile(lambda row: row[:2] == money, history)
        books = [origins.get("price_book") for _, _, origins, _ in since_last_change]
        other_money = money != _money(self.pinned)
        # A book that has been renamed is known only by the money that the project once had.
        follows = not other_money or any(
            self.money_of[book] == money if book in self.money_of else money in self.former
            for book in books or [None]
        )
        other_book = bool(books) and books[0] not in (None, _reference(self.pinned))
        started = self.unfinished_since.get(scenario_id)
        missed = bool(started and history and history[0][3] < started)
        return follows, (follows and other_money) or other_book or missed
