"""Published files, from the folder that GROVERC_PUBLIC_DATA names."""

import hashlib
import os
from pathlib import Path

import pytest

from groverc.errors import GrovercError
from groverc.frontend import load, parse
from support.tables import truth_of

DATA = Path(os.environ.get("GROVERC_PUBLIC_DATA", ""))
pytestmark = pytest.mark.skipif(not DATA.name, reason="GROVERC_PUBLIC_DATA is not set")
MODELS = {"uf20-01.cnf": 8, "uf20-02.cnf": 29, "uf20-03.cnf": 1, "xor_longer.cnf": 1, "3sat.dimacs": 3}


def outputs(problem, code):
    return sum(bit << i for i, bit in enumerate(problem.graph.evaluate(problem.outputs, code)))


@pytest.mark.parametrize("name", MODELS)
def test_model_counts(name):
    assert sum(truth_of(load(DATA / "cnf" / name))) == MODELS[name]


def test_every_cnf_file_has_the_clauses_that_it_promises():
    paths = list((DATA / "cnf").glob("*.cnf"))
    assert paths
    assert [path.name for path in paths if load(path).warnings] == []


def test_colourings():
    text = "var c[11]: 0..3\nfor u, v in load('myciel3.col'):\n    require c[u] != c[v]"
    assert sum(truth_of(parse(text, folder=DATA / "graphs"))) == 12_480
    assert parse("var e: load('queen5_5.col')", folder=DATA / "graphs").unknowns[0].size == 160


def test_arithmetic_netlists():
    a, b = 0xDEADBEEF12345677, 0x9E3779B97F4A7C15
    assert outputs(load(DATA / "bristol/mult64.txt"), a | b << 64) == a * b % 2**64
    assert outputs(load(DATA / "aiger/multiplier.aig"), a | b << 64) == a * b
    assert outputs(load(DATA / "aiger/adder.aig"), a | b << 128) == a + b
    assert [outputs(load(DATA / "aiger/halfadder.aag"), code) for code in range(4)] == [0, 1, 1, 2]
    voter = load(DATA / "aiger/voter.aig")
    assert [voter.is_solution(2**ones - 1) for ones in (500, 501)] == [False, True]
    with pytest.raises(GrovercError, match="latch"):
        load(DATA / "aiger/toggle.aag")


def test_aes_gives_the_fips_197_vector():
    text = """
        var key: uint[128]
        aes = circuit("aes_128.txt")
        require aes(key, 0x00112233445566778899aabbccddeeff) == 0x69c4e0d86a7b0430d8cdb78070b4c55a
    """
    problem, key = parse(text, folder=DATA / "bristol"), 0x000102030405060708090A0B0C0D0E0F
    assert problem.is_solution(key)
    assert not problem.is_solution(key ^ 1)


def test_sha256_agrees_with_hashlib():
    start = 0x6A09E667BB67AE853C6EF372A54FF53A510E527F9B05688C1F83D9AB5BE0CD19
    found = outputs(load(DATA / "bristol/sha256.txt.gz"), 0x61626380 << 480 | 24 | start << 512)
    assert found.to_bytes(32) == hashlib.sha256(b"abc").digest()
