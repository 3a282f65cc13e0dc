"""The time that `verify` takes where there are too many inputs to try."""

from __future__ import annotations

import random
import time
from collections.abc import Callable
from functools import partial

import groverc
from benchmarks.report import Report
from benchmarks.tools import versions

MOST_SECONDS = 120


def _sums() -> dict[str, str]:
    rng = random.Random(1)

    def weighed(bits: int) -> tuple[str, int]:
        weights = [rng.getrandbits(bits) for _ in range(48)]
        return f"sum(w * bit for w, bit in zip({weights}, x))", sum(weights[::2])

    def cover(nodes: int, condition: str) -> str:
        edges = [tuple(rng.sample(range(nodes), 2)) for _ in range(200)]
        return f"var x[{nodes}]: bool\nfor i, j in {edges}:\n    require x[i] or x[j]\nrequire {condition}"

    (subset, wanted), (weight, most), (value, least) = weighed(20), weighed(10), weighed(10)
    return {
        "subset sum of 48 items with 20-bit weights": f"var x[48]: bool\nrequire {subset} == {wanted}",
        "knapsack of 48 items with 10-bit weights": (
            f"var x[48]: bool\nrequire {weight} <= {most}\nrequire {value} >= {least}"
        ),
        "`sum(x) == 44` over 64 bools, and 200 clauses": cover(64, "sum(x) == 44"),
        "`sum(x) <= 58` over 100 bools, and 200 clauses": cover(100, "sum(x) <= 58"),
        "`3*a + 5*b - 7*c == n` on 32-bit words": "var a, b, c: uint[32]\nrequire 3*a + 5*b - 7*c == 123456",
        "`p * q == n` with 24-bit factors": "var p, q: uint[24]\nrequire p * q == 16777213 * 10000019",
        "`p * q == n` with 32-bit factors": "var p, q: uint[32]\nrequire p * q == 4294967291 * 3000000019",
    }


START_STATES = {
    "`1000 <= x < 2**28` on 48 bits": "var x: uint[48]\nrequire 1000 <= x < 2**28",
    "`sum(x) == 20` over 40 bools": "var x[40]: bool\nrequire sum(x) == 20",
    "`distinct`, 6 unknowns over 6 values": "var q[6]: 0..5\nrequire distinct(q)",
    "`distinct`, 8 over 8": "var q[8]: 0..7\nrequire distinct(q)",
    "`distinct`, 10 over 10": "var q[10]: 0..9\nrequire distinct(q)",
}


def _qiskits_mcx(qubits: int) -> str:
    from qiskit import QuantumCircuit, qasm2

    circuit = QuantumCircuit(qubits)
    circuit.h(qubits - 1)
    circuit.mcx(list(range(qubits - 1)), qubits - 1)
    circuit.h(qubits - 1)
    return str(qasm2.dumps(circuit))


def measure() -> Report:
    report, unproved = Report(), []

    def seconds(name: str, verify: Callable[..., groverc.Verification]) -> float | str:
        start = time.process_time()
        if verify(timeout=MOST_SECONDS):
            return time.process_time() - start
        unproved.append(name)
        return "not proved"

    rows: list[list[object]] = []
    for name, text in _sums().items():
        oracles = (groverc.compile(groverc.parse(text), optimize=objective) for objective in ("cx", "t"))
        rows.append([name, *(seconds(name, oracle.verify) for oracle in oracles)])
    report.table(["Oracle", "`--optimize cx`, s", "`t`, s"], rows)
    rows = []
    for name, text in START_STATES.items():
        oracle = groverc.Oracle(groverc.parse(text))
        oracle.search(start="conditions", iterations=0)  # prepares it
        rows.append([name, seconds(name, partial(oracle.verify, start="conditions"))])
    for qubits in (16, 20):
        oracle = groverc.Oracle(groverc.parse(f"var x[{qubits}]: bool\nrequire all(x)"))
        name = f"Qiskit's export of `h; mcx; h` on {qubits} qubits"
        rows.append([name, seconds(name, partial(oracle.verify, qasm=_qiskits_mcx(qubits)))])
    report.table(["Start state, or another's oracle", "s"], rows)
    report.on_every("every proof goes through", unproved)
    report.measured_with(versions(None, "groverc", "qiskit"))
    return report
