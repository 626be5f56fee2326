"""One text being read, with the person's choices and the notes made on the way."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from common.engine.messages import Message
from sizing.readers.cells import fold, split
from sizing.readers.choices import Choices

Progress = Callable[[float], None]

SEPARATORS = ("\t", ";", "|", ",")
HEAD_LINES = 3000
_HEAD_BYTES = 1_000_000
_LONGEST_LINE = 30_000


class Document:
    """The text of a wind file, with the user's choices and the notes on reading it.

    Lines are counted from 0 here, and from 1 in messages.
    """

    def __init__(self, text: bytes, choices: Choices, progress: Progress) -> None:
        self.text = text
        self.choices = choices
        self.progress = progress
        self.notes: list[Message] = []
        lines = text[:_HEAD_BYTES].split(b"\n", HEAD_LINES)[:HEAD_LINES]
        self.head = [_decode(line) for line in lines]
        """The first lines, in which a format is recognised."""

    @cached_property
    def folded(self) -> list[str]:
        return [fold(line) for line in self.head]

    @cached_property
    def folded_text(self) -> str:
        return "\n".join(self.folded)

    @cached_property
    def first(self) -> int:
        """The first line with anything on it."""
        filled = (i for i, line in enumerate(self.head) if re.search(r"\w", line))
        return next((i for i in filled if not self.head[i].startswith(("sep=", "```"))), 0)

    @cached_property
    def _line_ends(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.frombuffer(self.text, np.uint8) == ord("\n"))

    def offset(self, line: int) -> int:
        """Where a line starts in `text`."""
        if line <= HEAD_LINES:
            offset = 0
            for _ in range(line):
                offset = self.text.find(b"\n", offset) + 1 or len(self.text)
            return offset
        ends = self._line_ends
        return int(ends[line - 1]) + 1 if line <= len(ends) else len(self.text)

    def line(self, line: int) -> str:
        if line < len(self.head) - 1:
            return self.head[line]
        return _decode(self.text[self.offset(line) : self.offset(line + 1)].rstrip(b"\n"))

    def lines(self, start: int = 0) -> Iterator[tuple[int, str]]:
        """The numbered lines that are not empty."""
        line, position = start, self.offset(start)
        for found in re.compile(rb"[^\n]+").finditer(self.text, position):
            line += found.start() - position
            position = found.end()
            yield line, _decode(found[0])

    def cells(self, line: int) -> list[str]:
        text = self.line(line)
        return split(text, separator_of(text))

    def search(self, pattern: str, stop: int | None = None) -> str:
        """The first group that a pattern matches in the folded head, or nothing."""
        matches = (re.search(pattern, line[:500]) for line in self.folded[:stop])
        return next((match[1] for match in matches if match), "")

    def note(self, code: str, text: str, /, **values: Any) -> None:
        message = Message(code, text, values)
        if message not in self.notes:
            self.notes.append(message)


def _decode(line: bytes) -> str:
    return line[:_LONGEST_LINE].decode(errors="replace")


def separator_of(*lines: str) -> str:
    """The separator that most of the lines have. Commas come last, as they may be decimal."""
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    for separator in SEPARATORS:
        if 2 * sum(separator in line for line in unquoted) > len(lines):
            return separator
    return " "
