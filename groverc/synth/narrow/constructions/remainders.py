"""A running remainder: a sum modulo a constant, on one wire more than the remainder needs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from functools import partial
from itertools import groupby
from typing import NamedTuple

from groverc import truth
from groverc.logic.graph import TRUE, Kind, WeightedSum
from groverc.synth.narrow.constructions.accumulator import Accumulator, Holder, parts_of
from groverc.synth.narrow.outline import Remainder, View
from groverc.synth.narrow.planner import Scope
from groverc.synth.narrow.recipe import Wires
from groverc.synth.narrow.registers.modular import add_constant_modulo, add_word_modulo, double

_SHORTEST_ROW = 3


class Row(NamedTuple):
    """`control * word * 2**shift`, for a word below the modulus."""

    shift: int
    word: tuple[int, ...]
    control: int
    is_negative: bool = False


def write_remainder(scope: Scope, register: Wires, total: WeightedSum, modulus: int, hold: Holder) -> None:
    """Onto a register that is 0. Doubling needs an odd modulus, so the factors of two are taken out first."""
    twos = (modulus & -modulus).bit_length() - 1
    odd, low = modulus >> twos, register[:twos]
    if twos:
        Accumulator(scope, len(low), low).add(total, hold)
    if len(register) <= twos:
        return
    with scope.holding(
        lambda: [scope.take() for _ in range(modulus.bit_length() + 1 - len(register))]
    ) as more:
        ring = [*register[twos:], *more]
        # The upper bits are (total - low) / 2**twos. Each halving turns the ring.
        turned = _turned(ring, -twos)
        _add_sum(scope, turned, total, odd, hold)
        for i, bit in enumerate(low):
            add_constant_modulo(scope, turned, -1 << i, odd, [bit])
        with scope.backwards():
            for _ in range(twos):
                ring = double(scope, ring, odd)


def _turned(ring: Wires, doublings: int) -> list[int]:
    """The order of the wires that so many doublings take to this one."""
    return [*ring[doublings % len(ring) :], *ring[: doublings % len(ring)]]


def _add_sum(scope: Scope, ring: Wires, total: WeightedSum, modulus: int, hold: Holder) -> None:
    """The products of one part go in by rows, while the ring is still 0, and all else as constants."""
    parts = parts_of(scope.view, total)
    products = max(parts, key=lambda part: len(rows_of(scope.view, part.terms, modulus)[0]))
    for part in [products, *(part for part in parts if part is not products)]:
        with scope.holding(partial(hold, scope, part.bundles)):
            rows, singles = rows_of(scope.view, part.terms, modulus) if part is products else ([], part.terms)
            add_rows(scope, ring, rows, modulus)
            for literal, weight in singles:
                if weight % modulus:
                    with scope.controls(literal) as controls:
                        add_constant_modulo(scope, ring, weight, modulus, controls)


def add_rows(scope: Scope, ring: Wires, rows: Sequence[Row], modulus: int) -> None:
    """Horner's rule, onto a ring that is 0: double, and add the rows of the next lower shift."""
    shift = max((row.shift for row in rows), default=0)
    turned = _turned(ring, shift)
    for word, alike in groupby(sorted(rows, reverse=True), key=lambda row: row.word):
        with scope.holding(partial(scope.hold_apart, word)) as addend:
            for row in alike:
                for _ in range(shift - row.shift):
                    turned = double(scope, turned, modulus)
                shift = row.shift
                with scope.controls(row.control) as controls:
                    _add_row(scope, turned, addend, modulus, controls, row.is_negative)
    for _ in range(shift):
        turned = double(scope, turned, modulus)


def _add_row(
    scope: Scope, ring: Wires, addend: Wires, modulus: int, controls: Wires, is_negative: bool
) -> None:
    def apart() -> list[int]:
        """The adder changes the addend on the way, so no control may be one of its wires."""
        if {x >> 1 for x in controls}.isdisjoint(x >> 1 for x in addend):
            return list(controls)
        scope.put(list(controls), flag := scope.take())
        return [flag]

    with scope.holding(apart) as control, scope.backwards() if is_negative else nullcontext():
        add_word_modulo(scope, ring, addend, modulus, control)


def rows_of(
    view: View, terms: Iterable[tuple[int, int]], modulus: int
) -> tuple[list[Row], list[tuple[int, int]]]:
    """The products of two literals that share a factor and form a word, and the terms that are left."""
    graph, singles = view.graph, []
    partners: dict[int, dict[int, int]] = {}
    for literal, weight in terms:
        node = literal >> 1
        is_product = graph.kinds[node] is Kind.AND and len(graph.fanins[node]) == 2 and not view.is_leaf(node)
        if not is_product:
            singles.append((literal, weight))
            continue
        x, y = graph.fanins[node]
        partners.setdefault(x, {})[y] = partners.setdefault(y, {})[x] = -weight if literal & 1 else weight
        singles += [(TRUE, weight)] * (literal & 1)
    rows = []
    while partners:
        # A control needs a wire for a moment and a word for long, so what is held had better be the word.
        control = max(partners, key=lambda x: (not view.is_leaf(x >> 1), len(partners[x]), -x))
        for other in (weights := partners.pop(control)):
            del partners[other][control]
        for weight, word in _words(view, weights, modulus):
            if len(word) < _SHORTEST_ROW:
                singles += [(graph.and_(control, bit), weight << i) for i, bit in enumerate(word)]
            else:
                rows += [Row(shift, word, control, weight < 0) for shift in truth.set_bits(abs(weight))]
    constant = sum(weight for literal, weight in singles if literal == TRUE)
    return rows, [*(term for term in singles if term[0] != TRUE), (TRUE, constant)]


def _words(view: View, weights: dict[int, int], modulus: int) -> list[tuple[int, tuple[int, ...]]]:
    """Runs of literals whose weights double, each below the modulus, with the weight of its first."""
    runs: list[tuple[int, list[int]]] = []
    by_next_weight: dict[int, list[int]] = {}
    for literal, weight in sorted(weights.items(), key=lambda term: abs(term[1])):
        if (run := by_next_weight.pop(weight, None)) is None:
            runs.append((weight, run := []))
        run.append(literal)
        by_next_weight[2 * weight] = run
    words = []
    for weight, run in runs:
        size = len(run) if most_of(view, run) < modulus else modulus.bit_length() - 1
        words += [(weight << i, tuple(run[i : i + size])) for i in range(0, len(run), size)]
    return words


def most_of(view: View, bits: Sequence[int]) -> int:
    """A bound on the word with these bits."""
    bundle = view.outline.bundle(bits[-1] >> 1)
    if isinstance(bundle, Remainder) and tuple(bundle.bits) == tuple(bits):
        return bundle.division.divisor - 1
    if view.is_small(bits):
        return max(view.values([(bit, 1 << i) for i, bit in enumerate(bits)]).rows)
    return (1 << len(bits)) - 1


def erase_factor(scope: Scope, product: Remainder) -> None:
    """Clear x, once `x * y % m` is held, if y is a small function that always has an inverse."""
    view, modulus = scope.view, product.division.divisor
    rows, singles = rows_of(view, [*product.total.terms, (TRUE, product.total.offset)], modulus)
    words = {row.word for row in rows}
    if (
        not modulus & 1
        or len(words) != 1
        or any(row.is_negative for row in rows)
        or any(w % modulus for _, w in singles)
    ):
        return
    (word,), controls = words, [row.control for row in rows]
    nodes = {bit >> 1 for bit in word}
    is_whole = len(nodes) == len(word) == len(product.bits) == modulus.bit_length()
    if not (is_whole and nodes <= scope.held.keys() and view.is_small(controls)):
        return
    factor = view.values([(row.control, 1 << row.shift) for row in rows])
    if nodes & {x >> 1 for x in factor.leaves} or any(math.gcd(y, modulus) > 1 for y in factor.rows):
        return
    inverse = view.table_bits(factor._replace(rows=[pow(y, -1, modulus) for y in factor.rows]))
    register = scope.use_up(word)
    with scope.holding(lambda: [scope.take()]) as top, scope.backwards():
        add_rows(
            scope, [*register, *top], [Row(i, tuple(product.bits), x) for i, x in enumerate(inverse)], modulus
        )
    scope.give_back(register)
