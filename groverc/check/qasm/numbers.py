"""The values of OpenQASM expressions. Where the specification is silent or tools differ, there is none.

Faults are raised as ValueError, ArithmeticError or TypeError, with the cause.
"""

from __future__ import annotations

import math
import operator
import struct
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from groverc.check.qasm.syntax import Source, kind_of, written

Numbers = Mapping[str, float]
"""An integer of the program is an `int` here."""

_CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e, "ℇ": math.e}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "log", "sqrt", "floor")},
    **{"ln": math.log, "arcsin": math.asin, "arccos": math.acos, "arctan": math.atan, "ceiling": math.ceil},
}
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "**": math.pow,
}
_WORD = 64
_LARGEST_ANGLE = 1e9
_PARTS_OF_PI = (1, 2, 3, 4, 6, *(1 << k for k in range(3, 20)))


class _Integer(int):
    """The value of a declared integer. One that would wrap around is refused."""

    bits: int
    is_signed: bool
    varies = False
    """Whether it depends on a loop variable."""

    def __new__(cls, value: int, bits: int, is_signed: bool) -> _Integer:
        if (value < 0 and not is_signed) or (~value if value < 0 else value).bit_length() + is_signed > bits:
            size = f"[{bits}]" if bits != _WORD else ""
            raise ValueError(f"{value} does not fit `{'int' if is_signed else 'uint'}{size}`")
        self = super().__new__(cls, value)
        self.bits, self.is_signed = bits, is_signed
        return self


def _promoted(value: int, *operands: int) -> _Integer:
    types = [(x.bits, x.is_signed) if isinstance(x, _Integer) else (_WORD, True) for x in operands]
    result = _Integer(value, max(bits for bits, _ in types), all(is_signed for _, is_signed in types))
    result.varies = _varies(*operands)
    return result


def _varies(*operands: int) -> bool:
    return any(isinstance(x, _Integer) and x.varies for x in operands)


def _refuse_mixed_signs(sign: str, left: float, right: float) -> None:
    if (left < 0) != (right < 0) and left % right:
        raise ValueError(f"tools differ on which way `{left} {sign} {right}` rounds")


def _on_integers(sign: str, left: int, right: int) -> int:
    if sign == "%":
        _refuse_mixed_signs(sign, left, right)
    if sign == "**" and right < 0:
        raise ValueError(f"tools differ on an integer to a negative power; write {left}.0")
    if sign == "**" and abs(left) > 1 and right > _WORD:
        raise ValueError(f"{left}**{right} does not fit `int`")
    return _promoted(left**right if sign == "**" else _OPERATORS[sign](left, right), left, right)


def _fraction_of_pi(value: float) -> tuple[int, int] | None:
    """The fraction of π that a decimal gives to its last digit, if it has too many digits for chance."""
    digit = 10.0 ** int(Decimal(repr(value)).as_tuple().exponent)
    for parts in _PARTS_OF_PI:
        count = round(value / math.pi * parts)
        if count and abs(value - count * math.pi / parts) < digit < math.pi / parts / 50:
            return count, parts
    return None


class Arithmetic:
    """Evaluates a file's expressions, and notes the likely slips. If `mending`, they read as intended."""

    def __init__(self, source: Source, mending: bool) -> None:
        self._source, self._mending = source, mending
        self.slips: dict[str, str] = {}
        """For each thing to write instead, the first place that calls for it."""

    def real(self, node: Any, names: Numbers) -> float:
        return float(self._value(node, names))

    def angle(self, node: Any, names: Numbers) -> float:
        if abs(value := self.real(node, names)) > _LARGEST_ANGLE:
            raise ValueError(f"the angle {value:.3g} is too large to be exact")
        return value

    def whole(self, node: Any, names: Numbers) -> int:
        return _whole(self._value(node, names))

    def _typed(self, type_node: Any, value: float, names: Numbers) -> float:
        kind = kind_of(type_node)
        if kind not in ("IntType", "UintType", "FloatType"):
            raise ValueError("only numbers of the types `int`, `uint` and `float` are read")
        bits = self.whole(type_node.size, names) if type_node.size else _WORD
        if kind != "FloatType":
            return _Integer(_whole(value), bits, kind == "IntType")
        if bits not in (32, 64):
            raise ValueError("a `float` is read with 32 or 64 bits")
        return float(struct.unpack("f", struct.pack("f", value))[0] if bits == 32 else value)

    def constant(self, type_node: Any, node: Any, names: Numbers) -> float:
        return self._typed(type_node, self._value(node, names), names)

    def loop_variable(self, type_node: Any, value: int, names: Numbers) -> float:
        held = self._typed(type_node, value, names)
        if isinstance(held, _Integer):
            held.varies = True
        return held

    def _value(self, node: Any, names: Numbers) -> float:
        value: float
        match kind_of(node):
            case "IntegerLiteral" | "BooleanLiteral":
                value = float(node.value) if self._source.version == 2 else int(node.value)
            case "FloatLiteral":
                value = self._decimal(node) if math.isfinite(node.value) else node.value
            case "Identifier" if node.name in names or node.name in _CONSTANTS:
                value = names[node.name] if node.name in names else _CONSTANTS[node.name]
            case "Identifier":
                raise ValueError(f"`{written(node.name)}` is not a constant")
            case "UnaryExpression" if node.op.name == "-":
                value = self._value(node.expression, names)
                value = _promoted(-value, value) if isinstance(value, int) else -value
            case "BinaryExpression" if node.op.name in _OPERATORS:
                value = self._binary(node, self._value(node.lhs, names), self._value(node.rhs, names))
            case "BinaryExpression" if node.op.name == "^":
                raise ValueError("`^` is a power only after `OPENQASM 2.0;`; in version 3, write `**`")
            case "FunctionCall" if node.name.name in _FUNCTIONS and len(node.arguments) == 1:
                value = float(_FUNCTIONS[node.name.name](self.real(node.arguments[0], names)))
            case _:
                raise ValueError("only arithmetic on constants is read")
        if not math.isfinite(value):
            raise ValueError("the number is not finite")
        return value

    def _binary(self, node: Any, left: float, right: float) -> float:
        sign = node.op.name
        if sign in ("/", "%") and not right:
            raise ValueError("division by zero")
        if isinstance(left, int) and isinstance(right, int):
            return self._quotient(node, left, right) if sign == "/" else _on_integers(sign, left, right)
        if sign == "%":
            _refuse_mixed_signs(sign, left, right)
        return float(_OPERATORS[sign](left, right))

    def _quotient(self, node: Any, left: int, right: int) -> float:
        if left % right:
            _refuse_mixed_signs("/", left, right)
            text = f"{left}/{right}"
            if self._source.version is None:
                raise ValueError(f"`{text}` depends on the version, and there is no `OPENQASM` line")
            if _varies(left, right):
                raise ValueError(f"tools differ on whether `{text}` is an integer if it has a loop variable")
            if self._slip(node, text, f"{left // right} in OpenQASM 3", f"{left}.0/{right}"):
                return left / right
        return _promoted(left // right, left, right)

    def _decimal(self, node: Any) -> float:
        value: float = node.value
        if fraction := _fraction_of_pi(value):
            count, parts = fraction
            exact = count * math.pi / parts
            text = (f"{count}*" if count > 1 else "") + "pi" + (f"/{parts}" if parts > 1 else "")
            meaning = "a rounded " + text.replace("*", "").replace("pi", "π")
            if abs(value - exact) > 1e-10 and self._slip(node, repr(value), meaning, text):
                return exact
        return value

    def _slip(self, node: Any, text: str, meaning: str, remedy: str) -> bool:
        self.slips.setdefault(remedy, f"{text} on line {node.span.start_line} is {meaning}")
        return self._mending


def _whole(value: float) -> int:
    if value != int(value):
        raise ValueError(f"{value} is not a whole number")
    return int(value)
