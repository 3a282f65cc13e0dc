"""The cryptographic examples against hashlib and published vectors."""

import hashlib
import os
from functools import reduce
from operator import xor
from pathlib import Path

import pytest

import groverc
from groverc.synth import phase_oracle
from groverc.synth.options import Options

EXAMPLES = Path(__file__).parent.parent / "examples"
DATA = Path(os.environ.get("GROVERC_PUBLIC_DATA", ""))


def example(name, **params):
    return groverc.load(EXAMPLES / f"{name}.gq", params=params)


def found(problem):
    return [outcome.values for outcome in groverc.run(problem, seed=1).results if outcome.solution]


def neighbours(code, bits):
    return [code ^ 1 << i for i in range(bits)]


@pytest.mark.parametrize(("message", "unknown"), [(b"abc", 8), (b"\xff", 8), (bytes(range(200, 255)), 440)])
def test_sha256_agrees_with_hashlib(message, unknown):
    number, digest = int.from_bytes(message), int.from_bytes(hashlib.sha256(message).digest())
    problem = example("sha256", message=number, length=len(message), unknown=unknown, digest=digest)
    tail = number % 2**unknown
    assert problem.is_solution(tail)
    assert not problem.is_solution(tail ^ 1)


def test_run_completes_a_message_from_a_reduced_hash():
    assert found(example("sha256", rounds=2, unknown=10)) == [{"tail": int.from_bytes(b"abc") % 1024}]


def test_speck_agrees_with_its_published_vector():
    # Beaulieu et al., "The Simon and Speck Families of Lightweight Block Ciphers", appendix C.
    key = 0x1918_1110_0908_0100
    problem = example("speck", unknown=64, known=0, plaintext=0x6574_694C, ciphertext=0xA868_42F2)
    assert problem.is_solution(key)
    assert not any(map(problem.is_solution, neighbours(key, 64)))


def test_run_recovers_the_low_bits_of_a_speck_key():
    assert found(example("speck")) == [{"low": 0x100}]


def test_run_recovers_the_simplified_aes_key():
    assert found(example("simplified_aes")) == [{"key": 0xA73B}]


def test_simplified_aes_agrees_with_another_textbook_vector():
    assert example("simplified_aes", pairs=[(0xD728, 0x24EC)]).is_solution(0x4AF5)


def test_aes_agrees_with_appendix_b_of_fips_197():
    key, plaintext = 0x2B7E151628AED2A6ABF7158809CF4F3C, 0x3243F6A8885A308D313198A2E0370734
    problem = example("aes128", plaintext=plaintext, ciphertext=0x3925841D02DC09FBDC118597196A0B32)
    assert problem.is_solution(key)
    assert not problem.is_solution(key ^ 1)


def test_a_round_of_aes_takes_28_ands_for_each_s_box():
    problem = example("aes128", rounds=1)
    oracle = phase_oracle(problem.graph, problem.predicate, Options("t"))
    key = 0x000102030405060708090A0B0C0D0E0F
    assert marked_among(oracle.netlist, [key, *neighbours(key, 128)]) == [key]
    assert oracle.cost.t <= 4 * (20 * 28 + 127)


def marked_among(netlist, codes):
    """Runs the netlist on all the codes at once: bit k of each wire belongs to codes[k]."""
    ones = (1 << len(codes)) - 1
    wires = [sum((code >> i & 1) << k for k, code in enumerate(codes)) for i in range(netlist.width)]

    def parity(literals):
        return reduce(xor, (wires[literal >> 1] ^ ones * (literal & 1) for literal in literals))

    def every(words):
        return reduce(lambda a, b: a & b, words, ones)

    for step in netlist.compute:
        operands = [parity(operand) for operand in step.operands]
        for row in range(1 << len(operands)):
            if step.table >> row & 1:
                wires[step.target] ^= every(x if row >> j & 1 else ~x for j, x in enumerate(operands))
    marks = reduce(xor, (every(parity([literal]) for literal in cube) for cube in netlist.marks[0]))
    return [code for k, code in enumerate(codes) if marks >> k & 1]


@pytest.mark.skipif(not DATA.name, reason="GROVERC_PUBLIC_DATA is not set")
def test_the_aes_oracle_marks_the_fips_197_key_alone_within_its_t_count():
    key = 0x000102030405060708090A0B0C0D0E0F
    text = """
aes = circuit("aes_128.txt")
var key: uint[128]
require aes(key, 0x00112233445566778899aabbccddeeff) == 0x69c4e0d86a7b0430d8cdb78070b4c55a
"""
    problem = groverc.parse(text, folder=DATA / "bristol")
    oracle = phase_oracle(problem.graph, problem.predicate, Options("t"))
    assert marked_among(oracle.netlist, [key, *neighbours(key, 128)]) == [key]
    assert oracle.cost.t <= 26_108
    assert oracle.cost.rotations == 0
