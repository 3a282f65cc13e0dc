"""Warnings about programs that are valid, but unlikely to say what was meant."""

from __future__ import annotations

from itertools import permutations

from groverc.errors import Diagnostic, Place
from groverc.frontend.hints import show, suggestion
from groverc.frontend.machine import Machine
from groverc.frontend.operations import rows, texts
from groverc.frontend.operations.comparisons import possible
from groverc.frontend.operations.numeric import amounts
from groverc.frontend.scalars import Bit, word_of
from groverc.frontend.source import Node
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import Bag, Choice, List, Value, describe
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.word import Word

_NOUNS = ["an integer", "a string", "a list", "a tuple", "a set", "a row", "a function"]
_NEVER_EQUAL = {*permutations(_NOUNS, 2), ("a string", "a bool"), ("a bool", "a string"), ("a bool", "a row")}
_NEVER_EQUAL |= {("a string", "a decimal"), ("a decimal", "a string")}


def _noun(value: Value) -> str:
    return describe(value).removesuffix(" chosen by the unknowns")


def _mismatch(a: Value, b: Value) -> str | None:
    """Why two values are unequal by their types alone."""
    if type(a) is type(b) is tuple:
        if len(a) != len(b):
            return f"a tuple of {len(a)} never equals one of {len(b)}"
        return next(filter(None, map(_mismatch, a, b)), None)
    return "{} never equals {}".format(*kinds) if (kinds := (_noun(a), _noun(b))) in _NEVER_EQUAL else None


class Lint:
    """Code in a loop or a function gets a warning only if it deserved one each time it ran."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._findings: dict[Node, Diagnostic | None] = {}
        self.declared: set[int] = set()
        """The `id` of each unknown's value."""
        self.range_hint: str | None = None
        """Why the unknowns may have fewer values than the author thinks."""

    def _note(self, node: Node, message: str | None, hint: str | None = None) -> None:
        if message is None:
            self._findings[node] = None
        elif node not in self._findings:
            self._findings[node] = Diagnostic(message, self._machine.source.place(node), hint, "warning")

    def saw_condition(self, node: Node, literal: int) -> None:
        m = self._machine
        if literal == FALSE and m.guard is m.everywhere:
            m.warn("this condition is never true, so there is no solution", m.place, self.range_hint)
        hint = (
            "a list is true unless it is empty; write 'all(...)'" if node.kind == "list" else self.range_hint
        )
        self._note(node, "this condition is always true" if literal == TRUE else None, hint)

    def saw_comparison(self, symbol: str, left: Node, right: Node, a: Value, b: Value) -> None:
        if self._findings.get(right, True) is None:
            return
        site, is_equality = right, symbol in ("==", "!=")
        if type(a) in (int, bool, str):
            left, a, b = right, b, a
        message = hint = None
        is_text = type(a) is Choice and is_equality and all(type(option) is str for option in a.options)
        if id(a) in self.declared and type(a) in (Word, Bit) and type(b) is int:
            # A bound just outside the range, as in `x < 256`, is a way to say "any".
            word, slack = word_of(a), int(not is_equality)
            if not word.low - slack <= b <= word.high + slack:
                hint = self.range_hint
                span = f"{show(word.low)}..{show(word.high)}"
                message = f"{show(b)} is outside the range of '{self._quote(left)}', {span}"
        elif (
            is_text
            and type(b) is str
            and b not in a.options
            and not amounts.equal_by_meaning(self._machine, a, b)
            and self._machine.place not in self._machine.warnings
        ):
            message = f"'{self._quote(left)}' is never {show(b)}"
            hint = None if site in self._findings else suggestion(b, a.options)
        elif self._machine.cells and amounts.equal_by_meaning(self._machine, a, b):
            pass
        elif is_equality and (kinds := (_noun(a), _noun(b))) in _NEVER_EQUAL:
            message = "{} never equals {}".format(*kinds)
            hint = None if site in self._findings else self._text_hint(a, b, "a bool" in kinds)
        self._note(site, message, hint)

    def _text_hint(self, a: Value, b: Value, is_condition: bool) -> str | None:
        column = texts.column_of(self._machine, a) or texts.column_of(self._machine, b)
        if column is None:
            return None
        fix = texts.compare_hint(column.cells) if is_condition or not column.doubt else column.fix
        return f"{column.statement}; {fix}"

    def saw_membership(self, site: Node, value: Value, container: Value) -> None:
        if self._findings.get(site, True) is None:
            return
        m, message, hint = self._machine, None, None
        records = [row for row in possible(container) if rows.is_record(row)]
        if records and type(value) in (str, int):
            if value not in records[0].cells:
                # A loop over the rows meets the cell in only some of its turns.
                if any(value in row.cells.values() for row in records):
                    hint = "compare a column, as in 'row.name == value'"
                    m.warn("'in' looks among the names of a row's columns, not its cells", m.place, hint)
                return
        elif type(container) in (List, tuple, Bag):
            elements = [x for _, x in container.entries] if type(container) is Bag else container
            if not elements:
                return
            for element in elements:
                if m.cells and amounts.equal_by_meaning(m, value, element):
                    message = None
                    break
                parts = rows.as_tuple(m, element, len(value)) if type(value) is tuple else element
                is_chosen_row = type(value) is tuple and _noun(parts) == "a row" and type(parts) is Choice
                if not (message := None if is_chosen_row else _mismatch(value, parts)):
                    break
            if message and rows.is_record(elements[0]):
                title = next(iter(elements[0].cells))[:40]
                hint = f"""look in one column, as in '[row["{title}"] for row in rows]'"""
            if message:
                message = f"this is never found, as {message}"
        self._note(site, message, hint)

    def _quote(self, node: Node) -> str:
        return " ".join(self._machine.source.text[node.start_pos : node.end_pos][:40].split())

    def check_mentions(self, tree: Node) -> None:
        """Warn of each unknown that nothing reads."""
        m = self._machine
        unread: dict[str, Node] = {}
        mentioned: set[str] = set()
        for statement in tree.children:
            parts = statement.children
            if statement.kind == "var":
                unread |= {identifier(node.children[0], m.source): node for node in parts[:-1]}
            target = parts[0].memo if statement.kind == "assign" and parts[0].kind == "name" else None
            read = parts[1:] if target else [statement]
            mentioned.update(node.memo for part in read for node in part.walk() if node.kind == "name")
            if target in unread and target not in mentioned:
                del unread[target]
                message = f"this replaces the unknown '{target}', which can then have any value"
                m.warn(
                    message, m.source.place(statement), f"to constrain it, write 'require {target} == ...'"
                )
        for name in unread.keys() - mentioned:
            m.warn(f"nothing mentions '{name}', so it can have any value", m.source.place(unread[name]))

    def findings(self) -> tuple[Diagnostic, ...]:
        """In the order of the text. Of those on one line, a cause hides its effect on the whole condition."""
        found = [finding for finding in self._findings.values() if finding]
        found += self._machine.warnings.values()
        causes = {_position(each)[:2] for each in found if not each.message.startswith("this condition")}
        kept = [
            e for e in found if not e.message.startswith("this condition") or _position(e)[:2] not in causes
        ]
        # What is said of a column's order includes why it is text.
        told = {(_position(e)[:2], e.message.rpartition(", so it is compared")[0]) for e in kept}
        kept = [e for e in kept if (_position(e)[:2], e.message) not in told]
        once = {
            (_position(each)[:2], each.message): each for each in sorted(kept, key=_position, reverse=True)
        }
        return tuple(sorted(once.values(), key=_position))


def _position(finding: Diagnostic) -> tuple[str, int, int]:
    place = finding.place or Place("")
    return place.file, place.line, place.column
