"""No figure of an estimate misleads."""

import itertools
import re

import pytest

import groverc


@pytest.mark.parametrize(
    "text",
    [
        "var x: uint[6]\nminimize (x - 20) * (x - 20)",
        "var x: uint[40]\nmaximize x",
        "var x[4]: 0..2\nmaximize x[0] * x[1] - x[2] * x[3]",
        "var x: uint[9]\ncollide x * x % 128",
    ],
)
def test_a_goal_alone_is_costed_by_one_step(text):
    estimate = groverc.estimate(groverc.parse(text))
    assert 0 < estimate.oracle.cx * estimate.iterations < estimate.search.cx
    assert estimate.basis == "assumed"
    assert "for one step" in estimate.notes[0]


def test_the_step_is_the_one_that_its_note_names():
    problem = groverc.parse("var x, y: int[4]\nminimize x * y + x")
    estimate = groverc.estimate(problem)
    threshold = int(re.search(r"--threshold (-?\d+)", estimate.notes[0])[1])
    step = groverc.estimate(problem, threshold=threshold, solutions=1)
    assert (estimate.oracle, estimate.search) == (step.oracle, step.search)


@pytest.mark.parametrize(
    ("bits", "solutions", "basis", "ending"),
    [
        (2, None, "counted", "success 100%."),
        (80, None, "counted", "success 100%."),
        (80, 4, "given", "success 100% if there are 4 solutions."),
    ],
)
def test_success_names_the_count_that_it_rests_on(bits, solutions, basis, ending):
    estimate = groverc.estimate(groverc.parse(f"var x: uint[{bits}]\nrequire x == 3"), solutions=solutions)
    assert ending in str(estimate)
    assert estimate.as_dict()["basis"] == basis


@pytest.mark.parametrize("options", [{"start": "domain"}, {"exact": True}, {"at_least": 1}, {}])
def test_clifford_t_is_advised_only_where_it_is_accepted(options):
    problem = groverc.parse("var x: 0..20\nrequire x == 3")
    text = str(groverc.estimate(problem, optimize="qubits", **options))
    assert "Rotations are not in the T count" in text
    try:
        accepted = not groverc.estimate(problem, gates="clifford+t", **options).search.rotations
    except groverc.GrovercError:
        accepted = False
    assert ("--gates clifford+t" in text) == accepted == (not options)


WEIGHT = "var x[7]: bool\nrequire sum(x) == 3\nrequire x[0] or x[5]"


@pytest.mark.parametrize("objective", ["cx", "depth"])
def test_each_point_of_the_tradeoff_is_what_its_budget_gives(objective):
    problem = groverc.parse(WEIGHT)
    estimate = groverc.estimate(problem, tradeoff=True, optimize=objective)
    points = estimate.tradeoff
    assert len(points) > 1
    for narrow, wide in itertools.pairwise(points):
        assert narrow.qubits < wide.qubits
        assert getattr(narrow, objective) > getattr(wide, objective)
    assert getattr(points[-1], objective) <= getattr(estimate.oracle, objective)
    for point in (points[0], points[len(points) // 2], points[-1]):
        assert groverc.compile(problem, optimize=objective, max_qubits=point.qubits).cost == point
    assert list(estimate.as_dict()["tradeoff"][0]) == ["qubits", "cx", "t", "toffoli", "depth"]


def test_the_tradeoff_of_large_logic_has_a_few_true_points(monkeypatch):
    monkeypatch.setattr("groverc.synth.strategies.choose.SMALL", 0)
    problem = groverc.parse(WEIGHT)
    points = groverc.estimate(problem, tradeoff=True).tradeoff
    assert 2 <= len(points) <= 6
    assert [groverc.compile(problem, max_qubits=point.qubits).cost for point in points] == points


def test_the_tradeoff_is_left_out_unless_asked_for():
    estimate = groverc.estimate(groverc.parse(WEIGHT))
    assert estimate.tradeoff is None
    assert "tradeoff" not in estimate.as_dict()
