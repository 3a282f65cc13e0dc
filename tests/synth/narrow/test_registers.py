"""Arithmetic on wires against Python's, at every room, and whatever the borrowed wires hold."""

import random

import pytest

from groverc import truth
from groverc.options import GATE_SETS
from groverc.synth.narrow.recipe import Recipe
from groverc.synth.narrow.registers import adders, constants, controls, modular, tables


def run(steps, bits):
    for step in steps:
        row = sum(
            (sum(bits[x >> 1] ^ x & 1 for x in parity) & 1) << j for j, parity in enumerate(step.operands)
        )
        bits[step.target] ^= step.table >> row & 1


def assert_computes(rng, write, sizes, draw, expected):
    """`write` may give the registers that the results are on. Anything else must be as it was."""
    spare = rng.choice([1, 3, 12])
    recipe = Recipe(rng.choice(GATE_SETS), sum(sizes), spare)
    wires = [2 * wire + rng.randrange(2) for wire in range(sum(sizes))]
    registers = [wires[sum(sizes[:i]) : sum(sizes[: i + 1])] for i in range(len(sizes))]
    results = write(recipe, *registers) or registers
    used = {x >> 1 for register in results for x in register}
    for point in recipe.points:
        width = recipe.given + point.scratch
        steps = recipe.steps(range(0, 2 * recipe.given, 2), range(2 * recipe.given, 2 * width, 2))
        for _ in range(12):
            numbers = draw()
            bits = [rng.randrange(2) * (wire < recipe.given) for wire in range(width)]
            for register, number in zip(registers, numbers, strict=True):
                for i, x in enumerate(register):
                    bits[x >> 1] = (number >> i ^ x) & 1
            before = bits[:]
            run(steps, bits)
            found = [sum((bits[x >> 1] ^ x & 1) << i for i, x in enumerate(each)) for each in results]
            assert found == expected(*numbers)
            assert all(bits[wire] == before[wire] for wire in range(width) if wire not in used)


@pytest.fixture(params=range(10))
def rng(request):
    return random.Random(request.param)


def mostly_on(rng, count):
    return (1 << count) - 1 if rng.random() < 0.6 else rng.getrandbits(count)


def test_a_flip_under_many_controls(rng):
    count = rng.randint(4, 20)
    every = (1 << count) - 1
    assert_computes(
        rng,
        lambda recipe, target, wires: controls.flip(recipe, target[0], wires),
        [1, count],
        lambda: (
            rng.randrange(2),
            every ^ rng.choice([0, 1 << rng.randrange(count), rng.getrandbits(count)]),
        ),
        lambda target, wires: [target ^ (wires == every), wires],
    )


def test_adding_and_comparing_a_constant(rng):
    size, count = rng.randint(1, 11), rng.randrange(3)
    number, on = rng.getrandbits(size), (1 << count) - 1

    def write(recipe, register, target, wires):
        constants.flip_if_at_least(recipe, target[0], register, number, wires)
        constants.add_constant(recipe, register, number, wires)
        adders.increment(recipe, register, wires)

    assert_computes(
        rng,
        write,
        [size, 1, count],
        lambda: (rng.choice([number, max(number - 1, 0), rng.getrandbits(size)]), 0, mostly_on(rng, count)),
        lambda x, _, wires: [(x + number + 1) % 2**size, x >= number, on] if wires == on else [x, 0, wires],
    )


def test_modular_doubling_and_adding(rng):
    modulus = rng.randrange(3, 400, 2)
    size, number = modulus.bit_length(), rng.randrange(modulus)
    short = rng.randint(1, size)

    def write(recipe, ring, word, control):
        ring = modular.double(recipe, ring, modulus)
        modular.add_word_modulo(recipe, ring, word, modulus, control)
        modular.add_constant_modulo(recipe, ring, number, modulus, control)
        return ring, word, control

    assert_computes(
        rng,
        write,
        [size + 1, short, 1],
        lambda: (rng.randrange(modulus), rng.randrange(min(modulus, 2**short)), mostly_on(rng, 1)),
        lambda x, y, on: [(2 * x + on * (y + number)) % modulus, y, on],
    )


def test_division_in_place(rng):
    size, divisor = rng.randint(8, 12), rng.choice([3, 6, 10, 12, 97, 100, 127])
    assert_computes(
        rng,
        lambda recipe, register: modular.divide(recipe, register, divisor),
        [size],
        lambda: [rng.getrandbits(size)],
        lambda x: list(divmod(x, divisor)),
    )


def test_a_table(rng):
    count, width = rng.randint(2, 8), rng.choice([1, 3])
    entries = [rng.getrandbits(width) for _ in range(1 << count)]
    columns = truth.columns(entries, width)
    assert_computes(
        rng,
        lambda recipe, outputs, address, on: tables.look_up(recipe, outputs, address, columns, on),
        [width, count, 1],
        lambda: (rng.getrandbits(width), rng.getrandbits(count), mostly_on(rng, 1)),
        lambda y, x, on: [y ^ on * entries[x], x, on],
    )
