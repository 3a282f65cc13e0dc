"""An oracle says so where simplifying has laid the answer bare."""

from pathlib import Path

import pytest

import groverc

ROOT = Path(__file__).parents[2]
PRIMES = [n for n in range(3, 200) if all(n % d for d in range(2, n))]
SQUARES = [n * n % 211 for n in range(40)]


def shows_answer(oracle):
    return any("shows the answer" in note and "needed no search" in note for note in oracle.notes)


@pytest.mark.parametrize(
    "text",
    [
        (ROOT / "benchmarks/problems/arx16.gq").read_text(),
        (ROOT / "examples/sudoku.gq").read_text(),
        "var x: uint[8]\nrequire x + 5 == 12",
        "var x: uint[8]\nrequire x ^ 5 == 12",
        "var x: uint[8]\nrequire x * 37 % 256 == 11",
        "var a, b, c: uint[1]\nvar d: uint[2]\nrequire d == 2 and a != b and b + 2 != d and c != a",
        'var colour: ["red", "green", "blue"]\nrequire colour == "blue"',
        f"var p: {PRIMES}\nrequire p == 97",
        f"var p: {PRIMES}\nrequire 50 < p < 90",
        f"var i: 0..39\nrequire {SQUARES}[i] > 180",
        "p cnf 3 3\n1 0\n-1 2 0\n-2 -3 0\n",
    ],
)
@pytest.mark.parametrize("optimize", ["cx", "t"])
def test_a_note_says_when_the_oracle_shows_the_answer(text, optimize):
    oracle = groverc.compile(groverc.parse(text), optimize=optimize)
    for each in (oracle, oracle.phase(), oracle.bit(), oracle.search(), groverc.estimate(oracle)):
        assert shows_answer(each)


@pytest.mark.parametrize(
    "text",
    [
        "var x: uint[4]\nrequire x == 11",
        "var x: 0..2\nrequire x == 1",
        "a & ~b & c",
        "var p, q: uint[4]\nrequire p * q == 143",
        (ROOT / "benchmarks/problems/queens4.gq").read_text(),
        (ROOT / "benchmarks/problems/lookup64.gq").read_text(),
        (ROOT / "benchmarks/problems/sat12.cnf").read_text(),
    ],
)
def test_no_note_for_a_real_search_or_a_stated_answer(text):
    assert groverc.compile(groverc.parse(text)).notes == ()
