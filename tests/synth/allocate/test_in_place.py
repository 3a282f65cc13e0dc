"""Designs of several kinds run in place: right by Python's evaluation, and no wider for more rounds."""

import random

import pytest

import groverc
from groverc.check import quick_check
from groverc.circuit.lower import Lowering, Middle
from groverc.frontend import parse
from groverc.synth import pipeline
from groverc.synth.allocate import Placement
from groverc.synth.allocate.in_place.elimination import eliminate
from groverc.synth.candidate import Candidate
from groverc.synth.style import Style

KEY_BITS = 16
PRELUDE = """
S = [12, 6, 9, 0, 1, 10, 2, 11, 3, 8, 5, 13, 4, 14, 7, 15]
def nibbles(x):
    return S[x % 16] | S[x >> 4] << 4
def add(xs, ys):
    carry, bits = False, []
    for x, y in zip(xs, ys):
        bits += [x ^ y ^ carry]
        carry = (x and y) or (carry and (x ^ y))
    return bits
def f(key):
    k, j, a, b, c = key % 256, key >> 8, 0x3A, 0xC5, 0x71
"""
ROUND = "    for r in range(rounds):\n        "
# The body of f, and the most wires that it may take: its live values, and scratch.
DESIGNS = {
    "and-rotate": (ROUND + "a, b, k, j = b ^ rotl(a, 1, 8) & rotl(a, 3, 8) ^ k, a, j, k ^ rotl(j, 1, 8)", 33),
    "add-rotate-xor": (ROUND + "a = (rotr(a, 3, 8) + b) % 256 ^ k; b = rotl(b, 2, 8) ^ a; k, j = j, k", 33),
    "subtraction": (ROUND + "a = (a - (b ^ k)) % 256; b = (b - rotl(a, 3, 8) - j) % 256", 48),
    "shared round keys": (
        ROUND + "a = (a + ((b << 1) ^ (k + 2 * r + 1))) % 256; b = (b + ((a >> 2) ^ (k + 2 * r + 1))) % 256",
        56,
    ),
    "sum under boxes": (ROUND + "a, b, k, j = b ^ rotl(nibbles((a + k) % 256), 3, 8), a, j, k", 40),
    "boxes": (ROUND + "a, b = nibbles(a ^ k), nibbles(b ^ j); a ^= rotl(b, 3, 8); b ^= rotl(a, 1, 8)", 33),
    "boxes in the key": (ROUND + "a = rotl(nibbles(a ^ k), 2, 8); k, j = nibbles(j) ^ r, k", 33),
    "keys first": (
        "    keys = []\n" + ROUND + "k, j = (j + k) % 256, rotl(k, 3, 8); keys += [k]\n"
        "    for k in keys:\n        a = (a + b) % 256 ^ k; b = rotl(b, 1, 8) ^ a",
        42,
    ),
    "choice and majority": (
        ROUND + "a, b, c, k, j = (j + (a & b ^ ~a & c) + (a & b ^ a & k ^ b & k) + 0x5A) % 256, a, b, c, k",
        56,
    ),
    "chi": (
        "    a, b, c = k, j, k ^ rotl(j, 1, 8)\n" + ROUND + "a, b, c = a ^ ~b & c, b ^ ~c & a, c ^ ~a & b\n"
        "        a, b, c = a ^ rotl(a, 1, 8) ^ rotl(a, 3, 8), rotl(b, 2, 8) ^ c, rotl(c, 5, 8) ^ r",
        45,
    ),
    "triangular": (
        ROUND + "k, j = (j ^ (k | j) << 1) % 256, (k ^ j ^ (k & j) << 2) % 256; k = rotl(k, 3, 8)\n"
        "    a, b = k, j",
        18,
    ),
    "carry chains": (
        "    x, y = [(k >> i) % 2 == 1 for i in range(8)], [(j >> i) % 2 == 1 for i in range(8)]\n"
        + ROUND
        + "x = add(x[3:] + x[:3], y); y = [p ^ q for p, q in zip(y[-2:] + y[:-2], x)]\n"
        "    a, b = sum(x[i] << i for i in range(8)), sum(y[i] << i for i in range(8))",
        18,
    ),
}


def placed(problem, placement):
    style = Style("toffoli", in_place=True, erases=placement.erases)
    network = pipeline.to_network(*pipeline.simplify(problem.graph, [problem.predicate], style)[0], style)
    return network, pipeline.to_netlist(*network, style, Middle(), placement, ())[0]


def in_place(body, rounds, key):
    """The netlist that searches for the key, and Python's own predicate."""
    text = f"rounds = {rounds}{PRELUDE}{body}\n    return a, b\n"
    scope = {"rotl": groverc.rotl, "rotr": groverc.rotr}
    exec(text, scope)
    problem = parse(f"{text}var key: uint[{KEY_BITS}]\nrequire f(key) == {scope['f'](key)}")
    _, netlist = placed(problem, Placement(spend="gates"))
    return netlist, lambda code: scope["f"](code) == scope["f"](key)


def marks(netlist, code):
    wires = [code >> i & 1 for i in range(netlist.width)]
    for step in netlist.compute:
        row = sum(
            sum(wires[x >> 1] ^ x & 1 for x in parity) % 2 << j for j, parity in enumerate(step.operands)
        )
        assert step.zero >= 0 or not wires[step.target]
        wires[step.target] ^= step.table >> row & 1
        assert step.zero <= 0 or not wires[step.target]
    return sum(all(wires[x >> 1] ^ x & 1 for x in cube) for cube in netlist.marks[0]) % 2 == 1


@pytest.mark.parametrize("name", DESIGNS)
def test_more_rounds_take_no_more_wires(name):
    (body, most), key = DESIGNS[name], 0x9D27
    few, _ = in_place(body, 8, key)
    many, is_solution = in_place(body, 16, key)
    assert many.width <= few.width <= most
    for code in (key, *(key ^ 1 << i for i in range(KEY_BITS))):
        assert marks(many, code) == is_solution(code)


def test_spare_qubits_buy_fewer_t_gates():
    images = list(range(64))
    random.Random(0).shuffle(images)
    problem = parse(f"""
var k[3]: uint[6]
a, b = k[0], k[1]
for r in range(4):
    a, b = {images}[a ^ k[2]], {images}[b ^ a]
require (a, b) == (5, 9)
""")
    costs = []
    for spare in (0, 12, 48):
        network, netlist = placed(problem, Placement(spend="gates", erases=True, spare=spare))
        oracle = Candidate(netlist, Middle(), Lowering("clifford+t", erases=True), "", network).synthesis
        quick_check(problem, oracle.block, oracle.width)
        costs.append(oracle.cost)
        assert oracle.width <= costs[0].qubits + spare
    assert costs[0].t > costs[1].t > costs[2].t


def apply(columns, rows):
    copies, places = eliminate(tuple(tuple(sorted(column)) for column in columns), rows)
    wires = [{j} for j in range(len(columns))]
    for control, target in copies:
        wires[target] ^= wires[control]
    assert [wires[j] for j in places] == [{j for j, x in enumerate(columns) if i in x} for i in range(rows)]
    return len(copies)


@pytest.mark.parametrize("seed", range(10))
def test_elimination_puts_each_row_on_a_wire(seed):
    rng, size = random.Random(seed), 3 + 3 * seed
    columns = [{j} for j in range(size)]
    for _ in range(size * seed):
        source, target = rng.sample(range(size), 2)
        columns[target] ^= columns[source]
    rows = size - seed % 3
    apply([{i for i in column if i < rows} for column in columns], rows)


def test_a_map_through_column_parities_stays_sparse():
    # Each of 5 * 80 bits takes in the parities of two neighbouring columns.
    columns = [set() for _ in range(400)]
    for row in range(400):
        x, z = row // 5 % 5, row // 25
        parities = (5 * z + (x - 1) % 5, 5 * ((z - 1) % 16) + (x + 1) % 5)
        for wire in (row, *(5 * column + y for column in parities for y in range(5))):
            columns[wire].add(row)
    assert apply(columns, 400) < 7 * 400
