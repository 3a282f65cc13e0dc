"""The contests' measures, and what the harness says of a miss."""

import pytest

import groverc
from benchmarks import budgets, contests
from benchmarks.report import Report


def test_the_measures_count_one_qubit_gates():
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(3)
    circuit.rccx(0, 1, 2)  # 3 CX and 6 others, of which two pairs are neighbours
    circuit.measure_all()
    figures = [contests.figure(circuit, x, merged=y) for x in ("depth", "score", "CX") for y in (False, True)]
    assert figures == [9, 7, 36, 34, 3, 3]


def test_a_loss_is_bold_and_a_miss_is_reported():
    report = Report()
    entry = contests.Entry("mcx.gq", "bit", "CX", {"max_qubits": 20}, (77, 79), most=77)
    contests.table(report, [entry, entry._replace(options={"max_qubits": 14})])
    assert "| 78 | 78 | **77**; 79 |" in report.paragraphs[0]
    assert "does not fit" in report.paragraphs[0]
    assert [met for met, _ in report.targets] == [True, False, False]


@pytest.mark.parametrize("budget", budgets.BUDGETS, ids=lambda budget: budget.file)
def test_the_front_end_agrees_with_the_plain_python(budget):
    problem = groverc.load(budgets.FOLDER / budget.file)
    known = budgets.known_inputs(problem, budget.holds)
    assert set(known.values()) == {False, True}
    assert {code: problem.is_solution(code) for code in known} == known


def test_a_budget_that_is_too_small_is_missed_and_a_wrong_oracle_stops_the_table():
    report, below = Report(), budgets.BUDGETS[0]
    budgets.table(report, [below._replace(qubits=9)])
    assert report.targets == [(False, "below.gq fits 9 qubits")]
    with pytest.raises(ValueError, match="fails the meter"):
        budgets.table(report, [below._replace(qubits=30, holds=lambda x: x >= 683 or x % 2 == 0)])
