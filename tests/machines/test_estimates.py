"""`estimate` under a depth limit and on a surface code, as a user meets it."""

import json
import math

import pytest
from click.testing import CliRunner

import groverc
from groverc.cli import main

KEY = "var key: uint[64]; require key == 12345"


@pytest.fixture(scope="module")
def oracle():
    return groverc.Oracle(groverc.parse(KEY), optimize="cx")


def cli(*arguments, text=KEY):
    return CliRunner().invoke(main, ["estimate", "-e", text, "--optimize", "cx", *arguments])


def test_a_quarter_of_the_depth_takes_16_times_the_machines(oracle):
    deep, shallow = (groverc.estimate(oracle, solutions=1, max_depth=2**x).parallel for x in (26, 24))
    assert shallow.machines / deep.machines == pytest.approx(16, rel=1e-4)
    assert shallow.gates / deep.gates == pytest.approx(4, rel=1e-4)
    # Each machine's iterations are the best number for its part of the keys.
    assert deep.iterations == pytest.approx(math.pi / 4 * math.sqrt(2**64 / deep.machines), abs=1)
    assert deep.predicted == pytest.approx(1 - math.exp(-(math.pi**2) / 4), rel=1e-3)


@pytest.mark.parametrize("limit", [600, 2001, 2**20])
def test_each_machine_runs_the_most_iterations_that_fit(oracle, limit):
    split = groverc.estimate(oracle, solutions=1, max_depth=limit).parallel
    fits, next_one = (oracle.search(solutions=1, iterations=split.iterations + x).cost for x in (0, 1))
    assert split.machine == fits
    assert fits.depth <= limit < next_one.depth


def test_a_search_that_fits_takes_one_machine(oracle):
    found = groverc.estimate(oracle, solutions=1, max_depth=2**96)
    assert (found.parallel.machines, found.parallel.machine) == (1, found.search)


def test_under_both_the_code_is_for_one_machine():
    found = json.loads(cli("--solutions", "1", "--max-depth", "2**24", "--physical", "--json").stdout)
    assert found["parallel"]["max_depth"] == 2**24
    assert found["physical"]["logical"]["toffoli"] == found["parallel"]["machine"]["toffoli"]
    assert found["physical"]["classical_seconds"] == pytest.approx(2**63 / 1e9)


def test_figures_past_any_float_are_shown_and_stay_valid_json(oracle):
    found = groverc.estimate(oracle, solutions=1, iterations=2**1100, cycle_ns=1000)
    physical = json.loads(json.dumps(found.as_dict(), allow_nan=False))["physical"]
    assert abs(physical["seconds"] * 10**6 - physical["cycles"]) < 10**6
    for shown in (found.describe(), found._repr_html_()):
        assert f"distance {physical['distance']:,}" in shown
        assert "1000 ns a cycle" in shown
        assert "Solutions: 1, as given" in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--error-rate", "0.01"], "threshold"),
        (["--max-depth", "3"], "less than one iteration"),
        (["--max-depth", "0"], "from 1 up"),
        (["--max-depth", "deep"], "2**40"),
        (["--max-depth", "1e6", "--exact"], "unsplit"),
    ],
)
def test_refusals(arguments, message):
    result = cli("--solutions", "1", *arguments, text="var x: uint[48]; require x == 5")
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize("question", [{"physical": True}, {"max_depth": 200}])
def test_the_choice_is_named_can_be_repeated_and_beats_each_objective(question):
    problem = groverc.parse("var x, y: 0..4; var z: uint[3]; require x != y; require x & y == z and z > 1")
    asked = {"start": "conditions", "solutions": 1, **question}

    def price(found):
        return found.physical.qubits * found.physical.cycles if found.physical else found.parallel.gates

    chosen = groverc.estimate(problem, **asked)
    flags = next(note for note in chosen.notes if note.startswith("chose")).split(":")[0].split()
    again = groverc.estimate(
        problem, optimize=flags[2], max_qubits=int(flags[4]) if flags[3:] else None, **asked
    )
    assert (again.search, again.physical, again.parallel) == (chosen.search, chosen.physical, chosen.parallel)
    assert not any(note.startswith("chose") for note in again.notes)
    for objective in ("cx", "t"):
        assert price(chosen) <= price(groverc.estimate(problem, optimize=objective, **asked))


def test_a_machine_is_sized_for_the_goal_and_not_for_its_conditions():
    problem = groverc.parse("var x: uint[10]; require x % 2 == 1; minimize x ^ 300")
    assert groverc.estimate(problem).iterations == 0
    estimate = groverc.estimate(problem, physical=True, optimize="cx")
    assert estimate.iterations == math.floor(math.pi / 4 * 2**5)
    assert "One search is costed, of the many that the goal takes." in estimate.describe()
