"""The result of a function of the unknowns, as bits: for a value oracle, or to take the unknowns' place."""

from __future__ import annotations

from groverc.errors import GrovercError, Place
from groverc.frontend.hints import suggestion
from groverc.frontend.interpreter import domains
from groverc.frontend.interpreter.state import Interpreter
from groverc.frontend.operations.comparisons import equal, numbered, possible
from groverc.frontend.operations.sequences import elements
from groverc.frontend.operations.strings import cells
from groverc.frontend.reals import Ratio
from groverc.frontend.scalars import BOOLS, NUMBERS, literal_of, word_of
from groverc.frontend.values import Choice, Function, List, Text, Value, describe
from groverc.layout import Unknown
from groverc.logic.graph import FALSE
from groverc.logic.problem import Image
from groverc.logic.word import constant, linear


def packed(m: Interpreter, value: Value) -> list[int]:
    """Bits that differ wherever the values do: each part's own, the first part lowest."""
    m.spend(4)
    if type(value) in BOOLS:
        return [literal_of(value)]
    if type(value) in NUMBERS:
        return m.maths.bits(word_of(value)) or [FALSE]
    if type(value) is Ratio:
        if not isinstance(value.bottom, int):
            raise m.error("a quotient by the unknowns has no bits", "round it, as in 'round(a / b, 2)'")
        return packed(m, value.top)
    if (
        any(type(option) is Text for option in possible(value))
        and type(text := cells.merged(m, value)) is Text
    ):
        return cells.bits(m, text)
    if type(value) not in (tuple, List) and (word := numbered(m, value, {})):
        return m.maths.bits(word)
    if type(value) not in (tuple, List, Choice):
        raise m.error(f"{describe(value)} has no bits", "use integers, bools, or a tuple of them")
    return [bit for part in list(elements(m, value)) for bit in packed(m, part)]


def _function(m: Interpreter, name: str) -> Function:
    function = m.scope.values.get(name)
    if type(function) is not Function:
        names = [key for key, value in m.scope.values.items() if type(value) is Function]
        hint = suggestion(name, names) or (
            f"it defines {', '.join(names)}" if names else "define it with 'def'"
        )
        raise GrovercError(f"the file has no function {name!r}", Place(m.main.name), hint)
    return function


def _called(m: Interpreter, name: str) -> tuple[Value, int]:
    """The result of a function on the unknowns, and the literal that is true where it raises."""
    function = _function(m, name)
    m.steps_left, m.failures = m.limits.max_steps, []
    m.locate(function.definition)
    values = {key: domains.nested(m, flat, unknown.shape) for key, (unknown, flat) in m.unknowns.items()}
    needed = [key for key in function.parameters if key in values or key not in function.defaults]
    if all(key in values for key in needed):
        result = m.call(function, [], {key: values[key] for key in needed})
    else:
        result = m.call(function, list(values.values()), {})
    if result is None:
        raise m.error(f"{name}() returns nothing")
    return result, m.graph.any_(m.failures)


def function_bits(m: Interpreter, name: str) -> list[int]:
    """The result of a function on the unknowns, which is 0 where the function raises."""
    with m.bounded():
        result, raises = _called(m, name)
        return [m.graph.and_(raises ^ 1, bit) for bit in packed(m, result)]


def function_image(m: Interpreter, name: str) -> Image:
    """The result of a function, stored as the unknowns are if it has a part for each of them."""
    with m.bounded():
        result, raises = _called(m, name)
        m.locate(definition := _function(m, name).definition)
        place = m.source.place(definition)
        parts = _parts(m, result)
        slots = [unknown for unknown, _ in m.unknowns.values() for _ in range(unknown.elements)]
        if len(slots) == 1 and slots[0].kind == "list":
            parts = [result]  # one of the choices may be a tuple
        elif len(parts) != len(slots) or all(map(_holds_plain_bits, slots)):
            bits, count = packed(m, result), len(m.graph.inputs)
            if len(bits) == count or (len(parts) != len(slots) and (not parts or count % len(parts))):
                return Image(bits, raises, FALSE, place)
            if len(parts) != len(slots):  # such as the bytes of a word: each gets an equal share
                slots = [domains.sized(m, False, count // len(parts))] * len(parts)
        stored = [_stored(m, part, slot) for part, slot in zip(parts, slots, strict=True)]
        bits = [bit for part, _ in stored for bit in part]
        return Image(bits, raises, m.graph.any_(misfit for _, misfit in stored), place)


def _holds_plain_bits(unknown: Unknown) -> bool:
    return unknown.kind != "list" and unknown.low == 0 and unknown.size == 1 << unknown.element_bits


def _parts(m: Interpreter, value: Value) -> list[Value]:
    m.spend(4)
    if type(value) not in (tuple, List):
        return [value]
    return [part for element in list(elements(m, value)) for part in _parts(m, element)]


def _stored(m: Interpreter, value: Value, slot: Unknown) -> tuple[list[int], int]:
    """The code that an unknown has for the value, and the literal that is true where it has none."""
    graph, maths, width = m.graph, m.maths, slot.element_bits
    if slot.kind == "list":
        matches = [equal(m, value, domains.from_python(m, choice, slot.name)) for choice in slot.choices]
        bits = [graph.any_(x for code, x in enumerate(matches) if code >> j & 1) for j in range(width)]
        return bits, graph.any_(matches) ^ 1
    if type(value) not in NUMBERS:
        raise m.error(f"{describe(value)} cannot take the place of a number")
    word = word_of(value)
    low = -(slot.size // 2) if slot.kind == "int" else slot.low
    misfit = graph.or_(maths.less(word, constant(low)), maths.less(word, constant(low + slot.size)) ^ 1)
    return maths.bits(linear([(1, word)], -slot.low) if slot.low else word, width), misfit
