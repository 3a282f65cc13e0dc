"""A routine, run on every input, gives the table and leaves its scratch clean."""

from itertools import combinations, permutations
from random import Random

import pytest

from groverc.synth.permutations import in_place_routine, search

PRESENT = tuple(int(digit, 16) for digit in "c56b90ad3ef84712")
GIFT = tuple(int(digit, 16) for digit in "1a4c6f392db7508e")
CHI = tuple((x ^ ~(33 * x >> 1) & 33 * x >> 2) % 32 for x in range(32))
ASCON = tuple(bytes.fromhex("040b1f141a1509021b0508121d03061c1e13070e000d1118100c0119160a0f17"))


def checked(images):
    routine = in_place_routine(images)
    for x, image in enumerate(images):
        wires = [x >> j & 1 for j in range(routine.operands + routine.scratch)]
        for step in routine.steps:
            assert all(literal >> 1 != step.target for (literal,) in step.operands)
            assert step.zero != -1 or not wires[step.target]
            row = sum((wires[y >> 1] ^ y & 1) << j for j, (y,) in enumerate(step.operands))
            wires[step.target] ^= step.table >> row & 1
            assert step.zero != 1 or not wires[step.target]
        assert sum((wires[y >> 1] ^ y & 1) << j for j, y in enumerate(routine.results)) == image
        assert not any(wires[routine.operands :])
    return routine


def shuffled(bits, seed):
    return tuple(Random(seed).sample(range(1 << bits), 1 << bits))


def is_odd(images):
    return sum(a > b for a, b in combinations(images, 2)) % 2


@pytest.mark.parametrize(("images", "toffolis"), [(PRESENT, 4), (GIFT, 4), (CHI, 7), (ASCON, 7)])
def test_published_s_boxes_take_the_published_toffolis(images, toffolis):
    routine = checked(images)
    assert (routine.toffolis, routine.scratch) == (toffolis, 0)


def test_one_or_two_bits_take_no_toffoli():
    assert not any(checked(images).toffolis for size in (2, 4) for images in permutations(range(size)))


@pytest.mark.parametrize(("bits", "count", "most"), [(3, 20, 3), (4, 4, 8)])
def test_random_permutations(bits, count, most):
    for seed in range(count):
        images = shuffled(bits, seed)
        routine = checked(images)
        assert routine.toffolis <= most
        assert routine.scratch == (bits > 3 and is_odd(images))


def test_what_the_search_leaves_is_done_by_exchanges(monkeypatch):
    monkeypatch.setattr(search, "MAX_DEPTH", 1)
    assert checked((1, 7, *range(2, 7), 0, *range(8, 30), 31, 30)).toffolis == 15
    assert checked(shuffled(4, 100)).scratch == 1


@pytest.mark.parametrize("images", [PRESENT, CHI])
def test_negations_and_orders_of_bits_change_no_cost(images):
    random, bits = Random(0), len(images).bit_length() - 1

    def disguise():
        order, negated = random.sample(range(bits), bits), random.getrandbits(bits)
        return [sum((x >> i & 1) << j for j, i in enumerate(order)) ^ negated for x in range(1 << bits)]

    for _ in range(10):
        before, after = disguise(), disguise()
        routine = checked(tuple(after[images[x]] for x in before))
        assert len(routine.steps) == len(in_place_routine(images).steps)


@pytest.mark.parametrize("images", [(), (0,), (0, 1, 2), (0, 1, 1, 3), (0, 1, 2, 4), shuffled(6, 0)])
def test_other_tables_have_no_routine(images):
    assert in_place_routine(images) is None
