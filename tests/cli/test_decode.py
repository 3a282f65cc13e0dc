import gzip
import json

import pytest
from click.testing import CliRunner

import groverc
from groverc.cli import main
from support.searches import problem

LINES = ("var x: uint[2]", "var b: bool", "require x == 1 and not b")
TEXT = '{"001": 9,\r\n "100": 1}\r\n'


def decode(data, *options, status=0):
    arguments = ["decode", "-e", "\n".join(LINES), "-", *options]
    result = CliRunner().invoke(main, arguments, input=data)
    assert result.exit_code == status, result.output
    return result


def test_the_order_is_named_or_fixed_by_the_format():
    assert "Success: 90.0% of 10 shots." in decode(TEXT, "--order", "qiskit").stdout
    assert "Success: 10.0% of 10 shots." in decode(TEXT, "--order", "cirq").stdout
    assert "bit order" in decode(TEXT, status=2).stderr
    data = json.loads(decode('{"0x1": 3}', "--json").stdout)
    assert data["results"] == [{"values": {"x": 1, "b": False}, "count": 3, "solution": True}]
    assert "No solution in 3 shots" in decode('{"0x2": 3}', status=1).stdout
    assert "out of a million" in decode('{"0x1": 0.75, "0x0": 0.25}').stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_in_any_encoding(encoding, tmp_path):
    for data in (TEXT.encode(encoding), gzip.compress(TEXT.encode(encoding), mtime=0)):
        (tmp_path / "counts.json").write_bytes(data)
        assert groverc.decode(problem(*LINES), tmp_path / "counts.json", order="qiskit").success_rate == 0.9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"001": 9,\n}', ":2:1: error: this is not JSON"),
        ("", "not JSON"),
        ('{"001": 9, "001": 1}', "comes twice"),
        ('{"01": 9}', "not a string of 3 bits"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_bad_counts_are_explained(text, cause):
    assert cause in decode(text, "--order", "qiskit", status=2).stderr


def test_keys_are_named_and_a_text_saved_as_json_is_read():
    unpadded = '{"1": 8, "10": 1, "100": 1}'
    assert "--keys binary" in decode(unpadded, "--order", "qiskit", status=2).stderr
    assert "Success: 80.0%" in decode(unpadded, "--order", "qiskit", "--keys", "binary").stdout
    assert "Success: 90.0%" in decode(json.dumps(TEXT), "--order", "qiskit").stdout


def test_qiskits_counts_with_other_registers_and_ancillas():
    from qiskit import QuantumCircuit, transpile
    from qiskit_aer import AerSimulator

    five = problem("var x: uint[4]", "require x == 5")
    ours = groverc.compile(five, optimize="t").search(exact=True).to("qiskit")
    theirs = QuantumCircuit(6, 6)
    theirs.x([0, 2])
    theirs.measure_all()
    assert ours.num_clbits > 4
    aer = AerSimulator(seed_simulator=1)
    results = [aer.run(transpile(circuit, aer), shots=40).result() for circuit in (ours, theirs)]
    saved = [form for result in results for form in (result, result.to_dict(), result.get_counts())]
    for counts in [*saved, results[0].data()["counts"]]:
        decoded = groverc.decode(five, counts)
        assert (decoded.shots, decoded.solutions, decoded.success_rate) == (40, [{"x": 5}], 1)


def test_each_sdks_own_counts():
    import cirq
    import pennylane as qml
    from qiskit.primitives import StatevectorSampler

    oracle = groverc.compile(problem(*LINES))
    search = oracle.search(exact=True)

    @qml.set_shots(20)
    @qml.qnode(qml.device("default.qubit"))
    def experiment():
        search.to("pennylane")()
        return qml.counts(wires=range(3))

    sampled = cirq.Simulator().run(search.to("cirq"), repetitions=20)
    for counts, order in (
        (
            StatevectorSampler().run([search.to("qiskit")], shots=20).result()[0].data.result.get_counts(),
            "qiskit",
        ),
        (sampled.histogram(key="result"), "cirq"),
        (sampled.measurements["result"], None),
        (cirq.to_json(sampled).encode(), None),
        (experiment(), "pennylane"),
    ):
        decoded = groverc.decode(oracle, counts, order=order)
        assert (decoded.shots, decoded.success_rate) == (20, 1)
