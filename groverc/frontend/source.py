"""A program's text, and the nodes of its syntax tree, which know where in it they stand."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from groverc.errors import GrovercError, Place

_SHOWN = 160  # characters of a long line that an error quotes
_PUNCTUATION = {
    *("LPAR", "RPAR", "LSQB", "RSQB", "LBRACE", "RBRACE", "COMMA", "COLON", "SEMICOLON", "DOT", "DOTS"),
    *("EQUAL", "ARROW", "IF", "ELIF", "ELSE", "FOR", "DEF", "RETURN", "AND", "OR"),
    *("IMPORT", "FROM", "AS", "WHILE", "AT", "ASSERT", "RAISE", "DEL", "LAMBDA"),
    *("_VAR", "_PARAM", "_REQUIRE", "_NEWLINE", "_INDENT", "_DEDENT", "_FSTART", "_FEND", "_FSPEC"),
}


class Node:
    """What one rule of the grammar matched. Children are nodes, tokens, or None for an absent option."""

    __slots__ = ("children", "end_pos", "kind", "line", "memo", "start_pos", "type")

    def __init__(self, kind: str, children: list[Any]) -> None:
        self.kind = str(kind)
        self.type = ""  # a node is no token
        self.memo: Any = None
        """What the checks worked out: a literal's value, or a function's local names."""
        if kind[0] == "_":  # the parser splices such a node into its parent
            self.children = children
            return
        present = [child for child in children if child is not None]
        self.line: int = present[0].line if present else 1
        self.start_pos: int = present[0].start_pos if present else 0
        self.end_pos: int = present[-1].end_pos if present else 0
        self.children = [child for child in children if child is None or child.type not in _PUNCTUATION]

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in the order of the text."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += [child for child in reversed(node.children) if type(child) is Node]


def place_in_line(file: str, line: int, text: str, start: int = -1, length: int = 1) -> Place:
    """A place from an offset into its line (-1 for the whole line), quoted in a form fit for a terminal."""
    if start >= _SHOWN:  # a caret is drawn at its column, so a far one is named but not drawn
        return Place(file, line, start + 1, length)
    shown = text[:_SHOWN].rstrip()
    if not shown.isprintable():
        shown = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in shown)
    length = max(1, min(length, len(shown) - start))
    if len(text) > _SHOWN and text[_SHOWN] != "\n":
        shown += " ..."
    return Place(file, line, start + 1, length, shown)


class Source:
    """The text of a file, or of a part of one that starts at `first_line`."""

    def __init__(self, name: str, text: str, first_line: int = 1) -> None:
        self.name, self.text, self.first_line = name, text, first_line
        self.parsed = text
        """What the parser reads: the text, or one with some of it blanked out."""
        self.has_while = False
        """Only then is it worth following what conditions say about ranges."""
        self._line_starts: dict[int, int] = {}
        self._places: dict[Node, Place] = {}

    def place_at(self, line: int, start: int, end: int) -> Place:
        begins = self._line_starts.get(line)
        if begins is None:
            begins = self._line_starts[line] = self.text.rfind("\n", 0, start) + 1
        text = self.text[begins : begins + _SHOWN + 1].partition("\n")[0]
        return place_in_line(self.name, line + self.first_line - 1, text, start - begins, end - start)

    def place_of(self, at: Any) -> Place:
        """Of a node or a token."""
        return self.place_at(at.line, at.start_pos, at.end_pos)

    def place(self, node: Node) -> Place:
        if node not in self._places:
            self._places[node] = self.place_of(node)
        return self._places[node]

    def error(self, message: str, at: Any, hint: str | None = None) -> GrovercError:
        return GrovercError(message, self.place_of(at), hint)

    def quote(self, node: Node) -> str:
        return " ".join(self.text[node.start_pos : node.end_pos].split())
