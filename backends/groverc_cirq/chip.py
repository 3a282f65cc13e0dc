"""A Google processor's qubits, gates and error rates, and good places on it for a circuit."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from functools import cache
from statistics import median
from typing import Any

from groverc.plugin.sdk import import_sdk

_LAYER_NANOSECONDS = 35


class Chip:
    def __init__(self, device: Any, calibration: Any) -> None:
        cirq, google = import_sdk("cirq", "cirq"), import_sdk("cirq_google", "cirq")
        self.graph = device.metadata.nx_graph

        def metric(name: str) -> dict[frozenset[Any], float]:
            values = calibration[name] if calibration and name in list(calibration) else {}
            return {frozenset(qubits): value[0] for qubits, value in values.items()}

        gates = {
            "cz": (cirq.CZ, cirq.CZTargetGateset()),
            "sqrt_iswap": (cirq.SQRT_ISWAP_INV, cirq.SqrtIswapTargetGateset(use_sqrt_iswap_inv=True)),
            "sycamore": (google.SYC, google.SycamoreTargetGateset()),
        }
        errors = {
            name: metric(f"two_qubit_parallel_{name}_gate_xeb_pauli_error_per_cycle")
            for name, (gate, _) in gates.items()
            if gate in device.metadata.gateset
        }
        # A processor may list a gate that nobody has calibrated. Of the others, take the most accurate.
        name = min(errors, key=lambda name: median(errors[name].values() or [1]), default="sqrt_iswap")
        (gate, self.gateset), pairs = gates[name], errors.get(name, {})
        self.native = name, gate
        self.calibrated = bool(pairs)
        self._errors = pairs | metric("single_qubit_rb_pauli_error_per_gate")
        self._misreads = metric("single_qubit_p00_error"), metric("single_qubit_p11_error")
        self._lifetimes = metric("single_qubit_idle_t1_micros")

    def gate_error(self, *qubits: Any) -> float:
        """Qubits that were not calibrated count as the worst of those that were."""
        key = frozenset(qubits)
        return self._errors[key] if key in self._errors else max(self._errors.values(), default=0.0)

    def readout_error(self, qubit: Any) -> float:
        return sum(table.get(frozenset([qubit]), 0.0) for table in self._misreads) / 2

    def idle_error(self, qubit: Any) -> float:
        """The chance of an error while the qubit waits for one layer of gates."""
        lifetime = self._lifetimes.get(frozenset([qubit]))
        return _LAYER_NANOSECONDS / (1000 * lifetime) if lifetime else 0.0

    def placements(self, circuit: Any, rng: random.Random, tries: int) -> Iterator[dict[Any, Any]]:
        """Connected places for the circuit's qubits, the most promising first."""
        partners: dict[Any, Counter[Any]] = {qubit: Counter() for qubit in sorted(circuit.all_qubits())}
        for a, b in (op.qubits for op in circuit.all_operations() if len(op.qubits) == 2):
            partners[a][b] += 1
            partners[b][a] += 1
        networkx = import_sdk("networkx", "cirq")

        @cache
        def path_errors(start: Any) -> Any:
            return networkx.single_source_dijkstra(
                self.graph, start, weight=lambda a, b, _: self.gate_error(a, b) + 1e-3
            )

        def price(qubit: Any, place: Any, placed: dict[Any, Any]) -> float:
            errors, paths = path_errors(place)
            total = self.readout_error(place)
            for other, gates in partners[qubit].items():
                if other in placed:  # every step but one takes a swap
                    total += gates * errors[placed[other]] * (1 if len(paths[placed[other]]) == 2 else 1.5)
            return total

        sites = sorted(max(networkx.connected_components(self.graph), key=len))
        found: dict[tuple[tuple[Any, Any], ...], float] = {}
        for _ in range(tries):
            placed: dict[Any, Any] = {}
            free, total = {rng.choice(sites)}, 0.0
            while waiting := [qubit for qubit in partners if qubit not in placed]:
                pulls = [sum(partners[qubit][other] for other in placed) + 0.01 for qubit in waiting]
                (qubit,) = rng.choices(waiting, pulls)
                cost, placed[qubit] = min((price(qubit, place, placed), place) for place in free)
                free = free.union(self.graph[placed[qubit]]) - set(placed.values())
                total += cost
            found[tuple(sorted(placed.items()))] = total
        return (dict(items) for items in sorted(found, key=found.__getitem__))
