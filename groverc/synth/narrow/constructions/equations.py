"""Whether a sum has a given value. It need never be on the wires whole."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count

from groverc.logic.graph import TRUE, Kind, WeightedSum
from groverc.synth.narrow.constructions.accumulator import Accumulator
from groverc.synth.narrow.constructions.boolean import conditions_of
from groverc.synth.narrow.constructions.holding import Manner, manners
from groverc.synth.narrow.constructions.remainders import write_remainder
from groverc.synth.narrow.outline import Computed, LowBits, View, literals_of, sum_at
from groverc.synth.narrow.planner import Reading, Scope, Verdict
from groverc.synth.narrow.recipe import Wires
from groverc.synth.narrow.registers.controls import arity, conjoin, flip
from groverc.synth.narrow.sums import forms


def readings(view: View, node: int) -> Iterator[Reading]:
    graph = view.graph
    if graph.kinds[node] not in (Kind.EQUAL, Kind.AND) or view.outline.bundle(node):
        return
    graph.line = graph.lines[node]
    if (conditions := conditions_of(view, 2 * node)) != [2 * node]:
        yield from _of_low_bits(view, conditions)
        return
    for total, most in forms(view, sum_at(graph, graph.fanins[node][0] >> 1), cap=graph.data[node] + 1):
        wanted, terms = graph.data[node] - total.offset, total._replace(offset=0)
        # The two sides differ by no more than this, so they are equal if they agree modulo anything larger.
        gap = max(abs(wanted), abs(most - wanted), 1)
        width = gap.bit_length()
        if not view.sharing_words(literals_of(terms), Computed):
            yield partial(_by_columns, terms, wanted, width)
        moduli = _coprime_moduli(gap)
        is_shorter = moduli[0].bit_length() + len(moduli).bit_length() + 1 < width
        for manner in manners(view, bundles := view.bundles_under(literals_of(terms))):
            yield partial(_on_an_accumulator, terms, wanted, width, manner)
            if bundles and is_shorter:  # where no term reads a word, the columns are as narrow
                yield partial(_modulo_each, terms, wanted, moduli, manner)


def _of_low_bits(view: View, conditions: Sequence[int]) -> Iterator[Reading]:
    """An equation modulo a power of two."""
    word = view.outline.bundle(max(conditions, default=0) >> 1)
    if not isinstance(word, LowBits) or not set(word.bits) <= {literal & ~1 for literal in conditions}:
        return
    others = [literal for literal in conditions if literal & ~1 not in word.bits]
    wanted = sum((bit in conditions) << i for i, bit in enumerate(word.bits))
    if view.sharing_words([*others, *word.operands], Computed) or any(
        view.is_leaf(x >> 1) for x in word.bits
    ):
        return
    for total, _ in forms(view, word.total):
        rest = partial(_by_columns, total._replace(offset=0), wanted - total.offset, len(word.bits))
        yield partial(_after, view.graph.all_(others), rest)


def _after(condition: int, rest: Callable[[Scope], list[int]], scope: Scope) -> Verdict:
    if condition == TRUE:
        return rest(scope)
    flag = scope.take_flag()
    scope.flip_by(flag, condition)
    return [flag, *rest(scope)]


def _spelling(register: Wires, number: int) -> list[int]:
    return [wire ^ ~number >> i & 1 for i, wire in enumerate(register)]


def _on_an_accumulator(total: WeightedSum, wanted: int, width: int, hold: Manner, scope: Scope) -> Verdict:
    return _spelling(Accumulator(scope, width).add(total, hold), wanted)


def _by_columns(total: WeightedSum, wanted: int, width: int, scope: Scope) -> list[int]:
    """Each finished column is a condition, so its wire is soon scratch again."""
    accumulator = Accumulator(scope, width)
    columns = accumulator.columns(total.terms)

    def finished(i: int) -> int:
        accumulator.add_column(i, columns[i])
        accumulator.grow(i + 1)
        return _spelling(accumulator.wires, wanted)[i]

    return conjoin(scope, [False] * width, finished, arity(scope))


def _coprime_moduli(gap: int) -> list[int]:
    """With as few bits as can be, and a product above the gap. The largest comes first."""
    for bits in count(3):
        moduli: list[int] = []
        for modulus in range((1 << bits) - 1, 2, -1):
            if math.gcd(modulus, math.prod(moduli)) == 1:
                moduli.append(modulus)
                if math.prod(moduli) > gap:
                    return moduli
    raise AssertionError


def _modulo_each(
    total: WeightedSum, wanted: int, moduli: Sequence[int], hold: Manner, scope: Scope
) -> Verdict:
    """One running remainder after another, by the Chinese remainder theorem."""

    def remainder(modulus: int) -> list[int]:
        register = [scope.take() for _ in range((modulus - 1).bit_length())]
        write_remainder(scope, register, total, modulus, hold)
        return register

    def agrees(i: int) -> int:
        flag = scope.take_flag()
        with scope.holding(partial(remainder, moduli[i])) as register:
            flip(scope, flag, _spelling(register, wanted % moduli[i]))
        return flag

    return conjoin(scope, [False] * len(moduli), agrees, arity(scope))
