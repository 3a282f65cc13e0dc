"""Permutations are found in many styles of logic, and every network keeps its functions."""

from dataclasses import dataclass
from functools import reduce
from operator import xor
from random import Random
from types import SimpleNamespace

import pytest

from groverc import truth
from groverc.logic.graph import Kind
from groverc.synth.constructions import construct
from groverc.synth.network import Network
from groverc.synth.passes import permutations
from groverc.synth.passes.permutations import replace_permutations
from groverc.synth.passes.rewrite import rewrite
from groverc.synth.style import Style


@dataclass(frozen=True)
class Box:
    images: tuple[int, ...]
    outputs: int

    def evaluate(self, operands):
        return self.images[sum(bit << j for j, bit in enumerate(operands))]


def make(network, images, operands):
    assert sorted(images) == list(range(1 << len(operands)))
    return network.macro(Box(images, len(operands)), operands)


@dataclass
class Bit:
    """A literal with Python's operators."""

    network: Network
    literal: int

    def __and__(self, other):
        return Bit(self.network, self.network.and_(self.literal, other.literal))

    def __xor__(self, other):
        return Bit(self.network, self.network.xor(self.literal, other.literal))

    def __invert__(self):
        return Bit(self.network, self.literal ^ 1)

    def __or__(self, other):
        return ~(~self & ~other)


def chi(*x):
    return [x[i] ^ ~x[(i + 1) % len(x)] & x[(i + 2) % len(x)] for i in range(len(x))]


def ascon(a, b, c, d, e):
    a, b, c, d, e = chi(a ^ e, b, c ^ b, d, e ^ d)
    return [a ^ e, b ^ a, ~c, d ^ c, e]


def with_temporaries(a, b, c, d):
    s = c ^ b
    t = a ^ b & s
    last = d ^ t
    u, v = s & t ^ b, s ^ last
    third, w = v ^ (d | u), u ^ ~d
    return [third ^ w, t ^ (w | v), third, last]


def updates(a, b, c, d):
    b ^= a & c
    a ^= b & d
    c ^= a | b
    d ^= c
    b ^= d
    return [~d, b, c ^ a & b, a]


def normal_form(bits, seed):
    images = Random(seed).sample(range(1 << bits), 1 << bits)
    columns = [sum((y >> j & 1) << x for x, y in enumerate(images)) for j in range(bits)]

    def box(*x):
        network = x[0].network

        def product(term):
            return network.all_(x[j].literal for j in truth.set_bits(term))

        terms = [truth.set_bits(truth.monomials(column, bits)) for column in columns]
        return [Bit(network, network.parity(map(product, column))) for column in terms]

    return box


def multiplexed(a, b, c):
    network = a.network
    x, y = (Bit(network, network.mux(a.literal, p.literal, q.literal)) for p, q in [(b, c), (c, b)])
    return [x, y, a ^ x & y]


def cipher(box, bits, layer, boxes=7, rounds=3):
    network = Network(2 * bits * boxes)
    inputs = [Bit(network, literal) for literal in network.inputs]
    size = bits * boxes
    state, key = inputs[:size], inputs[size:]
    for number in range(1, rounds + 1):
        network.line = number
        state = [y for i in range(boxes) for y in box(*state[i::boxes])]
        state = [state[bits * ((i + j) % boxes) + j] for j in range(bits) for i in range(boxes)]
        if layer == "mixing":
            rows = [state[i : i + boxes] for i in range(0, size, boxes)]
            state = [reduce(xor, (row[i], row[i - 1], row[i - 3])) for row in rows for i in range(boxes)]
        if layer != "wires":
            state = [x ^ key[(i + number) % size] for i, x in enumerate(state)]
    return network, [x.literal for x in state]


def replaced(network, roots, most_bits=5, samples=8):
    new, new_roots = replace_permutations(network, roots, most_bits, make)
    for code in map(Random(0).getrandbits, [len(network.inputs)] * samples):
        assert new.evaluate(new_roots, code) == network.evaluate(roots, code)
    return new, new_roots


def count(kinds, network, roots):
    return sum(network.kinds[node] in kinds for node in network.cone(roots))


STYLES = {
    "chi": (chi, 5),
    "chi on 3 bits": (chi, 3),
    "ascon": (ascon, 5),
    "temporaries": (with_temporaries, 4),
    "updates": (updates, 4),
    "multiplexers": (multiplexed, 3),
    "normal form": (normal_form(4, 0), 4),
    "normal form on 5 bits": (normal_form(5, 0), 5),
}


@pytest.mark.parametrize("layer", ["wires", "key", "mixing"])
@pytest.mark.parametrize("style", STYLES)
def test_every_s_box_is_found(style, layer):
    new, roots = replaced(*cipher(*STYLES[style], layer))
    assert count([Kind.AND, Kind.MUX], new, roots) == 0
    lines = [new.lines[node] for node in new.cone(roots) if new.kinds[node] is Kind.MACRO]
    assert lines == [1] * 7 + [2] * 7 + [3] * 7


@pytest.mark.parametrize("style", ["chi", "ascon", "temporaries", "normal form"])
def test_s_boxes_are_found_after_rewriting(style):
    network, roots = construct(*rewrite(*cipher(*STYLES[style], "mixing", rounds=2)), Style("toffoli"))
    assert count([Kind.AND, Kind.MUX], *replaced(network, roots)) == 0


def test_seeds_that_were_passed_over_get_their_turn(monkeypatch):
    monkeypatch.setattr(permutations, "_WORK_AT_FIRST", -1)
    assert count([Kind.AND], *replaced(*cipher(chi, 5, "key"))) == 0


def feistel(*x):
    left, right = x[:8], x[8:]
    return [*(right[i] ^ left[i - 1] & left[i - 4] ^ left[i - 2] for i in range(8)), *left]


def cubic_updates(a, b, c, d):
    a ^= b & c & d
    b ^= a & c
    c ^= a & d
    return [a, b, c, d ^ b]


@pytest.mark.parametrize(("box", "bits"), [(chi, 4), (chi, 7), (feistel, 16), (cubic_updates, 4)])
def test_other_logic_is_left_alone(box, bits):
    network, roots = cipher(box, bits, "key")
    assert replace_permutations(network, roots, 5, make) == (network, roots)


def test_no_table_is_wider_than_allowed():
    network, roots = cipher(chi, 5, "key")
    assert replace_permutations(network, roots, 4, make) == (network, roots)


def test_a_box_whose_input_is_read_again_is_left_alone():
    network, roots = cipher(chi, 5, "key", rounds=1)
    assert count([Kind.MACRO], *replaced(network, [*roots, network.inputs[0]])) == 6


def test_a_box_that_feeds_itself_is_left_alone():
    network = Network(5)
    a, b, c, d, other = (Bit(network, literal) for literal in network.inputs)
    first = a ^ ~b & c
    e = Bit(network, make(network, (1, 0, 3, 2), [first.literal, other.literal])[0])
    roots = [y.literal for y in chi(a, b, c, d, e)]
    assert count([Kind.MACRO], *replaced(network, roots, samples=64)) == 1


def test_random_networks_keep_their_functions(monkeypatch):
    # Updates are all replaced, with no search for their routines.
    monkeypatch.setattr(permutations, "in_place_routine", lambda _: SimpleNamespace(toffolis=0))
    finds = 0
    for seed in range(40):
        random, network = Random(seed), Network(8)
        state = [Bit(network, literal) for literal in network.inputs]
        earlier = state[:]
        for _ in range(random.randint(2, 10)):
            random.shuffle(state)
            if random.random() < 0.5:
                box, bits = random.choice(list(STYLES.values()))
                state[:bits] = box(*state[:bits])
            else:
                a, b = random.sample(earlier, 2)
                state[0] ^= random.choice([~state[1], state[1] ^ state[2], a, a & b])
            earlier += state
        roots = [x.literal for x in state[random.randint(0, 1) :]]
        finds += count([Kind.MACRO], *replaced(network, roots))
    assert finds > 20
