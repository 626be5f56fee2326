"""Requests over HTTP as one person's browser sends them, each timed and checked."""

import re
import time
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any

import requests

TIMEOUT_SECONDS = 60
_ON_SCROLLING = re.compile(r'hx-get="([^"]+)" hx-trigger="intersect')


class Failed(Exception):
    """The server didn't give the answer that was due."""


@dataclass
class Browser:
    server: str
    session_key: str = ""
    timings: list[tuple[str, float]] = field(default_factory=list)
    """Each request's label, and the seconds until the last byte of its answer."""

    def __post_init__(self) -> None:
        self._session = requests.Session()
        self._session.trust_env = False
        # The server would close an idle connection just as it is used again.
        self._session.headers["Connection"] = "close"
        if self.session_key:
            self._session.cookies["sessionid"] = self.session_key

    def get(self, label: str, path: str, showing: str = "", **query: Any) -> str:
        """The page, which must hold the text `showing`."""
        response = self._send(label, "GET", path, params=query)
        if response.status_code != 200 or showing not in response.text:
            raise Failed(f"{label}: status {response.status_code}, wanted 200 with {showing!r}")
        for part in _ON_SCROLLING.findall(response.text):
            self._add_part(label, part)
        return response.text

    def _add_part(self, label: str, path: str) -> None:
        """Everybody scrolls to the end. What loads on the way counts as the page's own time."""
        response = self._send(label, "GET", path, headers={"HX-Request": "true"})
        self.timings[-2:] = [(label, sum(seconds for _, seconds in self.timings[-2:]))]
        if response.status_code != 200:
            raise Failed(f"{label}: status {response.status_code} for {path}")

    def post(self, label: str, path: str, values: dict[str, str]) -> requests.Response:
        return self._send(label, "POST", path, data=values)

    def _send(self, label: str, method: str, path: str, **more: Any) -> requests.Response:
        started = time.perf_counter()
        try:
            response = self._session.request(
                method, self.server + path, allow_redirects=False, timeout=TIMEOUT_SECONDS, **more
            )
        except requests.RequestException as error:
            raise Failed(f"{label}: {error}") from error
        finally:
            self.timings.append((label, time.perf_counter() - started))
        if b"database is locked" in response.content:
            raise Failed(f"{label}: the answer says that the database is locked")
        return response


def form_values(page: str) -> dict[str, str]:
    """What a browser sends for the first form in a page's main part, untouched."""
    start = page.index('<form method="post"', page.index("<main"))
    fields = _Fields()
    fields.feed(page[start : page.index("</form>", start)])
    return fields.values


class _Fields(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.values: dict[str, str] = {}
        self._open = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: value or "" for key, value in attrs}
        if tag in ("select", "textarea"):
            self._open = given["name"]
        elif tag == "option" and ("selected" in given or self._open not in self.values):
            self.values[self._open] = given["value"]
        elif tag == "input" and "name" in given:
            ticked = given.get("type") in ("checkbox", "radio")
            if not ticked or "checked" in given:
                self.values[given["name"]] = given.get("value", "on" if ticked else "")

    def handle_data(self, data: str) -> None:
        if self.lasttag == "textarea" and self._open:
            self.values[self._open] = data.removeprefix("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag == "textarea":
            self._open = ""
