"""Compare a register with a constant, and add a constant to it."""

from __future__ import annotations

from groverc import truth
from groverc.circuit.netlist import TOFFOLI
from groverc.synth.narrow.recipe import Recipe, UnsuitedError, Wires
from groverc.synth.narrow.registers.adders import add_word, increment, negated
from groverc.synth.narrow.registers.controls import flip, one_control
from groverc.synth.narrow.registers.tables import look_up

_MOST_LOOKED_UP = 5


def _trailing_zeros(number: int) -> int:
    return (number & -number).bit_length() - 1


def flip_if_at_least(recipe: Recipe, target: int, register: Wires, bound: int, controls: Wires = ()) -> None:
    if bound <= 0:
        flip(recipe, target, controls)
    elif bound < 1 << len(register):
        low = _trailing_zeros(bound)
        bits = register[low:]
        recipe.choose(_COMPARISONS, [target], bits, controls, borrows=len(bits), bound=bound >> low)


def _by_cubes(recipe: Recipe, target: Wires, register: Wires, controls: Wires, *, bound: int) -> None:
    """One cube for each place at which the register can first exceed the bound, and one for equality."""
    equal = list(controls)
    for i in reversed(range(len(register))):
        if not bound >> i & 1:
            flip(recipe, target[0], [*equal, register[i]])
        equal.append(register[i] ^ ~bound >> i & 1)
    flip(recipe, target[0], equal)


def _by_clean_chain(recipe: Recipe, target: Wires, register: Wires, controls: Wires, *, bound: int) -> None:
    """From the low end, each bit joins by an AND where the bound has a 1, and by an OR where it has a 0."""
    before, verdict = recipe.snapshot(), register[0]
    for i in range(1, len(register)):
        is_or = ~bound >> i & 1
        recipe.step(wire := recipe.take(), TOFFOLI, [register[i] ^ is_or, verdict ^ is_or])
        verdict = wire ^ is_or
    with recipe.undoing(before):
        flip(recipe, target[0], [*controls, verdict])


def _by_borrowed_chain(
    recipe: Recipe, target: Wires, register: Wires, controls: Wires, *, bound: int
) -> None:
    """The same chain toggles borrowed wires, each read before and after (Häner, Roetteler and Svore)."""
    chain = [register[0], *recipe.idle([*target, *register, *controls], len(register) - 1)]
    if not 1 < len(chain) == len(register):
        raise UnsuitedError
    flip(recipe, target[0], [*controls, chain[-1]])
    before = recipe.snapshot()
    for i in range(len(chain) - 1, 1, -1):
        recipe.step(chain[i], TOFFOLI, [register[i] ^ ~bound >> i & 1, chain[i - 1]])
    for i in range(1, len(chain)):
        is_or = ~bound >> i & 1
        recipe.step(chain[i], TOFFOLI, [register[i] ^ is_or, chain[i - 1] ^ is_or])
        if is_or:
            recipe.negate(chain[i])
    with recipe.undoing(before):
        flip(recipe, target[0], [*controls, chain[-1]])


_COMPARISONS = (_by_cubes, _by_clean_chain, _by_borrowed_chain)


def add_constant(recipe: Recipe, register: Wires, number: int, controls: Wires = ()) -> None:
    """Modulo the register's size."""
    number %= 1 << len(register)
    if number:
        low = _trailing_zeros(number)
        bits = register[low:]
        recipe.choose(_ADDITIONS, bits, controls, borrows=len(bits) // 2 + 1, number=number >> low)


def _by_signed_digits(recipe: Recipe, register: Wires, controls: Wires, *, number: int) -> None:
    for i in range(len(register)):
        if number >> i & 1:
            starts_a_run = number >> i + 1 & 1
            increment(recipe, negated(register[i:]) if starts_a_run else register[i:], controls)
            number += 1 << i if starts_a_run else -1 << i


def _by_halves(recipe: Recipe, register: Wires, controls: Wires, *, number: int) -> None:
    half = len(register) // 2
    if not half:
        raise UnsuitedError
    low, high, before = register[:half], register[half:], recipe.snapshot()
    flip_if_at_least(recipe, carry := recipe.take(), low, (1 << half) - number % (1 << half), controls)
    with recipe.undoing(before):
        increment(recipe, high, [carry])
    add_constant(recipe, high, number >> half, controls)
    add_constant(recipe, low, number, controls)


def _by_looking_up(recipe: Recipe, register: Wires, controls: Wires, *, number: int) -> None:
    """From the top, each bit is flipped by a function of those below it."""
    if len(register) > _MOST_LOOKED_UP + 1:
        raise UnsuitedError
    for i in reversed(range(len(register))):
        column = sum((x + number >> i & 1) << x for x in range(1 << i))
        look_up(recipe, [register[i]], register[:i], [column], controls)


def _from_a_register(recipe: Recipe, register: Wires, controls: Wires, *, number: int) -> None:
    before, word = recipe.snapshot(), [recipe.take() for _ in range(number.bit_length())]
    for i in truth.set_bits(number):
        flip(recipe, word[i], controls)
    with recipe.undoing(before):
        add_word(recipe, register, word, ())


def _under_one_control(recipe: Recipe, register: Wires, controls: Wires, *, number: int) -> None:
    if len(controls) < 2:
        raise UnsuitedError
    with one_control(recipe, controls) as control:
        add_constant(recipe, register, number, control)


_ADDITIONS = (_by_signed_digits, _by_halves, _by_looking_up, _from_a_register, _under_one_control)
