"""What each signed-in person does, at random but the same from run to run.

It also visits earlier commits, so it imports only what release 0.1.0 had in the same place.
"""

import itertools
import math
import random
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.urls import reverse

from benchmarks.load.browser import Browser, Failed, form_values
from benchmarks.load.edits import EDITS, Save
from projects.models import Project, Site

CONFLICT = "Somebody else changed"
SITES_A_PAGE = 25
POLLS = 5
"""How many seconds a visitor stays on the study's page, which asks for its progress in each."""
SORTS = ("name", "-reference", "unit_cost", "-investment", "cheapest", "-demand")
TABS = ("demand", "hours", "finance", "ranking", "studies", "documents", "history")
_serial = itertools.count(1)


@dataclass(frozen=True)
class Office:
    """What everybody works on."""

    project: Project
    sites: list[Site]
    contested: list[Site]
    """The few sites that get half of all edits."""
    study: Any
    think_seconds: float


class TimeUp(Exception):
    pass


@dataclass
class Person:
    user_id: int
    browser: Browser
    office: Office
    draw: random.Random
    until: float = math.inf
    saves: list[Save] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def work(self, until: float) -> None:
        self.until = until
        try:
            self._wait(self.draw.uniform(0, self.office.think_seconds))
            while True:
                (visit,) = self.draw.choices(list(VISITS), list(VISITS.values()))
                try:
                    visit(self)
                except Failed as error:
                    self.errors.append(str(error))
                self._think()
        except TimeUp:
            pass

    def _wait(self, seconds: float) -> None:
        if time.monotonic() + seconds > self.until:
            raise TimeUp
        time.sleep(seconds)

    def _think(self) -> None:
        self._wait(self.office.think_seconds * self.draw.uniform(0.4, 1.6))

    def _project_page(self, label: str, route: str, showing: str, **query: object) -> None:
        self.browser.get(label, reverse(route, args=[self.office.project.code]), showing, **query)

    def _any_page(self) -> int:
        return 1 + self.draw.randrange(len(self.office.sites)) // SITES_A_PAGE

    def home(self) -> None:
        self.browser.get("Home", reverse("home"), self.office.project.name)

    def page(self) -> None:
        self._project_page("List, any page", "project", "Village", page=self._any_page())

    def sort(self) -> None:
        query = {"sort": self.draw.choice(SORTS), "page": self.draw.randint(1, 3)}
        self._project_page("List, sorted", "project", "Village", **query)

    def search(self) -> None:
        site = self.draw.choice(self.office.sites)
        self._project_page("List, searched", "project", site.name, q=site.reference)

    def dashboard(self) -> None:
        self._project_page("Dashboard", "dashboard", "data-figure")

    def map(self) -> None:
        self._project_page("Map", "sites-map", self.draw.choice(self.office.sites).name)

    def verdict(self) -> None:
        site = self.draw.choice(self.office.sites)
        self.browser.get("Site", site.get_absolute_url(), site.name)

    def tab(self) -> None:
        site, route = self.draw.choice(self.office.sites), self.draw.choice(TABS)
        self.browser.get(f"Site tab: {route}", reverse(route, args=[site.chosen.code]), site.name)

    def watch(self) -> None:
        study = self.office.study
        self.browser.get("Study", study.get_absolute_url(), "<progress")
        for _ in range(POLLS):
            self._wait(min(1, self.office.think_seconds))
            progress = reverse("job-progress", args=[study.job.code])
            self.browser.get("Study progress", progress, "<progress")

    def edit(self) -> None:
        """Open a form, think, and save. After a conflict, half of people save again."""
        site = self.draw.choice(self.draw.choice([self.office.contested, self.office.sites]))
        edit = self.draw.choice(EDITS)
        url = edit.url(site)
        page = self.browser.get(edit.name, url, edit.field(edit.key))
        while True:
            self._think()
            value = round(edit.lowest + next(_serial) / 1000, 3)
            values = form_values(page) | {edit.field(edit.key): str(value)}
            answer = self.browser.post(f"{edit.name}, saved", url, values)
            page, saved = answer.text, answer.headers.get("Location") == site.get_absolute_url()
            if not saved and not (answer.status_code == 200 and CONFLICT in page):
                raise Failed(f"{edit.name}: status {answer.status_code}, not saved and no conflict")
            seen = int(values[edit.field("seen_version")])
            self.saves.append(Save(site, edit, self.user_id, seen, value, saved))
            if saved:
                self.browser.get("Site, after a save", site.get_absolute_url(), site.name)
            if saved or self.draw.random() < 0.5:
                return


VISITS: dict[Callable[[Person], None], int] = {
    Person.home: 5,
    Person.page: 10,
    Person.sort: 7,
    Person.search: 8,
    Person.dashboard: 5,
    Person.map: 3,
    Person.verdict: 22,
    Person.tab: 16,
    Person.watch: 4,
    Person.edit: 20,
}
"""How many of a hundred visits are of each kind."""
