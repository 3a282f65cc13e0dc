"""Budgets, estimates, refusals, and the shape of the public API."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import groverc
from support.searches import problem

PROBLEMS = Path(__file__).parents[2] / "benchmarks" / "problems"
SMALL = ("var x: uint[4]", "require x % 5 == 1")


def test_importing_is_lazy():
    code = "import sys, groverc.cli; print(*{'numpy', 'lark', 'groverc.synth', 'tqdm'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "\n"
    )


def test_every_public_name_exists():
    assert all(getattr(groverc, name) for name in groverc.__all__)
    assert not hasattr(groverc, "nothing")


def test_a_predicate_function_is_a_problem():
    @groverc.predicate
    def square_root(x: groverc.uint[4]):
        return x * x == 49

    assert groverc.run(square_root, seed=1).solutions == [{"x": 7}]
    assert groverc.count(square_root).solutions == 1


def test_a_seed_repeats_a_run():
    first, again, other = (groverc.run(problem(*SMALL), seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert json.loads(json.dumps(first.as_dict()))["results"][0]["solution"] is True


def test_satlib_models():
    if "GROVERC_PUBLIC_DATA" not in os.environ:
        pytest.skip("the public data files are not here")
    result = groverc.run(groverc.load(Path(os.environ["GROVERC_PUBLIC_DATA"], "cnf", "uf20-01.cnf")), seed=1)
    assert len(result.solutions) == 8
    assert result.qubits > 30


def test_an_executor_and_progress_are_used():
    seen, sent = [], []

    class Counting(ThreadPoolExecutor):
        def submit(self, *task):
            sent.append(task)
            return super().submit(*task)

    with Counting(1) as executor:
        count = groverc.count(
            problem("var x: uint[27]", "require x < 1000"),
            executor=executor,
            progress=lambda *at: seen.append(at),
        )
    assert (count.solutions, seen[-1], len(sent)) == (1000, (2**27, 2**27), len(seen))


def test_the_budget_bounds_the_whole_circuit():
    factor = groverc.load(PROBLEMS / "factor4.gq")
    searches = [lambda o: o.search(), lambda o: o.search(exact=True), lambda o: o.search(at_least=9)]
    for build in (*searches, lambda o: o.counting(5)):
        with pytest.raises(groverc.LimitError, match="smallest width") as refusal:
            build(groverc.Oracle(factor, max_qubits=7))
        smallest = refusal.value.smallest
        assert build(groverc.Oracle(factor, max_qubits=smallest)).qubits <= smallest


def test_an_sdk_gets_a_budget_that_fits():
    oracle = groverc.compile(groverc.load(PROBLEMS / "sat12.cnf"))
    result = groverc.run(oracle, backend="cirq", iterations=1, seed=1)
    assert result.qubits < oracle.cost.qubits
    assert any(f"chose --max-qubits {result.qubits}" in note for note in result.notes)
    assert result.success_rate == pytest.approx(result.predicted, abs=0.02)


def test_the_table_method_says_that_it_knows_the_answer():
    oracle = groverc.compile(problem(*SMALL), method="table")
    for text in (oracle.phase().source(), oracle.search().source("cirq"), *groverc.run(oracle).notes[:1]):
        assert "already solved the problem" in text
    assert "already solved the problem" in groverc.estimate(oracle).notes[0]


def test_an_estimate_counts_what_qiskit_counts():
    from qiskit import transpile

    oracle = groverc.compile(groverc.load(PROBLEMS / "queens4.gq"), gates="clifford+t")
    estimate = groverc.estimate(oracle)
    basis = ["cx", "h", "x", "z", "s", "sdg", "t", "tdg"]
    counts = transpile(oracle.search().to("qiskit"), basis_gates=basis, optimization_level=0).count_ops()
    assert (estimate.search.cx, estimate.search.t) == (counts["cx"], counts["t"] + counts["tdg"])
    assert (estimate.solutions, estimate.iterations, estimate.classical_calls) == (2, 8, 86)
    assert estimate.lines[0].text.startswith("require ")
    assert sum(part.cx for part in estimate.lines) == estimate.oracle.cx


def test_an_estimate_of_128_bits():
    estimate = groverc.estimate(problem("var key: uint[128]", "require key == 2**100 + 7"), optimize="t")
    assert estimate.iterations == 14488038916154245684
    assert estimate.search.t > estimate.iterations * estimate.oracle.t > 0
    assert "2^63.65 iterations" in str(estimate)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shots": 0}, "shots is a whole number"),
        ({"seed": "a"}, "seed is a whole number"),
        ({"iterations": -1}, "iterations is a whole number"),
        ({"iterations": 1.5}, "iterations is a whole number"),
        ({"solutions": "few"}, "solutions is a whole number"),
        ({"solutions": 17}, "cannot be 17 solutions"),
        ({"exact": True, "iterations": 2}, "use one of them"),
        ({"all": True, "exact": True}, "chooses its own iterations"),
        ({"phases": (1, 2)}, "give the iterations"),
        ({"phases": 1, "iterations": 1}, "two angles"),
        ({"exact": True, "gates": "clifford+t"}, "Clifford"),
        ({"at_least": 1, "gates": "clifford+t"}, "Clifford"),
        ({"backend": "qasm2"}, "choose from builtin, braket, cirq"),
        ({"backend": "quiskit"}, "choose from builtin, braket, cirq"),
        ({"threshold": 3}, "needs a `minimize`"),
        ({"start": [("h", 0)], "all": True}, "uniform or a domain start"),
        ({"optimize": "speed"}, "optimize is one of"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(groverc.GrovercError, match=message):
        groverc.run(problem(*SMALL), **options)


def test_other_refusals():
    oracle = groverc.compile(problem(*SMALL), gates="clifford+t")
    for mistake, message in [
        (lambda: oracle.counting(3), "Clifford"),
        (lambda: oracle.search(solutions="unknown"), "many circuits"),
        (lambda: oracle.value(), "needs a goal"),
        (lambda: groverc.run(oracle, optimize="t"), "compiled already"),
        (lambda: groverc.compile("a & b"), "groverc.parse"),
        (lambda: groverc.count(oracle, precision=3), "--quantum"),
    ]:
        with pytest.raises(groverc.GrovercError, match=message):
            mistake()
