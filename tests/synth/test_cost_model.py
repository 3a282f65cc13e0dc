import random

import pytest

from groverc.circuit.lower import Middle
from groverc.frontend import parse
from groverc.synth import Options
from groverc.synth.options import GATE_SETS
from support.candidates import candidates
from support.families import random_family


@pytest.mark.parametrize("seed", range(4))
def test_the_model_counts_the_gates_that_lowering_gives(seed):
    problem = parse(random_family(random.Random(seed)).text)
    for candidate in candidates(
        problem.graph, [problem.predicate], Middle(), Options("t", GATE_SETS[seed % 3])
    ):
        counts, cost = candidate.counts, candidate.synthesis.cost
        # Lowering only cancels or merges gates after that.
        assert counts.cx >= cost.cx >= 0.8 * counts.cx
        assert counts.t >= cost.t >= 0.7 * counts.t
        assert counts.rotations >= cost.rotations
