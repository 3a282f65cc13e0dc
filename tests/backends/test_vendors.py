"""Other vendors' backends and samplers, as stand-ins in this process."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import cirq
import pytest
from qiskit import transpile
from qiskit.primitives import BackendSamplerV2
from qiskit.providers import BackendV2, Options
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.result import Result
from qiskit.transpiler import Target

import groverc
from groverc.errors import BackendError, LimitError
from groverc.plugin import find_device
from support.gate_programs import search
from support.searches import problem

ONE = problem("a & ~b")


class Vendor(BackendV2):
    """`answer` turns the true counts, by number, into the fields of the one experiment."""

    def __init__(self, answer=None, gates=("u", "cx"), **attributes):
        super().__init__(name="acme")
        self.answer = answer or (lambda counts: {"data": {"counts": {hex(k): n for k, n in counts.items()}}})
        self.gates, self.calls = gates, []
        vars(self).update(attributes)

    max_circuits = None

    @property
    def target(self):
        return Target.from_configuration([*self.gates, "measure"], num_qubits=6)

    @classmethod
    def _default_options(cls):
        return Options(shots=1024)

    def run(self, circuits, **options):
        self.calls.append((circuits[0], options))
        plain = transpile(circuits[0], basis_gates=["u", "cx"])
        counts = BasicSimulator().run(plain, shots=options["shots"], seed_simulator=1).result().get_counts()

        def result():
            run = {"shots": options["shots"], "success": True} | self.answer(counts.int_outcomes())
            return Result.from_dict({"success": run["success"], "results": [run]})

        return SimpleNamespace(job_id=lambda: "acme-7", result=result, status=lambda: "ERROR")


def run(device, **options):
    return groverc.run(ONE, device=device, **{"confirm": True, "shots": 20, **options})


@pytest.mark.parametrize(
    "fields",
    [
        {"data": {"counts": {"0x1": 20}}},
        {"data": {"counts": {"01": 20}, "memory": ["01"] * 20}},
        {"data": {"counts": {"0x1": 20}}, "header": {"memory_slots": 2, "creg_sizes": [["result", 2]]}},
        {"data": {"counts": {"01": 1.0}}},
    ],
)
def test_a_backend_gives_its_own_counts_and_id(fields):
    vendor = Vendor(lambda counts: fields)
    result = run(vendor)
    assert (result.solutions, result.shots, result.success_rate) == ([{"a": 1, "b": 0}], 20, 1)
    assert result.jobs == ("acme-7",)
    assert [options for _, options in vendor.calls] == [{"shots": 20}]


def test_a_sampler_that_only_wraps_a_backend_is_unwrapped():
    from qiskit_ibm_runtime import SamplerV2

    vendor = Vendor()
    for sampler in (BackendSamplerV2(backend=vendor, options={"run_options": {"tag": 1}}), SamplerV2(vendor)):
        result = run(sampler)
        assert (result.success_rate, result.jobs) == (1, ("acme-7",))
    assert vendor.calls[0][1] == {"shots": 20, "tag": 1}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"success": False, "status": "lost an ion", "data": {}}, "failed: lost an ion"),
        ({"success": False, "data": {"counts": {"0x0": 20}}}, "failed: ERROR"),
        ({"data": {}}, "No counts"),
        ({"data": {"counts": {}}}, "no shots"),
        ({"data": {"counts": {"0x11": 20}}}, "measures 2 bits"),
    ],
)
def test_a_job_without_a_result_is_an_error(fields, cause):
    with pytest.raises(BackendError, match=f"acme-7 on acme .*{cause}"):
        run(Vendor(lambda counts: fields))


def test_an_interrupt_reaches_the_wait_and_names_the_job():

    def wait(counts):
        assert threading.current_thread() is threading.main_thread()  # no other gets Ctrl-C
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        run(Vendor(wait))
    assert "acme-7" in caught.value.__notes__[0]


def test_a_shot_limit_is_kept_before_the_question():
    bounded = Vendor()
    bounded.options.update_options(shots=10)
    bounded.options.set_validator("shots", (1, 50))
    configured = Vendor(configuration=lambda: SimpleNamespace(max_shots=50))
    for vendor in (Vendor(max_shots=50), Vendor(_max_shots=50), configured, bounded):
        with pytest.raises(LimitError, match="at most 50 shots"):
            run(vendor, shots=51, confirm=pytest.fail)
        assert not vendor.calls
        assert run(vendor, shots=None).shots == 50


@pytest.mark.parametrize("wide", ["ccx", "ccz"])
def test_the_question_counts_gates_on_three_qubits(wide):
    vendor, questions = Vendor(gates=("u", "h", "x", "cx", wide)), []
    three = problem("a & ~b & c")
    groverc.run(three, device=vendor, shots=5, confirm=lambda text: not questions.append(text))
    circuit = vendor.calls[0][0]
    cx = transpile(circuit, basis_gates=["u", "cx"], optimization_level=0).count_ops()["cx"]
    assert f" {cx} two-qubit gates" in questions[0]
    assert f"{circuit.count_ops()[wide]} wider gates" in questions[0]


def test_aers_sampler_of_a_model_is_routed_for_it():
    from qiskit_aer.primitives import SamplerV2
    from qiskit_ibm_runtime.fake_provider import FakeManilaV2

    result = run(SamplerV2.from_backend(FakeManilaV2(), seed=1), confirm=False, shots=500)
    assert result.success_rate == pytest.approx(result.predicted, abs=0.05)
    assert result.predicted < 0.99


class IonTrap(cirq.Sampler):
    """Takes the gates that `cirq_ionq` can send."""

    def run_sweep(self, program, params, repetitions=1):
        kinds = cirq.XPowGate, cirq.YPowGate, cirq.ZPowGate, cirq.H, cirq.CNOT, cirq.MeasurementGate
        assert cirq.Gateset(*kinds).validate(program) and program.are_all_measurements_terminal()
        return cirq.Simulator(seed=1).run_sweep(program, params, repetitions)


@pytest.mark.parametrize("store", ["rccx", "and_store"])
def test_a_cirq_sampler_gets_only_cnot_and_rotations(store):

    device, program = find_device(IonTrap()), search(0b0011, 4, 3, store)
    routed = device.route(replace(program, width=program.width + 1))  # with an idle qubit
    assert device.submit(routed, 50).counts()[0b0011] >= 44
    assert run(IonTrap()).success_rate == 1
