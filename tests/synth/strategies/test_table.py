import re
from pathlib import Path

import groverc
from groverc.synth.strategies.table import STRATEGIES

ALL = [strategy for group in STRATEGIES.values() for strategy in group]


def test_each_strategy_has_a_name_of_its_own():
    assert len({strategy.name for strategy in ALL}) == len(ALL)


def test_the_netlist_names_the_strategy_that_won():
    problem = groverc.load(Path(__file__).parents[3] / "benchmarks/problems/weight16.gq")
    winners = {
        objective: re.search(
            r"# Strategy: (.+)\.", groverc.compile(problem, optimize=objective).stage("netlist")
        )[1]
        for objective in ("cx", "t", "qubits")
    }
    for objective, name in winners.items():
        assert name in [strategy.name for strategy in STRATEGIES[objective]]
