"""Division in place, and arithmetic on a remainder that has one more wire, at 0, on top."""

from __future__ import annotations

from collections.abc import Callable

from groverc.synth.narrow.recipe import Recipe, Wires
from groverc.synth.narrow.registers.adders import add_word, carry_out, negated
from groverc.synth.narrow.registers.constants import add_constant, flip_if_at_least
from groverc.synth.narrow.registers.controls import flip


def divide(recipe: Recipe, register: Wires, divisor: int) -> tuple[list[int], list[int]]:
    """The quotient and the remainder, on the register's wires and one more."""
    twos = (divisor & -divisor).bit_length() - 1
    odd = divisor >> twos
    size = odd.bit_length()
    if len(register) < twos + size:
        return [], list(register)
    bits = [*register[twos:], recipe.take()]
    quotient = _non_restoring(
        recipe, bits, size, lambda wires, controls: add_constant(recipe, wires, odd, controls)
    )
    return quotient, [*register[:twos], *bits[:size]]


def divide_by_word(recipe: Recipe, register: Wires, divisor: Wires) -> list[int]:
    """The remainder, for a divisor that is not 0. It takes as many more wires as the divisor has."""
    bits = [*register, *(recipe.take() for _ in divisor)]
    _non_restoring(
        recipe, bits, len(divisor), lambda wires, controls: add_word(recipe, wires, divisor, controls)
    )
    return bits[: len(divisor)]


def _non_restoring(
    recipe: Recipe, bits: Wires, size: int, add_divisor: Callable[[Wires, Wires], None]
) -> list[int]:
    """Each step's sign says whether the next adds or subtracts, and stays as a bit of the quotient."""
    signs: list[int] = []
    for low in reversed(range(len(bits) - size)):
        window = bits[low : low + size + 1]
        before = recipe.snapshot()
        for bit in window if signs else ():
            recipe.copy(signs[-1], bit)
        with recipe.undoing(before):
            add_divisor(negated(window), ())
        signs.append(window[-1])
    add_divisor(bits[:size], signs[-1:])
    return negated(signs[::-1])


def _reduce(recipe: Recipe, ring: Wires, modulus: int) -> None:
    """Take a number below twice the modulus to its remainder. The top wire says whether that changed it."""
    add_constant(recipe, ring, -modulus)
    add_constant(recipe, ring[:-1], modulus, ring[-1:])
    recipe.negate(ring[-1])


def double(recipe: Recipe, ring: Wires, modulus: int) -> list[int]:
    """For an odd modulus. The wires move up by one place."""
    moved = [ring[-1], *ring[:-1]]
    _reduce(recipe, moved, modulus)
    recipe.copy(moved[0], moved[-1])  # an even number turns odd only by being reduced
    return moved


def add_word_modulo(recipe: Recipe, ring: Wires, word: Wires, modulus: int, controls: Wires) -> None:
    """For a word below the modulus."""
    add_word(recipe, ring, word, controls)
    _reduce(recipe, ring, modulus)
    # It was reduced just where it is now below the word.
    *remainder, was_reduced = ring
    with carry_out(recipe, negated(remainder), word) as is_below:
        flip(recipe, was_reduced, [*controls, is_below, *negated(remainder[len(word) :])])


def add_constant_modulo(recipe: Recipe, ring: Wires, number: int, modulus: int, controls: Wires) -> None:
    if number := number % modulus:
        *remainder, wraps = ring
        flip_if_at_least(recipe, wraps, remainder, modulus - number, controls)
        add_constant(recipe, remainder, number, controls)
        add_constant(recipe, remainder, -modulus, [wraps])
        flip_if_at_least(recipe, wraps, negated(remainder), (1 << len(remainder)) - number, controls)
