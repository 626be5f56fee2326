"""A parser that turns the HTML of Windwell's own templates into a tree."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

_EMPTY_TAGS = ("br", "hr", "img", "input", "link", "meta")


@dataclass(eq=False)
class Element:
    """An HTML element with its attributes and children."""

    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Element | str"] = field(default_factory=list)

    @property
    def classes(self) -> list[str]:
        return self.words("class")

    def words(self, attribute: str) -> list[str]:
        return self.attributes.get(attribute, "").split()

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            if isinstance(child, Element):
                yield child
                yield from child.descendants()

    def all(self, *tags: str) -> list["Element"]:
        return [element for element in self.descendants() if element.tag in tags]

    def with_id(self, identifier: str) -> "Element | None":
        return next((e for e in self.descendants() if e.attributes.get("id") == identifier), None)

    def take(self, found: "Element") -> "Element":
        """Remove a descendant element from the tree, and return it."""
        parent = next(e for e in (self, *self.descendants()) if found in e.children)
        parent.children.remove(found)
        return found


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("body")]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = Element(tag, {name: value or "" for name, value in attrs})
        self.open[-1].children.append(element)
        if tag not in _EMPTY_TAGS:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        if tag == self.open[-1].tag:
            self.open.pop()

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)


def parse(html: str) -> Element:
    """Parse HTML into a tree, and apply its `data-take` and `data-without` attributes.

    `data-take="ID"` moves the element with that id here. `data-without="ID ID"` drops those.
    """
    parser = _Parser()
    parser.feed(html)
    parser.close()
    body = parser.open[0]
    for element in list(body.descendants()):
        for found in filter(None, map(body.with_id, element.words("data-take"))):
            element.children.append(body.take(found))
        for identifier in element.words("data-without"):
            if dropped := element.with_id(identifier):
                element.take(dropped)
    return body
