"""`template % values` and `template.format(...)`. A field never reaches an attribute."""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Mapping, Sequence
from itertools import count

from groverc.frontend.hints import show
from groverc.frontend.machine import Machine
from groverc.frontend.operations.strings.cells import joined, length
from groverc.frontend.operations.strings.formatting import formatted, shown
from groverc.frontend.reals import REALS
from groverc.frontend.scalars import NUMBERS
from groverc.frontend.values import Choice, Text, Value, describe

_PERCENT = re.compile(r"%([-+ #0]*)(\d*)(\.\d+)?(.?)", re.DOTALL)
_USE_F_STRING = "write an f-string"


def _check_constant(m: Machine, template: Value) -> None:
    if type(template) is not str:
        raise m.error("a template must be a string that is known at compile time", "join the parts with '+'")
    m.spend(len(template))


def percent(m: Machine, template: Value, values: Value) -> Value:
    _check_constant(m, template)
    if type(values) is Choice:
        return m.across(values, lambda option: percent(m, template, option))
    left = list(reversed(values)) if type(values) is tuple else [values]
    parts, done = [], 0
    for field in _PERCENT.finditer(template):
        parts.append(template[done : field.start()])
        done = field.end()
        if field[0] == "%%":
            parts.append("%")
        elif not left:
            raise m.fault("the template has more fields than there are values")
        else:
            parts.append(m.across(left.pop(), _field_writer(m, *field.groups(""))))
    if left:
        raise m.fault("the template has fewer fields than there are values")
    return joined(m, [*parts, template[done:]])


def _field_writer(m: Machine, flags: str, width: str, precision: str, style: str) -> Callable[[Value], Value]:
    if not style or style not in ("srafF" if precision else "srafFcdiuoxX"):
        raise m.error(f"the language has no format {show('%' + precision + style)}", _USE_F_STRING)
    align = "<" if "-" in flags else ">"

    def write(value: Value) -> Value:
        if style in "sra":
            return formatted(m, shown(m, value, style), align + width + precision)
        if style == "c" and type(value) in (str, Text) and length(m, value) == 1:
            return formatted(m, value, align + width)
        if type(value) not in (REALS if style in "fF" else NUMBERS):
            raise m.error(f"'%{style}' cannot write out {describe(value)}", _USE_F_STRING)
        if style == "c":
            return formatted(m, value, f"{align}{width}c")
        layout = "0=" if "0" in flags and "-" not in flags else align
        sign = "+" if "+" in flags else " " if " " in flags else ""
        return formatted(
            m,
            value,
            layout + sign + "#" * ("#" in flags) + width + precision + ("d" if style in "iu" else style),
        )

    return write


def fill_in(m: Machine, template: Value, arguments: Sequence[Value], keywords: Mapping[str, Value]) -> Value:
    _check_constant(m, template)
    positions, numberings = count(), set()

    def value_of(name: str) -> Value:
        if "." in name or "[" in name:
            raise m.error(f"the field {show(name)} must be a plain name or a number", _USE_F_STRING)
        if name and not (name.isdecimal() and len(name) < 19):
            if name not in keywords:
                raise m.fault(f"there is no value for the field {show(name)}")
            return keywords[name]
        numberings.add(bool(name))
        if len(numberings) > 1:
            raise m.fault("number all the fields of a template, or none")
        if (position := int(name) if name else next(positions)) >= len(arguments):
            raise m.fault("the template has more fields than there are values")
        return arguments[position]

    def filled(text: str, depth: int) -> Value:
        try:
            fields = list(string.Formatter().parse(text))
        except ValueError:
            raise m.fault("the braces of this template do not match") from None
        parts = []
        for literal, name, specification, conversion in fields:
            parts.append(literal)
            if name is None:
                continue
            if depth > 1 or conversion not in (None, "s", "r", "a"):
                raise m.fault("this template has an invalid field")
            value = shown(m, value_of(name), conversion) if conversion else value_of(name)
            parts.append(formatted(m, value, filled(specification or "", depth + 1)))
        return joined(m, parts)

    return filled(template, 0)
