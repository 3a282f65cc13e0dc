"""Devices from the command line and the API. A paid one is only ever the stand-in."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import groverc
from groverc.cli import main
from groverc.plugin import Backend, find_device
from support.ibm_service import Service
from support.searches import problem

ROOT = Path(__file__).parents[2]
ONE = ("-e", "var x: uint[3]", "-e", "require x == 1")
PAID = ("run", *ONE, "--device", "ibm_example", "--shots", 10, "--iterations", 1)


def cli(*arguments, status=0, **options):
    result = CliRunner().invoke(main, list(map(str, arguments)), prog_name="groverc", **options)
    assert result.exit_code == status, result.output
    return result


@pytest.fixture(autouse=True)
def service(monkeypatch):
    stand_in = Service()
    monkeypatch.setattr("qiskit_ibm_runtime.QiskitRuntimeService", lambda: stand_in)
    return stand_in


@pytest.fixture(autouse=True)
def few_layouts(monkeypatch):
    for name in ("_SEEDS", "_DRAFT_SEEDS"):
        monkeypatch.setattr(f"groverc_qiskit.device.{name}", 1)
    for name in ("_PLACEMENTS", "_DRAFT_PLACEMENTS"):
        monkeypatch.setattr(f"groverc_cirq.device.{name}", 1)


@pytest.mark.parametrize("device", ["fake_manila", "willow_pink"])
def test_five_is_found_as_predicted_with_no_more_gates_than_qiskit(device, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks.devices import qiskit_gates, run

    monkeypatch.setattr("benchmarks.devices.SEEDS", [0])
    result = run("benchmarks/problems/match3.gq", "--device", device, "--shots", "200")
    assert (result["results"][0]["values"], result["device"]) == ({"x": 5}, device)
    assert result["success_rate"] == pytest.approx(result["predicted"], abs=0.1)
    assert result["beats_guessing"] and result["predicted"] < 0.9
    assert result["two_qubit_gates"] <= qiskit_gates("a & ~b & c", result["iterations"], device)


def test_noise_lowers_the_iterations():
    oracle = groverc.compile(problem("var x: uint[4]", "require x == 9"))
    chosen, ideal = (groverc.route(oracle, "fake_manila", iterations=count) for count in (None, 3))
    assert chosen.iterations < oracle.search().iterations == ideal.iterations
    assert chosen.predicted > ideal.predicted
    assert any("the ideal is 3" in note for note in chosen.notes)


def test_compile_writes_the_devices_gates_and_says_what_is_hopeless():
    from qiskit import qasm2

    options = ("--device", "fake_manila", "--target", "qasm2", "--json")
    result = cli("compile", "-e", "var x: uint[5]", "-e", "require x == 9", "--iterations", 12, *options)
    data = json.loads(result.stdout)
    gates = qasm2.loads(data["source"]).count_ops()
    assert set(gates) <= {"rz", "sx", "x", "cx", "measure"}
    assert (gates["cx"], data["beats_guessing"]) == (data["two_qubit_gates"], False)
    assert "will not beat guessing" in result.stderr and "will not beat guessing" in data["source"]
    oracle = json.loads(cli("compile", *ONE, "--emit", "phase-oracle", *options).stdout)
    assert "measure" not in oracle["source"] and "Routed for fake_manila" in oracle["source"]


def test_a_circuit_is_narrowed_to_fit_or_refused():
    import pennylane as qml

    wide = groverc.compile(problem("var x, y: uint[3]", "require x * y == 15"))
    width = wide.search().qubits - 1
    assert groverc.route(wide, qml.device("default.qubit", wires=width)).qubits <= width
    with pytest.raises(groverc.LimitError, match=r"at least 6 qubits, and default\.qubit has 5"):
        groverc.run(wide, device=qml.device("default.qubit", wires=5))


def test_an_sdks_object_finds_its_backend():
    import cirq
    import pennylane as qml
    from qiskit.primitives import StatevectorSampler

    for device in (cirq.Simulator(), StatevectorSampler(), qml.device("default.qubit"), "default.mixed"):
        result = groverc.run(problem("a & ~b"), device=device, shots=20)
        assert (result.solutions, result.success_rate, result.predicted) == ([{"a": 1, "b": 0}], 1, 1)
        assert "no calibration data" in result.notes[-1]
    assert groverc.run(problem("a & ~b"), backend=StatevectorSampler()).device == "StatevectorSampler"


def test_a_name_is_never_guessed(monkeypatch):
    import cirq_google

    for name in cirq_google.engine.list_virtual_processors():
        assert groverc.plugin.find_backend("cirq").knows(name)
    assert "no backend knows the device 'torino'" in cli("run", *ONE, "--device", "torino", status=2).stderr
    assert "no devices" in cli("run", *ONE, "--device", "weber", "--backend", "builtin", status=2).stderr
    monkeypatch.setattr(Backend, "knows", lambda self, device: True)
    with pytest.raises(groverc.BackendError, match="--backend braket or cirq or qasm2"):
        find_device("weber")


def test_adaptive_searches_on_a_device_promise_nothing():
    import cirq

    def run(*lines, **options):
        return groverc.run(
            problem("var x: uint[3]", *lines), device=cirq.Simulator(seed=1), seed=1, **options
        )

    best = run("require x != 3", "minimize abs(2 * x - 7)")
    assert (best.best.values, best.miss, best.predicted) == ({"x": 4}, 1, None)
    assert "There may be a better one" in str(best)
    assert [values["x"] for values in run("require x < 6", all=True).solutions] == list(range(6))
    assert "does not show" in str(run("require x * x == 2", solutions="unknown"))
    assert {values["x"] for values in run("collide [0, 1, 2, 3, 4, 2, 6, 7][x]").collision} == {2, 5}


def test_a_long_noisy_simulation_is_refused():
    assert (
        "too long"
        in cli("run", *ONE, "--device", "fake_manila", "--exact", "--shots", 10**7, status=2).stderr
    )


def test_a_paid_job_needs_a_yes_and_can_be_fetched(service):
    refusal = cli(*PAID, input="y\n", status=2).stderr
    assert "two-qubit gates" in refusal and "10 shots" in refusal and "--yes" in refusal
    cli("compile", *ONE, "--device", "ibm_example", "--iterations", 1)
    assert not service.submitted
    data = json.loads(cli(*PAID, "--yes", "--json").stdout)
    assert (data["jobs"], data["success_rate"]) == (["job-1"], 0.9)
    assert "Success: 90.0% of 10 shots" in cli(*PAID, "--job", "job-1").stdout
    assert "Job not found" in cli(*PAID, "--job", "job-2", status=2).stderr
    assert "--device" in cli("run", *ONE, "--job", "job-1", status=2).stderr
    assert len(service.submitted) == 1


@pytest.mark.parametrize(("typed", "status"), [("y\n", 0), ("\n", 2), ("", 2)])
def test_a_terminal_is_asked(service, monkeypatch, typed, status):
    monkeypatch.setattr("groverc.cli.run.can_ask", lambda: True)
    assert "10 shots. Submit it? [y/N]" in cli(*PAID, input=typed, status=status).stderr
    assert len(service.submitted) == (status == 0)


def test_the_id_outlives_an_interrupt_or_a_failure(service):
    from qiskit_ibm_runtime.exceptions import IBMRuntimeError, RuntimeJobFailureError

    service.failure = KeyboardInterrupt()
    assert "--device ibm_example --job job-1" in cli(*PAID, "--yes", status=130).stderr
    service.failure = RuntimeJobFailureError("Ran too long")
    assert "job-1 on ibm_example failed" in cli(*PAID, "--job", "job-1", status=2).stderr
    service.refusal = IBMRuntimeError("usage limit")
    assert "usage limit" in cli(*PAID, "--yes", status=2).stderr


def test_an_adaptive_search_pays_only_for_the_jobs_allowed(service):
    goal = problem("var x: uint[3]", "maximize x")
    answers = iter([True, False])
    for options, jobs, note in (
        ({"confirm": True}, 1, "--max-jobs"),
        ({"confirm": True, "max_jobs": 2}, 2, "after 2 jobs"),
        ({"confirm": lambda question: next(answers)}, 1, "as asked"),
    ):
        service.submitted.clear()
        result = groverc.run(goal, device="ibm_example", **options)
        assert (len(service.submitted), len(result.jobs), result.best.objective) == (jobs, jobs, 6)
        assert note in result.notes[-1]
