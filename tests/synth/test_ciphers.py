"""Random round functions under every objective, gate set and budget, on every input, against Python."""

import itertools
import os
import random

import pytest

from groverc.check import quick_check, sweep
from groverc.circuit.lower import Middle
from groverc.frontend import parse
from groverc.options import GATE_SETS, OBJECTIVES
from groverc.synth import Options
from support.candidates import candidates
from support.ciphers import FAMILIES, FLAWS, STYLES, random_cipher

SEEDS = int(os.environ.get("GROVERC_CIPHER_SEEDS", 12))
"""Twelve seeds meet every pair of an objective and a gate set, and of a family and a style."""
OPTIONS = list(itertools.product(OBJECTIVES, GATE_SETS))


def draw(seed):
    rng = random.Random(seed)
    objective, gates = OPTIONS[(seed + seed // 12) % 12]
    flaw = FLAWS[seed // 2 % 3] if (seed + seed // 24) % 2 else None
    small = {"width": 3, "rounds": 2} if seed < 12 else {}
    cipher = random_cipher(rng, family=FAMILIES[seed % 4], style=STYLES[seed % 3], flaw=flaw, **small)
    return cipher, Options(objective, gates, rng.choice([None, cipher.bits + rng.randint(1, 8)]))


@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_candidate_marks_what_python_accepts(seed):
    cipher, options = draw(seed)
    problem, solutions = parse(cipher.search), cipher.solutions()
    found = candidates(problem.graph, [problem.predicate], Middle(), options)
    assert found
    for candidate in found:
        synthesis = candidate.synthesis
        assert list(sweep(synthesis.netlist).codes()) == solutions, candidate.strategy
        assert quick_check(problem, synthesis.block, synthesis.width), candidate.strategy


@pytest.mark.parametrize("seed", range(24))
def test_the_generator_makes_bijections_and_near_misses(seed):
    flaw = (None, *FLAWS[:2])[seed % 3]
    cipher = random_cipher(random.Random(seed), flaw=flaw, width=3)
    images = {cipher.image(code) for code in range(1 << cipher.bits)}
    assert (images == set(range(1 << cipher.bits))) == (flaw is None)
