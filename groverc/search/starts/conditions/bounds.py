"""Bounds and excluded values of one unknown, as intervals of its codes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from groverc import truth
from groverc.logic.graph import Graph, Kind
from groverc.logic.problem import Problem
from groverc.logic.structure import truth_tables
from groverc.search.starts.conditions.shapes import Fixed, Found, columns_of, qubit_of
from groverc.search.starts.spaces import Interval, Values

_MOST_INTERVALS = 16
_MOST_DIGITS = 64
_MOST_NODES = 400
"""Of one condition."""
Intervals = list[Interval]


def find_bounds(problem: Problem, conditions: Iterable[int], fixed: Fixed) -> dict[tuple[int, ...], Found]:
    """For each register with two free qubits or more, the values that are left, unless there are none."""
    graph = problem.graph
    registers = {x: each for each in problem.unknowns for x in each.registers if len(x) > 1}
    register_of = {qubit: register for register in registers for qubit in register}
    allowed = {register: [(0, 1 << len(register))] for register in registers}
    taken: dict[tuple[int, ...], list[int]] = {register: [] for register in registers}
    for literal in conditions if registers else ():
        register = _only_register(graph, literal, register_of)
        if register is None:
            continue
        found = _intervals(graph, literal, register)
        # The values of a list are no run of codes, so a bound on them is read entry by entry.
        if (
            found is None
            and registers[register].kind == "list"
            and len(register) <= truth.variable_limit(problem.bits)
        ):
            found = _listed(graph, literal, register)
        if found is not None and _is_affordable(both := _common(allowed[register], found)):
            allowed[register] = both
            taken[register].append(literal)
    spaces = {register: _without_fixed(register, allowed[register], fixed) for register in registers}
    return {x: Found(space, taken[x]) for x, space in spaces.items() if space.intervals and space.qubits}


def _is_affordable(intervals: Intervals) -> bool:
    """Many intervals cost more to prepare than to test. And floats are too coarse for longer bounds."""
    ends = truth.union(end for interval in intervals for end in interval)
    return len(intervals) <= _MOST_INTERVALS and len(f"{ends:b}".rstrip("0")) <= _MOST_DIGITS + 1


def _only_register(
    graph: Graph, literal: int, register_of: dict[int, tuple[int, ...]]
) -> tuple[int, ...] | None:
    """The one register that a short condition reads."""
    seen, pending, found = set[int](), [literal >> 1], set[tuple[int, ...] | None]()
    while pending and len(found) < 2:
        if (node := pending.pop()) not in seen:
            seen.add(node)
            pending += [fanin >> 1 for fanin in graph.fanins[node]]
            if graph.kinds[node] is Kind.INPUT:
                found.add(register_of.get(graph.data[node]))
            elif len(seen) > _MOST_NODES:
                return None
    return found.pop() if len(found) == 1 else None


def _intervals(graph: Graph, literal: int, register: Sequence[int]) -> Intervals | None:
    """None unless it is made of comparisons with constants and of lists of values."""
    kind, fanins = graph.kinds[literal >> 1], graph.fanins[literal >> 1]
    found: Intervals | None = None
    if kind is Kind.INPUT:
        found = _compared(graph, [literal & ~1], register, 1, is_exact=True)
    elif kind in (Kind.EQUAL, Kind.AT_LEAST) and (columns := columns_of(graph, literal, 1)):
        bits = [bit for (bit,) in columns]
        found = _compared(graph, bits, register, graph.data[literal >> 1], is_exact=kind is Kind.EQUAL)
    elif kind is Kind.TABLE and all(qubit_of(graph, fanin) is not None for fanin in fanins):
        found = _listed(graph, literal & ~1, register) if len(register) <= 2 * truth.MAX_VARIABLES else None
    elif kind is Kind.AND:
        bits = [fanin for fanin in fanins if qubit_of(graph, fanin) is not None]
        parts = [_intervals(graph, fanin, register) for fanin in fanins if fanin not in bits]
        parts.append(_compared(graph, bits, register, (1 << len(bits)) - 1, is_exact=True))
        found = [(0, 1 << len(register))]
        for part in parts:
            found = None if found is None or part is None else _common(found, part)
    return _complement(found, len(register)) if literal & 1 and found is not None else found


def _compared(
    graph: Graph, bits: Sequence[int], register: Sequence[int], number: int, *, is_exact: bool
) -> Intervals | None:
    """Where a word is the number, or at least that. It must be the register's top bits, negated or not."""
    low = len(register) - len(bits)
    if [qubit_of(graph, bit) for bit in bits] != list(register[low:]):
        return None
    negated = sum((bit & 1) << i for i, bit in enumerate(bits))
    # A larger word first differs from the number at one of its zeros, and is free below that.
    prefixes = [(number, 0)]
    prefixes += [(number >> i | 1, i) for i in range(len(bits)) if not (is_exact or number >> i & 1)]
    blocks = ((prefix ^ negated >> free, free + low) for prefix, free in prefixes)
    return _merged((prefix << free, prefix + 1 << free) for prefix, free in blocks)


def _listed(graph: Graph, literal: int, register: Sequence[int]) -> Intervals:
    tables = truth_tables(graph, [literal], [graph.inputs[qubit] >> 1 for qubit in register])
    assert tables is not None
    return _merged((code, code + 1) for code in truth.set_bits(tables[0]))


def _merged(intervals: Iterable[Interval]) -> Intervals:
    found: Intervals = []
    for first, stop in sorted(intervals):
        if found and first <= found[-1][1]:
            found[-1] = found[-1][0], max(stop, found[-1][1])
        elif first < stop:
            found.append((first, stop))
    return found


def _complement(intervals: Intervals, bits: int) -> Intervals:
    ends = [0, *(end for interval in intervals for end in interval), 1 << bits]
    return _merged(zip(ends[::2], ends[1::2], strict=True))


def _common(a: Intervals, b: Intervals) -> Intervals:
    return _merged((max(x[0], y[0]), min(x[1], y[1])) for x in a for y in b if x[0] < y[1] and y[0] < x[1])


def _without_fixed(register: Sequence[int], intervals: Intervals, fixed: Fixed) -> Values:
    """On the free qubits, which keep the order of the values that agree with the fixed ones."""
    free = tuple(qubit for qubit in register if qubit not in fixed)

    def agreeing_below(number: int) -> int:
        if number >> len(register):
            return 1 << len(free)
        count, left = 0, len(free)
        for i, qubit in reversed(list(enumerate(register))):
            bit = number >> i & 1
            if qubit not in fixed:
                left -= 1
                count += bit << left
            elif fixed[qubit] != bit:
                return count + (bit << left)
        return count

    return Values(free, tuple(_merged((agreeing_below(a), agreeing_below(b)) for a, b in intervals)))
