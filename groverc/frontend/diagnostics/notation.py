"""Warnings about the notation of logic and mathematics, where Python reads it as something else."""

from __future__ import annotations

import re
from collections.abc import Sequence

from groverc.frontend.machine import Machine
from groverc.frontend.scalars import BOOLS, Bit
from groverc.frontend.source import Node
from groverc.frontend.values import Value
from groverc.logic.word import Word

_BIT_WORK = re.compile(r"[&|~]|<<|>>|\b0[xXbB]")
_ARITHMETIC = ("sum", "product")
_CONNECTIVES = "on bools, write '|' for 'or', '&' for 'and' and '~' for 'not'"


def _inside(node: Node) -> Node:
    while node.kind == "group":
        node = node.children[0]
    return node


def _number_at(node: Node, end: int) -> int:
    """The number with which some arithmetic starts (0) or ends (-1), or else 0."""
    while node.kind in _ARITHMETIC:
        node = node.children[end]
    return int(node.memo) if node.kind == "number" else 0


class Notation:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._algebra: dict[Node, Node] = {}
        """Arithmetic on bools alone, with its first operator."""
        self._suspect_conditions: dict[Node, tuple[str, str]] = {}
        self._mixed: dict[Node, Sequence[Value]] = {}
        """Each '&' or '|' of a bool and an integer, with its operands."""

    def _warn(self, at: Node, message: str, hint: str) -> None:
        self._machine.warn(message, self._machine.source.place_of(at), hint)

    def _warn_of_algebra(self, operand: Node, harmless: str = "") -> None:
        if (sign := self._algebra.get(_inside(operand))) and str(sign) != harmless:
            self._warn(sign, f"'{sign}' makes an integer of bools, whose bits are then used", _CONNECTIVES)

    def saw_chain(self, node: Node, operands: Sequence[Value]) -> None:
        kind, children = node.kind, node.children
        if kind == "bit_xor":
            for i in range(1, len(operands)):
                self._check_power(node, i, operands[i - 1], operands[i])
        if Bit not in map(type, operands) and not self._algebra:
            return
        logical = [
            type(value) in BOOLS or _inside(child) in self._algebra
            for child, value in zip(children[::2], operands, strict=True)
        ]
        if kind == "shift" and logical[0] and logical[1]:
            implication = "not a or b" if children[1] == ">>" else "a or not b"
            message = f"'{children[1]}' shifts bits, and is no implication"
            self._warn(children[1], message, f"write '{implication}'; to keep the shift, write 'int(a)'")
        elif kind in _ARITHMETIC and all(logical):
            self._algebra[node] = children[1]
        elif kind.startswith("bit_") and all(logical):
            for child in children[::2]:
                self._warn_of_algebra(child, harmless="*")
        elif kind in ("bit_and", "bit_or") and len(operands) == 2:
            self._mixed[node] = operands

    def saw_unary(self, node: Node, value: Value) -> None:
        sign, operand = node.children
        if sign == "-" and (type(value) is Bit or _inside(operand) in self._algebra):
            self._algebra[node] = sign
            self._suspect_conditions[node] = "'-' negates a number, and is not 'not'", "write 'not' or '~'"
        elif sign == "~" and _inside(operand) in self._algebra:
            self._warn_of_algebra(operand)
        elif sign == "~" and type(value) is Word and value.low >= 0:
            self._suspect_conditions[node] = "'~' of this integer is never 0, so it is true", "write 'not'"

    def saw_truth(self, node: Node) -> None:
        if self._suspect_conditions and (finding := self._suspect_conditions.get(_inside(node))):
            self._warn(node, *finding)

    def saw_alternatives(self, node: Node, is_condition: bool) -> None:
        """`x == 1 or 2`, and `x == (1 or 2)`."""
        first, *others = node.children
        constants = [child for child in others if child.kind in ("number", "string") and child.memo]
        if constants and (
            first.kind in ("number", "string") or (is_condition and first.kind == "comparison")
        ):
            hint = "compare each value, as in 'x in [1, 2]' or 'x > 1 and x > 2'"
            self._warn(
                constants[0], f"'{node.kind}' joins conditions, and this is compared with nothing", hint
            )

    def saw_comparison(self, node: Node, i: int, a: Value, b: Value) -> None:
        """Of the operator at child i."""
        left, symbol, right = node.children[i - 1 : i + 2]
        if i == 3 and symbol == node.children[1] == "!=" and type(b) not in (int, bool, str):
            hint = "write 'distinct(a, b, c)', or 'a != b and b != c' if that is meant"
            self._warn(symbol, "a chain of '!=' compares only neighbours", hint)
        elif symbol == "<" and type(a) is Bit and right in self._suspect_conditions:
            self._warn(symbol, "'<-' is 'less than minus', and no implication", "write 'a or not b'")
        elif right.kind == "product" and symbol in ("==", "!=") and type(a) is Word:
            residue, sign, *_ = right.children
            is_reduced = left.kind == "product" and left.children[-2] == "%"
            if sign == "%" and residue.kind == "number" and residue.memo == b and not is_reduced:
                hint = "for a congruence, write '(a - b) % m == 0'"
                self._warn(sign, "'%' reduces only the number before it, not both sides", hint)
        for side, near, other in ((left, 1, b), (right, 0, a)):
            if (operands := self._mixed.get(side)) and type(operands[1 - near]) is Bit:
                kinds = {type(operands[near]), type(other)}
                if kinds in ({Word}, {Word, int}) and side.children[2 * near].kind != "shift":
                    message = f"'{side.children[1]}' binds tighter than the comparison beside it"
                    self._warn(side.children[1], message, "put the one that is meant first in brackets")

    def _check_power(self, node: Node, i: int, a: Value, b: Value) -> None:
        """Warn of `x^2` and `3^x % 17` where nothing around them is about bits."""
        if type(a) not in (int, Word) or type(b) not in (int, Word):
            return
        source = self._machine.source
        left, caret, right = node.children[2 * i - 2 : 2 * i + 1]
        base, exponent = _number_at(left, -1), _number_at(right, 0)
        tight = left.end_pos + 1 == right.start_pos
        in_arithmetic = left.kind in _ARITHMETIC or right.kind in _ARITHMETIC
        after = source.text[node.end_pos : node.end_pos + 20]
        if (type(a) is Word and exponent in (2, 3)) or base in (2, 3, 10):
            likely = tight or in_arithmetic or bool(re.match(r" *([=!]=|[<>])", after))
        elif right.kind == "product" and right.children[1] == "%":
            likely = tight or type(a) is int or exponent > 1
        else:
            likely = tight and (
                in_arithmetic or base > 1 or 1 < exponent <= 16 or bool(re.match(r"\) *%", after))
            )
        if likely and not _BIT_WORK.search(source.place_of(caret).text):
            hint = "for a power, write '**'; to keep the XOR, put each side in brackets"
            if 1 < exponent <= 16:
                hint = f"for a power, write '** {exponent}'; to keep the XOR, write '^ {exponent:#b}'"
            self._warn(caret, "'^' is XOR, not a power", hint)
