"""Reduced ciphers, compiled in place: they are proved, and their mutants are caught."""

import math
import random
from functools import cache
from itertools import islice

import pytest

from groverc import rotl, rotr
from groverc.check import proof, quick_check, verify_gates
from groverc.check.claims.claim import claim_about
from groverc.check.claims.explain import fault_in
from groverc.circuit.lower import Lowering, Middle, lower
from groverc.circuit.peephole import absorb_negations
from groverc.errors import InternalError
from groverc.frontend import parse
from groverc.synth.allocate import Placement
from groverc.synth.pipeline import simplify, to_netlist, to_network
from groverc.synth.style import Style

CIPHERS = {
    "add-rotate-xor": """
x, y, k = 0x574, 0x94C, [(key >> 12 * i) % 2**12 for i in range(4)]
for i in range(8):
    x = (rotr(x, 7, 12) + y) % 2**12 ^ k[0]
    y = rotl(y, 2, 12) ^ x
    k = k[1:] + [(k[0] + rotl(k[1], 3, 12) + i) % 2**12]
value = x << 12 | y
""",
    "feistel": """
x, y, k = 0x696, 0xE75, [(key >> 12 * i) % 2**12 for i in range(4)]
for i in range(14):
    x, y = y ^ rotl(x, 1, 12) & rotl(x, 8, 12) ^ rotl(x, 2, 12) ^ k[0], x
    k = k[1:] + [k[0] ^ rotr(k[3], 3, 12) ^ i]
value = x << 12 | y
""",
    "table": """
sbox = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]
value = 0
for r in range(6):
    value ^= rotl(key, 19 * r % 48, 48) % 2**24
    nibbles = [sbox[(value >> 4 * i) % 16] for i in range(6)]
    value = sum((nibbles[i] >> j) % 2 << 6 * j + i for i in range(6) for j in range(4))
value ^= key >> 24
""",
    "sponge": """
s = [(key >> 10 * i) % 2**10 for i in range(5)]
for r in range(4):
    s = [s[i] ^ ~s[i - 4] & s[i - 3] for i in range(5)]
    s = [rotl(s[i] ^ rotl(s[i], 1, 10) ^ rotl(s[i], 3, 10), 2 * i, 10) ^ r for i in range(5)]
value = s[0] << 16 | s[1] << 6 | s[2] % 64
""",
    "hash": """
w = [(key >> 8 * i) % 256 for i in range(6)]
a, b, c, d = 0x67, 0x85, 0x72, 0x3A
for i in range(8):
    t = (d + (a & b ^ ~a & c) + (rotr(a, 2, 8) ^ rotr(a, 5, 8)) + w[i % 6] + 37 * i) % 256
    a, b, c, d = t, a, (b + t) % 256, c
value = (a + 0x67) % 256 << 16 | b << 8 | c
""",
}
KEY, MUTANTS = 0x5A3C_96E1_0F7B, 2
IN_PLACE = Style("toffoli", in_place=True)


@cache
def problem_of(name):
    """The search for a key that gives what Python makes of KEY."""
    names = {"key": KEY, "rotl": rotl, "rotr": rotr}
    exec(CIPHERS[name], names)
    return parse(f"var key: uint[48]{CIPHERS[name]}require value == {names['value']}")


def compiled(problem, style, placement, lowering, middle):
    """By one strategy, since trying them all takes longer than the proof."""
    network = to_network(*simplify(problem.graph, [problem.predicate], style)[0], style)
    netlist, _ = to_netlist(*network, style, middle, placement, ())
    *parts, phase = lower(absorb_negations(netlist), middle, lowering)
    assert phase == 0
    return [gate for part in parts for gate in part], netlist.width


@cache
def oracle_of(name):
    return compiled(problem_of(name), IN_PLACE, Placement(spend="gates"), Lowering("toffoli"), Middle())


@pytest.mark.parametrize("name", CIPHERS)
def test_a_cipher_is_proved_block_by_block(name):
    verdict = verify_gates(problem_of(name), *oracle_of(name))
    assert verdict.proved and verdict.method == "blocks"
    quick_check(problem_of(name), *oracle_of(name))


@pytest.mark.parametrize("name", ["add-rotate-xor", "table", "hash"])
def test_a_cipher_that_keeps_its_products_is_proved_and_raises_no_alarm(name):
    problem = problem_of(name)
    oracle = compiled(problem, Style("native"), Placement(), Lowering("native"), Middle())
    assert verify_gates(problem, *oracle).proved
    quick_check(problem, *oracle)


def test_a_field_inversion_that_frees_its_wires_is_proved():
    problem = parse("""
powers = [1]
for _ in range(254):
    powers += [powers[-1] ^ (powers[-1] << 1) % 256 ^ 0x1B * (powers[-1] >> 7)]
sbox = [0x63] * 256
for i in range(255):
    sbox[powers[i]] = powers[-i % 255] ^ 0x63
var key: uint[48]
a, b = 0, 1
for i in range(3):
    a, b = sbox[a ^ key[16 * i:16 * i + 8]], sbox[b ^ key[16 * i + 8:16 * i + 16]]
    a, b = b ^ rotl(a, 1, 8), a
require a == 7 and b == 9
""")
    oracle = compiled(problem, IN_PLACE, Placement(spend="gates"), Lowering(erases=True), Middle(outputs=1))
    assert verify_gates(problem, *oracle, kind="flip").method == "blocks"


def mutants(name, generator):
    """Circuits with a gate dropped or moved to another qubit, in one half or in both, that miss the key."""
    problem, (gates, width) = problem_of(name), oracle_of(name)
    half = next(i for i, gate in enumerate(gates) if gate.name == "h" or gate != gates[~i])
    while True:
        at = generator.randrange(half)
        qubits = list(gates[at].qubits)
        qubits[generator.randrange(len(qubits))] = generator.choice(sorted(set(range(width)) - set(qubits)))
        new = generator.choice([[], [gates[at]._replace(qubits=tuple(qubits))]])
        mirror = generator.choice([new, new, new, [gates[~at]]])
        mutant = [*gates[:at], *new, *gates[at + 1 : ~at], *mirror, *gates[len(gates) - at :]]
        if fault_in(claim_about(problem, mutant, width, None, "phase", math.pi, None), KEY):
            yield mutant


@pytest.mark.parametrize("name", ["feistel", "table", "sponge", "hash"])
def test_mutants_are_caught(name, monkeypatch):
    monkeypatch.setattr(proof, "_SEARCH_CONFLICTS", 10)
    monkeypatch.setattr(proof, "_ROUNDS", 1)
    monkeypatch.setattr(proof, "MAX_BITS", 0)
    problem, (_, width) = problem_of(name), oracle_of(name)
    assert problem.is_solution(KEY)
    for mutant in islice(mutants(name, random.Random(name)), MUTANTS):
        with pytest.raises(InternalError, match="wrong oracle"):
            quick_check(problem, mutant, width)
        verdict = verify_gates(problem, mutant, width)
        assert not verdict.proved and (verdict.counterexample or "no counterexample" in verdict.reason)
