"""Write each kind of word; and read a node once the words beneath it are held."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from groverc.logic.graph import TRUE, WeightedSum
from groverc.synth.narrow.constructions.accumulator import Accumulator
from groverc.synth.narrow.constructions.boolean import conditions_of
from groverc.synth.narrow.constructions.holding import Manner, manners
from groverc.synth.narrow.constructions.remainders import write_remainder
from groverc.synth.narrow.outline import Bundle, Divided, Entry, LowBits, Remainder, View, literals_of
from groverc.synth.narrow.planner import Reading, Scope, Verdict, Writing
from groverc.synth.narrow.recipe import UnsuitedError
from groverc.synth.narrow.registers.tables import look_up
from groverc.synth.narrow.sums import forms, forms_modulo


def readings(view: View, node: int) -> Iterator[Reading]:
    bundle = view.outline.bundle(node)
    if isinstance(bundle, Entry):
        alone = Entry([2 * node], bundle.operands, [bundle.columns[bundle.bits.index(2 * node)]])
        for manner in _manners_under(view, bundle.operands):
            yield partial(_one_column, alone, manner)
    elif bundles := view.bundles_under([2 * node], through_tests=True):
        for manner in manners(view, bundles):
            yield from (
                partial(_above_words, node, bundles, manner, on_a_flag) for on_a_flag in (False, True)
            )


def _manners_under(view: View, literals: Sequence[int]) -> list[Manner]:
    return manners(view, view.bundles_under(literals))


def _above_words(node: int, bundles: list[Bundle], hold: Manner, on_a_flag: bool, scope: Scope) -> Verdict:
    """With a flag of its own, the node is undone together with the words and not once more before."""
    hold(scope, bundles)
    conditions = conditions_of(scope.view, 2 * node)
    if all(literal >> 1 in scope.held for literal in conditions):
        return scope.wires(conditions)
    if scope.view.bundles_under([2 * node], through_tests=True):
        raise UnsuitedError  # a later word has overwritten an earlier one
    if not on_a_flag:
        return partial(scope.flip_by, literal=2 * node)
    scope.flip_by(flag := scope.take_flag(), 2 * node, is_last=True)
    return [flag]


def _address(scope: Scope, entry: Entry, hold: Manner) -> list[int]:
    hold(scope, scope.view.bundles_under(entry.operands))
    return scope.hold_apart(entry.operands)


def _one_column(entry: Entry, hold: Manner, scope: Scope) -> Verdict:
    address = _address(scope, entry, hold)
    return lambda target: look_up(scope, [target], address, entry.columns)


def writings(view: View, bundle: Bundle) -> Iterator[Writing]:
    if isinstance(bundle, Entry):
        for manner in _manners_under(view, bundle.operands):
            yield partial(_entry, bundle, manner)
    if isinstance(bundle, LowBits):
        for total, _ in forms(view, bundle.total):
            for manner in _manners_under(view, literals_of(total)):
                yield partial(_low_bits, total, manner)
    if isinstance(bundle, Remainder):
        modulus = bundle.division.divisor
        for total in dict.fromkeys(
            [bundle.total, *(x.total for x in forms_modulo(view, bundle.total, modulus))]
        ):
            for manner in _manners_under(view, literals_of(total)):
                yield partial(_running_remainder, total, modulus, manner)
    if isinstance(bundle, Divided):
        for manner in manners(view, [bundle]):
            if manner.divides:
                yield partial(_copy, bundle, manner)


def _entry(entry: Entry, hold: Manner, scope: Scope, register: list[int]) -> None:
    with scope.holding(partial(_address, scope, entry, hold)) as address:
        look_up(scope, register, address, entry.columns)


def _low_bits(total: WeightedSum, hold: Manner, scope: Scope, register: list[int]) -> None:
    Accumulator(scope, len(register), register).add(total, hold)


def _running_remainder(
    total: WeightedSum, modulus: int, hold: Manner, scope: Scope, register: list[int]
) -> None:
    write_remainder(scope, register, total, modulus, hold)


def _copy(bundle: Bundle, hold: Manner, scope: Scope, register: list[int]) -> None:
    with scope.holding(partial(hold, scope, [bundle])):
        for bit, wire in zip(bundle.bits, register, strict=True):
            if bit <= TRUE:
                scope.flip_by(wire, bit)
            else:
                scope.copy(scope.wires([bit])[0], wire)
