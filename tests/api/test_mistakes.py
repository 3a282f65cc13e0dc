"""What the API says to a wrong argument, and the SDKs' results that it takes as they are."""

import numpy as np
import pytest

import groverc

PROBLEM = groverc.parse("var x: uint[3]\nrequire x == 1")


@pytest.mark.parametrize(
    ("function", "keyword", "hint"),
    [
        (groverc.run, "shot", "did you mean 'shots'"),
        (groverc.run, "params", "groverc.load"),
        (groverc.count, "optimise", "did you mean 'optimize'"),
        (groverc.estimate, "colour", "it takes tradeoff, walk, .*solutions"),
    ],
)
def test_a_misspelt_keyword(function, keyword, hint):
    message = f"(?s)groverc.{function.__name__} has no keyword '{keyword}'.*{hint}"
    for subject in (PROBLEM, groverc.Oracle(PROBLEM)):
        with pytest.raises(groverc.GrovercError, match=message):
            function(subject, **{keyword: 3})


@pytest.mark.parametrize("code", [{"x": 1}, "001", 1.0, None])
def test_a_code_is_an_integer(code):
    for method in (PROBLEM.is_solution, PROBLEM.decode):
        with pytest.raises(groverc.GrovercError, match="a code is an integer"):
            method(code)
    assert PROBLEM.is_solution(np.uint8(1))


def test_warnings_are_among_the_notes_and_each_note_is_heard():
    heard = []
    result = groverc.run(groverc.parse("var x: uint[3]\nrequire x == 9"), on_note=heard.append)
    assert ":2:" in result.notes[0] and "warning:" in result.notes[0]
    assert tuple(heard) == result.notes


def check_decodes(result, wrong_order):
    decoded = groverc.decode(PROBLEM, result)
    assert (decoded.solutions, decoded.shots, decoded.success_rate) == ([{"x": 1}], 20, 1)
    with pytest.raises(groverc.GrovercError, match="bit order is not"):
        groverc.decode(PROBLEM, result, order=wrong_order)


@pytest.mark.parametrize("optimize", ["cx", "t"])
def test_decode_takes_a_cirq_result(optimize):
    import cirq

    circuit = groverc.compile(PROBLEM, optimize=optimize).search(exact=True).to("cirq")
    check_decodes(cirq.Simulator(seed=1).run(circuit, repetitions=20), "qiskit")


@pytest.mark.parametrize("optimize", ["cx", "t"])
def test_decode_takes_qiskit_results(optimize):
    from qiskit import transpile
    from qiskit_aer import AerSimulator
    from qiskit_aer.primitives import SamplerV2

    simulator = AerSimulator()
    circuit = transpile(
        groverc.compile(PROBLEM, optimize=optimize).search(exact=True).to("qiskit"), simulator
    )
    job, sampled = simulator.run(circuit, shots=20), SamplerV2().run([circuit], shots=20).result()
    for result in (job.result(), sampled, sampled[0], sampled[0].data, sampled[0].data.result):
        check_decodes(result, "cirq")
    with pytest.raises(groverc.GrovercError, match=r"job\.result\(\)"):
        groverc.decode(PROBLEM, job)
    for runner in (simulator, SamplerV2()):
        with pytest.raises(groverc.GrovercError, match="results of 2 circuits"):
            groverc.decode(PROBLEM, runner.run([circuit, circuit], shots=2).result())
