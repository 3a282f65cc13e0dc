"""Add 1 or a word to a register, modulo its size. To subtract, add to the negated wires."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from groverc.circuit.netlist import TOFFOLI
from groverc.synth.narrow.recipe import Recipe, UnsuitedError, Way, Wires
from groverc.synth.narrow.registers.controls import flip, one_control

_SHORT = 12


def negated(register: Wires) -> list[int]:
    return [literal ^ 1 for literal in register]


def increment(recipe: Recipe, register: Wires, controls: Wires) -> None:
    if len(register) == 1:
        flip(recipe, register[0], controls)
    elif register and not controls:
        increment(recipe, register[1:], register[:1])
        recipe.negate(register[0])
    elif register:
        recipe.choose(_INCREMENTS, register, controls, borrows=1)


def _bit_by_bit(recipe: Recipe, register: Wires, controls: Wires) -> None:
    for i in reversed(range(len(register))):
        flip(recipe, register[i], [*controls, *register[:i]])


def _with_a_carry(recipe: Recipe, register: Wires, controls: Wires, *, low: int | None) -> None:
    """A wire holds the carry out of the `low` first bits, or out of half of them."""
    if low is None:
        low = len(register) // 2
    elif len(register) > _SHORT or low >= len(register) or len(controls) + low < 2:
        raise UnsuitedError
    with one_control(recipe, [*controls, *register[:low]]) as carry:
        increment(recipe, register[low:], carry)
    increment(recipe, register[:low], controls)


_INCREMENTS: tuple[Way, ...] = (_bit_by_bit, *(partial(_with_a_carry, low=low) for low in (0, 1, 2, None)))


def _majorities(recipe: Recipe, register: Wires, word: Wires) -> list[int]:
    """Wire i of the result takes the carry into column i, XOR bit i of the word (Cuccaro et al.)."""
    carries = [recipe.take(), *word]
    for carry, bit, addend in zip(carries, register, word, strict=False):
        recipe.copy(addend, bit)
        recipe.copy(addend, carry)
        recipe.step(addend, TOFFOLI, [bit, carry])
    return carries


@contextmanager
def carry_out(recipe: Recipe, register: Wires, word: Wires) -> Iterator[int]:
    """The carry out of the sum of the word and as many low bits of the register."""
    before = recipe.snapshot()
    carries = _majorities(recipe, register, word)
    with recipe.undoing(before):
        yield carries[-1]


def add_word(recipe: Recipe, register: Wires, word: Wires, controls: Wires) -> None:
    """The word is no longer than the register."""
    recipe.choose((_ripple,), register, word, controls, borrows=1)


def _ripple(recipe: Recipe, register: Wires, word: Wires, controls: Wires) -> None:
    carries = _majorities(recipe, register, word)
    increment(recipe, register[len(word) :], [*controls, carries[-1]])
    for carry, bit, addend in reversed(list(zip(carries, register, word, strict=False))):
        recipe.step(addend, TOFFOLI, [bit, carry])
        flip(recipe, bit, [*controls, carry])
        recipe.copy(addend, bit)
        recipe.copy(addend, carry)
