"""Noisy models and the SDKs' own objects as devices."""

from dataclasses import replace

import numpy as np
import pytest

from groverc.circuit.gates import Gate
from groverc.circuit.program import Block, Program
from groverc.errors import BackendError, LimitError
from groverc.plugin import find_backend
from groverc.plugin.sdk import count_rows
from support.gate_programs import gates, search, success
from support.readers import SDKS, load, run_module

MODELS = [("qiskit", "fake_manila"), ("cirq", "willow_pink")]


def noiseless_counts(sdk, circuit):
    if sdk == "cirq":
        import cirq

        rows = cirq.Simulator(seed=1).run(circuit, repetitions=60).measurements
        return count_rows(np.hstack([rows[key] for key in sorted(rows)]))
    from qiskit_aer.primitives import SamplerV2

    return SamplerV2(seed=1).run([circuit], shots=60).result()[0].data.result.get_int_counts()


@pytest.mark.parametrize(("sdk", "name"), MODELS)
def test_the_prediction_is_near_the_noisy_run(sdk, name):
    device = find_backend(sdk).device(name)
    assert (device.name, device.paid, device.keeps_jobs) == (name, False, False)
    routed = device.route(search(0b011, 3, 2))
    assert routed.two_qubit_gates <= 32  # four Toffolis on three qubits in a row
    counts = device.submit(routed, 500, seed=1).counts()
    assert sum(counts.values()) == 500
    assert counts[0b011] / 500 == pytest.approx(routed.success(success(3, 2), 1 / 8), abs=0.1)
    assert counts[0b011] / 500 < success(3, 2) - 0.05
    assert device.submit(routed, 500, seed=1).counts() == counts


@pytest.mark.parametrize(("sdk", "name"), MODELS)
def test_the_routed_source_keeps_the_meaning(sdk, name):
    from cirq.contrib.qasm_import import circuit_from_qasm

    device = find_backend(sdk).device(name)
    # Every pair of qubits meets, so that swaps are needed.
    pairs = tuple(Gate("cx", (a, b)) for a in range(4) for b in range(a + 1, 4))
    steps = (*gates("x", [0]), *pairs, *gates("x", [2]), Gate("ccx", (1, 2, 3)), *pairs[:3])
    program = Program(4, Block("search", steps), (3, 0, 1, 2), notes=("two\nlines",))
    (expected,) = find_backend(sdk).run(program, 1)
    routed = device.route(program)
    assert device.source(device.route(program)) == device.source(routed)
    for target in (sdk, "qasm2", "qasm3"):
        text = device.source(routed, target)
        assert f"Routed for {name}" in text and "qubit 3 starts on" in text
        circuit = circuit_from_qasm(text) if sdk == "cirq" != target else load(target, text)[1]
        assert noiseless_counts(sdk, circuit) == {expected: 60}
    with pytest.raises(BackendError, match="use --target"):
        device.source(routed, "pennylane")


def test_measured_uncomputation_on_a_device_with_conditions():
    device = find_backend("qiskit").device("fake_torino")
    routed = device.draft(search(0b0011, 4, 2, "and_store"))
    assert routed.circuit.count_ops()["if_else"] == 4
    for target in ("qiskit", "qasm3"):
        assert noiseless_counts(*load(target, device.source(routed, target)))[0b0011] > 48
    with pytest.raises(BackendError, match="qasm3"):
        device.source(routed, "qasm2")


@pytest.mark.parametrize(("name", "answer"), [("rainbow", 0b101), ("weber", 0)])
def test_googles_older_processors_get_the_gate_that_is_calibrated(name, answer):
    import cirq_google

    device = find_backend("cirq").device(name)
    routed = device.draft(search(answer, 3, 1))
    pairs = [op.gate for op in routed.circuit[:-1].all_operations() if len(op.qubits) == 2]
    assert set(pairs) == {cirq_google.SYC}
    counts = device.submit(routed, 1000, seed=1).counts()
    assert counts[answer] / 1000 == pytest.approx(routed.success(success(3, 1), 1 / 8), abs=0.1)
    assert run_module(device.source(routed))["circuit"] == routed.circuit


@pytest.mark.parametrize("target", ["qasm2", "qasm3"])
def test_the_sycamore_gate_is_defined_in_openqasm(target):
    from qiskit.quantum_info import Statevector

    device = find_backend("cirq").device("rainbow")
    routed = device.draft(search(0b11, 2, 1))
    circuit = load(target, device.source(routed, target))[1]
    assert circuit.count_ops()["sycamore"] == routed.two_qubit_gates
    state = Statevector(circuit.remove_final_measurements(inplace=False))
    assert state.probabilities()[0b11] == pytest.approx(1)


def objects(sdk):
    if sdk == "cirq":
        import cirq

        return [cirq.Simulator(seed=1)]
    if sdk == "qiskit":
        from qiskit.primitives import BackendSamplerV2, StatevectorSampler
        from qiskit_aer import AerSimulator

        aer = AerSimulator(seed_simulator=1)
        return [aer, StatevectorSampler(seed=1), BackendSamplerV2(backend=aer, options={"seed_simulator": 1})]
    import pennylane as qml

    return ["default.qubit", "lightning.qubit", qml.device("default.qubit", wires=list("abcdef"), seed=1)]


@pytest.mark.parametrize("store", ["rccx", "and_store"])
@pytest.mark.parametrize("sdk", SDKS)
def test_an_sdks_own_object_is_a_device(sdk, store):
    for thing in objects(sdk):
        device = find_backend(sdk).device(thing)
        routed = device.route(search(0b0011, 4, 2, store))
        assert (device.paid, routed.success(1, 0)) == (False, None)
        assert device.submit(routed, 20, seed=1).counts()[0b0011] >= 14


def test_a_pennylane_device_that_defers_measurements():
    device = find_backend("pennylane").device("default.mixed")
    routed = device.route(search(0b0011, 4, 1, "and_store"))
    assert device.submit(routed, 500, seed=1).counts()[0b0011] / 500 == pytest.approx(success(4, 1), abs=0.1)
    with pytest.raises(LimitError, match="memory"):
        device.submit(device.route(replace(search(1, 2, 1), width=24)), 10)


def test_an_unknown_sampler_may_cost_money():
    import cirq

    assert find_backend("cirq").device(cirq.ZerosSampler()).paid


@pytest.mark.parametrize(
    ("sdk", "name", "hint"),
    [
        ("qiskit", "fake_torin", "fake_torino"),
        ("cirq", "pink", "willow_pink"),
        ("pennylane", "x", "default.qubit"),
    ],
)
def test_a_wrong_name_or_object_is_explained(sdk, name, hint):
    with pytest.raises(BackendError, match=hint):
        find_backend(sdk).device(name)
    with pytest.raises(BackendError, match="not int"):
        find_backend(sdk).device(3)


@pytest.mark.parametrize(("sdk", "name"), MODELS)
def test_limits(sdk, name):
    device = find_backend(sdk).device(name)
    with pytest.raises(LimitError, match=f"--max-qubits {device.qubits}"):
        device.route(search(1, 80, 1))
    with pytest.raises(LimitError, match="fewer iterations"):
        device.route(search(1, 3, 2**64))
    with pytest.raises(BackendError, match="keeps no jobs"):
        device.job("abc")
