"""The built-in simulator beside state-vector simulators, and its sweep beside bare NumPy."""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import groverc
from benchmarks.problem_set import PROBLEM_FOLDER
from benchmarks.process import Seconds, clocked, in_fresh_process, peak_megabytes
from benchmarks.report import Report, cores
from benchmarks.tools import versions
from groverc.check import sweep
from groverc.check.exhaustive.kernel import Kernel, build_kernel
from groverc.check.symbolic.meaning import read_netlist
from groverc.check.symbolic.net import Net
from groverc.synth import phase_oracle
from groverc.synth.options import Options

PROBLEM, QUBITS, ITERATIONS, SHOTS = "weight16.gq", 26, 1, 1000
SWEPT = "var p, q: uint[13]\nrequire p * q == 5003 * 6007"
# An invertible mix, so that there is one solution at every size.
ONE_SOLUTION = "param n = 8\nvar x: uint[n]\nrequire (x ^ x >> 1) == 77"
INPUT_BITS = (24, 28, 32)

Run = Callable[[], float]
"""Samples the search, and gives the share of shots that are solutions."""


def _share(problem: groverc.Problem, rows: Any) -> float:
    codes = (sum(int(bit) << i for i, bit in enumerate(row)) for row in rows)
    return sum(map(problem.is_solution, codes)) / SHOTS


def _builtin(oracle: groverc.Oracle, search: groverc.Search) -> Run:
    return lambda: groverc.run(oracle, iterations=ITERATIONS, shots=SHOTS, seed=1).success_rate


def _qsim(oracle: groverc.Oracle, search: groverc.Search) -> Run:
    import qsimcirq

    # From 22 qubits up, qsim's documentation advises fusing gates on 3 or 4 qubits.
    options = qsimcirq.QSimOptions(cpu_threads=cores(), max_fused_gate_size=4)
    simulator, circuit = qsimcirq.QSimSimulator(options, seed=1), search.to("cirq")
    return lambda: _share(oracle.problem, simulator.run(circuit, repetitions=SHOTS).measurements["result"])


def _aer(oracle: groverc.Oracle, search: groverc.Search) -> Run:
    from qiskit import transpile
    from qiskit_aer import AerSimulator

    simulator = AerSimulator(method="statevector", precision="single", seed_simulator=1)
    circuit = transpile(search.to("qiskit"), simulator, optimization_level=1)

    def run() -> float:
        shots = simulator.run(circuit, shots=SHOTS, memory=True).result().get_memory()
        return _share(oracle.problem, (shot[::-1] for shot in shots))

    return run


def _lightning(oracle: groverc.Oracle, search: groverc.Search) -> Run:
    import numpy as np
    import pennylane as qml

    device = qml.device("lightning.qubit", wires=search.qubits, c_dtype=np.complex64, seed=1)
    circuit = search.to("pennylane")

    @qml.set_shots(SHOTS)
    @qml.qnode(device)
    def experiment() -> Any:
        circuit()
        return qml.sample(wires=range(oracle.problem.bits))

    return lambda: _share(oracle.problem, experiment())


SIMULATORS = {"built-in": _builtin, "qsim": _qsim, "Aer": _aer, "Lightning": _lightning}


def _simulate(label: str) -> tuple[int, Seconds, float, float]:
    def prepared(name: str) -> tuple[groverc.Search, Run]:
        problem = groverc.load(PROBLEM_FOLDER / name)
        # Planning a search sweeps the oracle, so the one that is run is compiled apart from it.
        search = groverc.compile(problem, max_qubits=QUBITS).search(iterations=ITERATIONS)
        return search, SIMULATORS[label](groverc.compile(problem, max_qubits=QUBITS), search)

    prepared("formula6.gq")[1]()
    search, run = prepared(PROBLEM)
    success, seconds = clocked(run)
    expected = search.predicted or 0
    if abs(success - expected) > 4 * math.sqrt(expected * (1 - expected) / SHOTS):
        raise ValueError(f"{label} found solutions in {success:.1%} of shots, not about {expected:.1%}")
    return search.qubits, seconds, peak_megabytes(), success


def _state_vectors(report: Report) -> None:
    found = {label: in_fresh_process(_simulate, label) for label in SIMULATORS}
    qubits, ours, _, _ = found["built-in"]
    rows = [
        [
            label,
            f"{seconds.wall * 1000:,.1f}",
            f"{seconds.cpu * 1000:,.1f}",
            round(seconds.wall / ours.wall),
            round(peak),
            f"{success:.1%}",
        ]
        for label, (_, seconds, peak, success) in found.items()
    ]
    title = f"{PROBLEM}: {qubits} qubits, {ITERATIONS} iteration, {SHOTS:,} shots"
    report.table([title, "Wall, ms", "CPU, ms", "Wall ÷ built-in", "Peak memory, MB", "Success"], rows)
    fastest = min(seconds.wall for label, (_, seconds, _, _) in found.items() if label != "built-in")
    report.at_least("qubits in the simulated search", qubits, 24)
    report.at_least("the fastest state vector ÷ built-in", fastest / ours.wall, 100)


def _bare_loop(kernel: Kernel) -> None:
    """The kernel's word operations on aligned rows of the same length, with no inputs set or results read."""
    import numpy as np

    words = 1 << kernel.chunk_bits - 6
    memory = np.ones(kernel.rows * words + 8, np.uint64)
    rows = list(memory[-memory.ctypes.data % 64 // 8 :][: kernel.rows * words].reshape(-1, words))
    functions = (np.bitwise_and, np.bitwise_or, np.bitwise_xor)
    calls = [(functions[operator], rows[a], rows[b], rows[out]) for operator, a, b, out in kernel.operations]
    for _ in range(1 << kernel.inputs - kernel.chunk_bits):
        for function, a, b, out in calls:
            function(a, b, out)


def _sweep(report: Report) -> None:
    problem = groverc.parse(SWEPT)
    netlist = phase_oracle(problem.graph, problem.predicate, Options()).netlist
    net = Net(netlist.inputs)
    kernel = build_kernel(net, read_netlist(net, netlist))
    with ThreadPoolExecutor(1) as one_thread:
        works = (lambda: sweep(netlist, executor=one_thread), lambda: _bare_loop(kernel))
        turns = [[clocked(work)[1].cpu for work in works] for _ in range(3)]
    ours, bare = (min(runs) for runs in zip(*turns, strict=True))
    billions = len(kernel.operations) * 2**kernel.inputs / 64 / 1e9
    title = f"A product over 2^{kernel.inputs} inputs, one thread"
    rows = [
        [label, seconds, billions / seconds, bare / seconds]
        for label, seconds in (("Sweep", ours), ("Bare NumPy loop", bare))
    ]
    report.table([title, "CPU, s", "10⁹ word operations a second", "Speed ÷ bare loop"], rows)
    report.at_least("speed of the sweep ÷ a bare loop", bare / ours, 0.5)


def _search_one(bits: int) -> tuple[float, float]:
    result, seconds = clocked(lambda: groverc.run(groverc.parse(ONE_SOLUTION, params={"n": bits}), seed=1))
    if result.success_rate < 0.99:
        raise ValueError(
            f"the search over {bits} bits found its solution in {result.success_rate:.1%} of shots"
        )
    return seconds.wall, peak_megabytes()


def _memory(report: Report) -> None:
    found = [in_fresh_process(_search_one, bits) for bits in INPUT_BITS]
    rows = [[f"2^{bits}", *row] for bits, row in zip(INPUT_BITS, found, strict=True)]
    report.table(["Inputs of a whole search with one solution", "Wall, s", "Peak memory, MB"], rows)
    # The smallest runs on one thread, and the others hold a workspace for each.
    report.at_most(f"peak memory at {rows[-1][0]} inputs ÷ at {rows[1][0]}", found[-1][1] / found[1][1], 1.1)


def measure() -> Report:
    report = Report()
    _state_vectors(report)
    _sweep(report)
    _memory(report)
    packages = ("groverc", "numpy", "qsimcirq", "qiskit-aer", "pennylane-lightning")
    report.measured_with(*(versions(None, package) for package in packages))
    return report
