"""And-inverter graphs in the AIGER format, ASCII and binary (https://fmv.jku.at/aiger/)."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from groverc.errors import GrovercError, Place
from groverc.frontend.hints import counted
from groverc.frontend.limits import Limits
from groverc.frontend.readers.lines import Lines
from groverc.frontend.readers.netlists.netlist import Netlist, check_size, grouped


@dataclass(frozen=True)
class _Header:
    variables: int
    inputs: int
    outputs: int
    """Bad-state properties count as outputs: without latches they are the same thing."""
    gates: int


def _header(lines: Lines, limits: Limits) -> _Header:
    words = lines.take("the header")
    if words[0].lower() not in ("aag", "aig") or not 6 <= len(words) <= 10:
        raise lines.error("expected an AIGER header, 'aag M I L O A'")
    variables, inputs, latches, outputs, gates, bad, *liveness = [*lines.integers(words[1:]), 0]
    if latches:
        message = f"the circuit has {counted(latches, 'latch', 'es')}, so it is no function of its inputs"
        raise lines.error(message, hint="unroll it for a fixed number of steps first")
    if any(liveness):
        raise lines.error("constraints, justice and fairness properties are not supported")
    if variables < inputs + gates:
        raise lines.error("the header counts more inputs and gates than variables", words[1])
    check_size(inputs + outputs + bad, gates, limits, lines.place())
    return _Header(variables, inputs, outputs + bad, gates)


def _literals(lines: Lines, header: _Header, count: int, what: str) -> list[int]:
    literals = lines.integers(lines.take(what))
    if len(literals) != count:
        raise lines.error(f"expected {what}, as {counted(count, 'number')}")
    if max(literals) > 2 * header.variables + 1:
        raise lines.error(f"literal {max(literals)} is past the {header.variables} variables of the header")
    return literals


def read_ascii(text: str, name: str, limits: Limits) -> Netlist:
    lines = Lines(text, name)
    header = _header(lines, limits)
    signals = {0: 0}
    waiting: dict[int, tuple[int, int, int]] = {}

    def fresh(literal: int) -> int:
        if literal & 1 or literal >> 1 in signals or literal >> 1 in waiting:
            raise lines.error(f"literal {literal} cannot be defined: it is odd, constant or defined already")
        return literal >> 1

    for signal in range(1, header.inputs + 1):
        signals[fresh(*_literals(lines, header, 1, "an input"))] = signal
    outputs = [(*_literals(lines, header, 1, "an output"), lines.number) for _ in range(header.outputs)]
    for _ in range(header.gates):
        literal, a, b = _literals(lines, header, 3, "an AND gate")
        waiting[fresh(literal)] = (a, b, lines.number)

    def wire(literal: int, line: int) -> int:
        if literal >> 1 not in signals:
            raise GrovercError(f"literal {literal} is undefined, or depends on itself", Place(name, line))
        return 2 * signals[literal >> 1] | literal & 1

    # A gate may stand before those that it reads.
    gates = []
    for first in list(waiting):
        stack = [(first, waiting.pop(first))] if first in waiting else []
        while stack:
            variable, (a, b, line) = stack[-1]
            needed = next((literal >> 1 for literal in (a, b) if literal >> 1 in waiting), None)
            if needed is None:
                gates.append((False, wire(a, line), wire(b, line)))
                signals[variable] = len(signals)
                stack.pop()
            else:
                stack.append((needed, waiting.pop(needed)))
    return _named(header, [wire(*output) for output in outputs], gates, lines, name)


def read_binary(data: bytes, name: str, limits: Limits) -> Netlist:
    header = _header(Lines(data[:200].decode("latin-1"), name), limits)
    *head, body = data.split(b"\n", header.outputs + 1)
    if head and head[0].endswith(b"\r"):
        raise GrovercError("this binary file has had its line ends changed, which damages it", Place(name))
    lines = Lines(b"\n".join(head).decode("latin-1"), name)
    lines.take("the body")
    if header.variables != header.inputs + header.gates:
        raise lines.error("a binary AIGER file has as many variables as inputs and gates")
    outputs = [_literals(lines, header, 1, "an output")[0] for _ in range(header.outputs)]
    remaining = iter(body)

    def below(literal: int) -> int:
        """A gate's literals are stored as differences, seven bits to a byte."""
        for shift, byte in zip(range(0, 64, 7), remaining, strict=False):
            literal -= (byte & 127) << shift
            if byte < 128 and literal >= 0:
                return literal
        raise GrovercError("the gates of this AIGER file are damaged or cut short", Place(name))

    gates = []
    for literal in range(2 * header.inputs + 2, 2 * header.variables + 2, 2):
        if (a := below(literal)) == literal:
            raise GrovercError(f"literal {literal} depends on itself", Place(name))
        gates.append((False, a, below(a)))
    return _named(header, outputs, gates, Lines(bytes(remaining).decode(errors="replace"), name), name)


def _named(
    header: _Header,
    outputs: list[int],
    gates: list[tuple[bool, int, int]],
    symbols: Iterable[list[str]],
    name: str,
) -> Netlist:
    names = {"i": [f"i{i}" for i in range(header.inputs)], "o": [f"o{i}" for i in range(header.outputs)]}
    for first, *rest in symbols:
        if first[0] in "cC":  # ABC puts binary extensions right after the letter
            break
        symbol = re.fullmatch(r"([iob])([0-9]{1,9})", first.lower())
        kind = names["i" if symbol and symbol[1] == "i" else "o"]
        if not symbol or int(symbol[2]) >= len(kind):
            hint = "does the header count all the inputs, outputs and gates?"
            raise GrovercError(
                f"expected a symbol or a comment after the gates, not {first[:40]!r}", Place(name), hint
            )
        if rest and symbol[1] != "b":
            kind[int(symbol[2])] = " ".join(rest)
    inputs = list(range(2, 2 * header.inputs + 2, 2))
    return Netlist(grouped(names["i"], inputs, "i"), grouped(names["o"], outputs, "o"), gates)
