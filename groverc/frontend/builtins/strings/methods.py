"""The methods of strings and bytes: Python's own on constants, and circuits on the rest."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from groverc.frontend.builtins.strings import encodings, letters, searching
from groverc.frontend.machine import Machine
from groverc.frontend.operations.comparisons import contains, possible
from groverc.frontend.operations.containers import dicts
from groverc.frontend.operations.sequences import entries
from groverc.frontend.operations.strings import codes, matching, templates
from groverc.frontend.operations.strings.cells import (
    cells_of,
    gated,
    is_bytes,
    joined,
    length,
    made,
    merged,
    section,
)
from groverc.frontend.operations.strings.formatting import LAST_CHARACTER, padded
from groverc.frontend.scalars import NUMBERS, known
from groverc.frontend.values import NOTHING, Builtin, Choice, List, Text, Value, describe
from groverc.logic.graph import FALSE, TRUE

_LENGTHENING = {"center", "ljust", "rjust", "zfill", "expandtabs"}


def _is_constant(value: Value) -> bool:
    if type(value) is tuple:
        return all(map(_is_constant, value))
    return value is None or type(value) in (str, bytes, int, bool)


def _on_constants(
    m: Machine, name: str, text: Value, arguments: list[Value], keywords: dict[str, Value]
) -> Value:
    given = [*arguments, *keywords.values()]
    m.spend(4 + len(text) // 4 + sum(len(x) for x in given if type(x) in (str, bytes, tuple)) // 4)
    if name in _LENGTHENING:
        width = max([0, *(x for x in given if type(x) is int)])
        m.spend(width * (len(text) if name == "expandtabs" else 1))
    try:
        if name == "replace" and len(arguments) > 1:
            m.spend(text.count(arguments[0]) * len(arguments[1]))
        result = getattr(text, name)(*arguments, **keywords)
    except (TypeError, ValueError, OverflowError) as error:
        raise m.fault(f"{name}(): {error}") from None
    return m.new_list(result) if type(result) is list else result


def _run(name: str, m: Machine, text: Value, /, *given: Value, **keywords: Value) -> Value:
    arguments = list(map(known, given))
    unknown = [i for i, x in enumerate(arguments) if not _is_constant(x)]
    if type(text) is not Text and all(map(_is_constant, keywords.values())):
        if not unknown:
            return _on_constants(m, name, text, arguments, keywords)
        if len(unknown) == 1 and type(choice := arguments[i := unknown[0]]) is Choice:
            before, after = arguments[:i], arguments[i + 1 :]
            return m.across(choice, lambda option: _run(name, m, text, *before, option, *after, **keywords))
    if name not in _CIRCUITS:
        raise m.error(f"{name}() needs a string that is known at compile time, or one from a list")
    arguments = [merged(m, x) for x in arguments]
    keywords = {key: merged(m, x) for key, x in keywords.items()}
    if any(type(x) is Choice for x in (*arguments, *keywords.values())):
        raise m.error(
            f"the type of an argument of {name}() depends on the unknowns", "call it in each branch"
        )
    return m.call(Builtin(name, _CIRCUITS[name]), [text, *arguments], keywords)


def _join(m: Machine, separator: Value, strings: Value, /) -> Value:
    def checked(option: Value) -> Value:
        if not matching.are_alike(separator, option):
            raise m.fault(f"cannot join {describe(option)} with {describe(separator)}", "apply 'str' to each")
        return option

    def check(string: Value) -> Value:
        fits = all(matching.are_alike(separator, option) for option in possible(string))
        return string if fits else m.across(string, checked)

    parts, started, of_bytes = [], FALSE, is_bytes(separator)
    for there, each in entries(m, strings):
        m.spend(4)
        if (string := m.under(there, partial(check, each))) is NOTHING:
            continue
        for literal, part in ((m.graph.and_(there, started), separator), (there, string)):
            if literal != FALSE:
                parts.append(
                    part
                    if literal == TRUE
                    else made(m, gated(m, literal, cells_of(m, merged(m, part))), of_bytes)
                )
        started = m.graph.or_(started, there)
    return joined(m, parts, of_bytes)


def _check_width(m: Machine, width: Value) -> None:
    if type(width) not in NUMBERS:
        raise m.fault(f"a width must be an integer, not {describe(width)}")


def _justify(align: str, m: Machine, text: Value, width: Value, fill: Value = NOTHING, /) -> Value:
    _check_width(m, width)
    fill = (b" " if is_bytes(text) else " ") if fill is NOTHING else fill
    is_one = codes.same(m, length(m, fill), 1) if matching.are_alike(text, fill) else FALSE
    m.fail_if(is_one ^ 1, "the filling must be one character")
    return padded(m, ["", text], width, fill, align)


def _zfill(m: Machine, text: Value, width: Value, /) -> Value:
    _check_width(m, width)
    signed = m.graph.any_([matching.starts_with(m, text, sign) for sign in "+-"])
    cut = m.select(signed, 1, 0)
    parts = [section(m, text, bounds) for bounds in ((None, cut, None), (cut, None, None))]
    return padded(m, parts, width, "0", "=")


def _translate(m: Machine, text: Value, table: Value, /) -> Value:
    last = 0xFF if is_bytes(text) else LAST_CHARACTER
    is_sequence = type(table) in (str, bytes, tuple, List)
    if is_bytes(text) and not (type(table) is bytes and len(table) == 256):
        raise m.error("translate() of bytes needs a constant table of 256 bytes", "use 'bytes.maketrans'")

    def becomes(code: int) -> Value:
        m.spend(10)
        found = int(code < len(table)) if is_sequence else contains(m, table, code)
        return m.select(found, m.under(found, partial(dicts.element, m, table, code)), code)

    def spelling(code: int) -> list[int]:
        result = becomes(code)
        if result is None or type(result) is str:
            return list(map(ord, result or ""))
        if type(result) is not int or not 0 <= result <= last:
            hint = "write \"''.join(table[c] for c in text)\""
            raise m.error("translate() needs a constant table of strings, codes and None", hint)
        return [result]

    cells = [new for cell in cells_of(m, text) for new in letters.substituted(m, cell, spelling)]
    return made(m, cells, is_bytes(text))


def _format(m: Machine, template: Value, /, *arguments: Value, **keywords: Value) -> Value:
    return templates.fill_in(m, template, arguments, keywords)


_CIRCUITS: dict[str, Callable[..., Value]] = {
    **letters.METHODS,
    **searching.METHODS,
    "center": partial(_justify, "center"),
    "ljust": partial(_justify, "<"),
    "rjust": partial(_justify, ">"),
    "zfill": _zfill,
    "hex": encodings.hex_digits,
}
_ALL: dict[str, Callable[..., Value]] = {
    **{name: partial(_run, name) for name in (*_CIRCUITS, "expandtabs", "isidentifier", "splitlines")},
    **dict.fromkeys(("encode", "decode"), encodings.convert),
    "join": _join,
    "format": _format,
    "translate": _translate,
}
STR_METHODS = {name: method for name, method in _ALL.items() if hasattr(str, name)}
BYTES_METHODS = {name: method for name, method in _ALL.items() if hasattr(bytes, name)}
