"""Whether a sum has a given value. It need never be on the wires whole."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from groverc.logic.arithmetic import Arithmetic
from groverc.logic.division import divide
from groverc.logic.graph import TRUE, Kind, WeightedSum
from groverc.logic.word import constant, from_literal, linear
from groverc.synth.narrow.constructions import boolean
from groverc.synth.narrow.constructions.accumulator import Accumulator
from groverc.synth.narrow.constructions.holding import Manner, manners
from groverc.synth.narrow.outline import Computed, LowBits, View, literals_of, sum_at
from groverc.synth.narrow.planner import Reading, Scope, Verdict
from groverc.synth.narrow.recipe import Wires
from groverc.synth.narrow.registers.controls import arity, conjoin
from groverc.synth.narrow.sums import forms

_WORTH_SPLITTING = 16
"""Bits of an accumulator."""


def readings(view: View, node: int) -> Iterator[Reading]:
    graph = view.graph
    if graph.kinds[node] not in (Kind.EQUAL, Kind.AND) or view.outline.bundle(node):
        return
    graph.line = graph.lines[node]
    if (conditions := boolean.conditions_of(view, 2 * node)) != [2 * node]:
        yield from _of_low_bits(view, conditions)
        return
    for total, most in forms(view, sum_at(graph, graph.fanins[node][0] >> 1), cap=graph.data[node] + 1):
        wanted, terms = graph.data[node] - total.offset, total._replace(offset=0)
        # The two sides differ by no more than this, so they are equal if they agree modulo anything larger.
        gap = max(abs(wanted), abs(most - wanted), 1)
        for manner in manners(view, view.bundles_under(literals_of(terms))):
            yield partial(_on_an_accumulator, terms, wanted, gap.bit_length(), manner)
        if not view.sharing_words(literals_of(terms), Computed):
            yield partial(_by_columns, terms, wanted, gap.bit_length())
        elif gap.bit_length() >= _WORTH_SPLITTING:
            yield from _modulo_coprime_numbers(view, terms, wanted, gap)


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


def _modulo_coprime_numbers(view: View, total: WeightedSum, wanted: int, gap: int) -> Iterator[Reading]:
    """Two short remainders in turn, by the Chinese remainder theorem. These are the cheapest to take."""
    power = 1 << gap.bit_length() // 2 + 1
    maths, agree = Arithmetic(view.graph), []
    for modulus in (power, power - 1):
        word = linear([(weight % modulus, from_literal(literal)) for literal, weight in total.terms])
        agree.append(maths.equal(divide(maths, word, constant(modulus))[1], constant(wanted % modulus)))
    if (both := view.graph.all_(agree)) > TRUE and not both & 1:
        yield from boolean.readings(view, both >> 1)
